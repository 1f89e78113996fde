"""OpenFOAM fields as float64 arrays. pyvista's reader gives float32, which has 2 Pa steps at 20 MPa."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFieldFile

from rxpost.foam.polymesh import Array, PolyMesh, foam_file


@dataclass(frozen=True)
class Field:
    """A field in the cells and on every face: interpolated inside, the condition's value on the boundary."""

    cells: Array
    faces: Array


def _spread(value: Any, count: int, shape: tuple[int, ...]) -> Array:
    return np.broadcast_to(np.asarray(value, dtype=float), (count, *shape))


def _read(path: Path) -> tuple[Any, dict[str, Any], tuple[int, ...]]:
    with FoamFieldFile(foam_file(path)) as file:
        shape = (3,) if "Vector" in str(file.class_) else ()
        return file.internal_field, dict(file.boundary_field.as_dict()), shape


def read_field(path: Path, mesh: PolyMesh) -> Field:
    """A volume field. A patch without values takes those of its cells, or zero if it is `noSlip`."""
    internal, boundary, shape = _read(path)
    cells, inner = _spread(internal, len(mesh.cell_centres), shape), len(mesh.neighbour)
    faces = cells[mesh.owner]
    faces[:inner] += (mesh.weights * (cells[mesh.neighbour] - faces[:inner]).T).T
    for name, patch in mesh.patches.items():
        condition, count = boundary.get(name, {}), patch.stop - patch.start
        if condition.get("type") == "noSlip":
            faces[patch] = 0.0
        elif "value" in condition and count and mesh.patch_types[name] != "empty":
            faces[patch] = _spread(condition["value"], count, shape)
        elif "gradient" in condition and count and not shape:  # fixedGradient stores no value
            faces[patch] += _spread(condition["gradient"], count, shape) * mesh.wall_distances(patch)
    return Field(cells, faces)


def read_flux(path: Path, mesh: PolyMesh) -> Array:
    """A face field such as phi, on every face."""
    internal, boundary, _ = _read(path)
    flux = np.zeros(len(mesh.owner))
    flux[: len(mesh.neighbour)] = internal
    for name, patch in mesh.patches.items():
        if patch.stop > patch.start and mesh.patch_types[name] != "empty":
            flux[patch] = boundary[name].get("value", 0.0)
    return flux
