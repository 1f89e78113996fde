"""`python -m rxpost` is the `rxpost` command."""

from rxpost.cli import main

main()
