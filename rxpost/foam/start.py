"""Initial fields from the solution on a coarser mesh."""

from __future__ import annotations

from pathlib import Path

from rxpost.foam.fields import read_field
from rxpost.foam.polymesh import Array, PolyMesh, read_mesh


def interpolated(checkpoint: Path, sub: str, names: list[str], mesh: PolyMesh) -> dict[str, Array]:
    """The fields `names` of a time folder's region `sub`, in the cells of `mesh`."""
    from rxpost.foam.interpolation import Interpolation  # scipy, which a cold start does without

    coarser = read_mesh(checkpoint.parent / "constant" / sub / "polyMesh")
    interpolate = Interpolation(coarser, mesh.cell_centres)
    return {name: interpolate(read_field(checkpoint / sub / name, coarser)) for name in names}
