"""Find the solution in somebody else's case, without writing into it."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from rxpost.errors import CaseError, InputError
from rxpost.foam.meshing import write_utility_controls
from rxpost.foam.polymesh import foam_file
from rxpost.foam.process import run

_FIELDS = ("T", "U", "p", "p_rgh", "phi", "alphat", "wallHeatFlux")


@dataclass(frozen=True)
class Solution:
    """The folders of a whole mesh and of its fields."""

    mesh: Path
    fields: Path


def _times(root: Path) -> dict[float, str]:
    names = (entry.name for entry in root.iterdir() if entry.is_dir())
    return {float(name): name for name in names if re.fullmatch(r"\d+(\.\d+)?(e[+-]?\d+)?", name)}


def _reconstruct(case: Path, scratch: Path, time: str, region: str) -> None:
    """From copies and with our own system/, so that no function object or library of the case runs."""
    write_utility_controls(scratch)
    write_utility_controls(scratch, region)
    mesh, pieces = Path("constant", region, "polyMesh"), sorted(case.glob("processor*"))
    for root in (case, *pieces):
        target = scratch / root.relative_to(case)
        if (root / mesh).exists():
            shutil.copytree(root / mesh, target / mesh, copy_function=shutil.copyfile)
        for field in (foam_file(root / time / region / name) for name in _FIELDS if root != case):
            if field.exists():
                (target / time / region).mkdir(parents=True, exist_ok=True)
                shutil.copyfile(field, target / time / region / field.name)
    choice = ["-region", region] if region else []
    try:
        if not foam_file(case / mesh / "owner").exists():
            run(scratch, "reconstructParMesh", "-constant", *choice)
        run(scratch, "reconstructPar", "-time", time, *choice)
    except CaseError as error:
        raise InputError(f"{case}: its processor folders cannot be joined. {error}") from error


@contextmanager
def solution(case: Path, time: float | None, region: str) -> Iterator[Solution]:
    """That of the time asked for, or the latest. A decomposed one is joined in a temporary folder."""
    if not (case / "constant").is_dir():
        raise InputError(
            f"{case}: is not an OpenFOAM case. Name the folder that holds constant/ and system/."
        )
    whole, pieces = _times(case), [_times(root) for root in sorted(case.glob("processor*"))[:1]]
    times = {t: name for found in (whole, *pieces) for t, name in found.items() if t > 0}
    if not times or (time is not None and time not in times):
        have = (
            f"Its times are {', '.join(times[t] for t in sorted(times)[-8:])}."
            if times
            else "Solve it first."
        )
        raise InputError(f"{case}: has no solution{f' at time {time:g}' if time is not None else ''}. {have}")
    name, mesh = times[max(times) if time is None else time], Path("constant", region, "polyMesh")
    if not any((root / mesh).exists() for root in (case, *case.glob("processor*"))):
        regions = ", ".join(path.parent.name for path in case.glob("constant/*/polyMesh"))
        raise InputError(
            f"{case}: has no {mesh}. " + (f"Choose a --region: {regions}." if regions else "Mesh it.")
        )
    if foam_file(case / name / region / "T").exists() or not pieces:
        yield Solution(case / mesh, case / name / region)
        return
    with tempfile.TemporaryDirectory(prefix="rxpost-") as scratch:
        _reconstruct(case, Path(scratch), name, region)
        yield Solution(Path(scratch) / mesh, Path(scratch, name, region))
