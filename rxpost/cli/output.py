"""What commands print: results on standard output, warnings on standard error."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rxpost.files import jsonable


def print_json(data: Any) -> None:
    """One strict JSON object and nothing else."""
    print(json.dumps(jsonable(data), indent=1))


def warn(message: str) -> None:
    """A warning that does not spoil `--json` output."""
    print(f"Warning: {message}", file=sys.stderr)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.5g}"
    return "" if value is None else str(value)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]], *, title: str | None = None) -> None:
    """A table as wide as it needs to be, since a number cut short is a wrong number."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(
        *columns, title=title, title_justify="left", box=box.SIMPLE_HEAD, show_edge=False, padding=0
    )
    for row in rows:
        table.add_row(*map(_cell, row))
    Console(width=1000, markup=False, emoji=False, highlight=False).print(table)
