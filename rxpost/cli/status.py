"""`rxpost status`."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from rxpost.cli.output import print_json, print_table


def status(
    folder: Annotated[Path, typer.Argument(help="A result folder.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show each case's state, iteration and time left."""
    from rxpost.workflow.status import FINISHED, duration, study_status

    cases = study_status(folder)
    if as_json:
        print_json({"cases": [asdict(case) for case in cases]})
        return
    rows = [
        (
            c.case,
            c.state,
            c.iteration,
            "" if c.state in FINISHED else duration(c.seconds_left),
            " ".join(c.flags),
        )
        for c in cases
    ]
    print_table(["case", "state", "iteration", "time left", "flags"], rows)
    if any(case.state == "stopped" for case in cases):
        print("\nNo run is working here. The same `rxpost run` command resumes it.")
