"""Time folders: which are whole, and how to remove them without touching anybody else's files."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from rxpost.foam.case import field_names, regions
from rxpost.study.job import Job

# Every name that rxpost, or OpenFOAM on its behalf, writes below a time, mesh or processor folder.
_OWN_FILES = frozenset(
    "T T_true U p p_rgh phi rho k epsilon omega nut alphat qAbsorbed time functionObjectProperties "  # noqa: SIM905
    "cumulativeContErr points faces owner neighbour boundary cellZones faceZones pointZones "
    "cellProcAddressing faceProcAddressing pointProcAddressing boundaryProcAddressing "
    "surfaceFieldValue.dat".split()
)


def remove_own(folder: Path) -> None:
    """Remove our files below `folder`, and the folders that this leaves empty."""
    for parent, folders, files in os.walk(folder, topdown=False):
        for name in _OWN_FILES.intersection(files):
            (Path(parent) / name).unlink()
        for name in folders:
            if name in ("constant", "uniform") and (Path(parent) / name).is_symlink():
                (Path(parent) / name).unlink()
        with suppress(OSError):
            Path(parent).rmdir()


def roots(folder: Path, ranks: int) -> list[Path]:
    """The folders that hold the time folders."""
    return [folder / f"processor{rank}" for rank in range(ranks)] if ranks > 1 else [folder]


def _is_whole(field: Path) -> bool:
    """OpenFOAM ends each file with a line of stars."""
    try:
        with field.open("rb") as stream:
            stream.seek(-20, os.SEEK_END)
            return stream.read().rstrip().endswith(b"** //")
    except OSError:
        return False


def is_complete(job: Job, folder: Path, iteration: int, ranks: int = 1) -> bool:
    """Whether every field of a checkpoint was written to its end."""
    return all(
        _is_whole(root / str(iteration) / regions(job)[region] / name)
        for root in roots(folder, ranks)
        for region, names in field_names(job).items()
        for name in [*names, *(["phi"] if region == "fluid" else [])]
    )
