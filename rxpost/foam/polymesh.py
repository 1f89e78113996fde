"""An OpenFOAM mesh as float64 arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFile
from numpy.typing import NDArray

from rxpost.foam.binary import binary_lists

Array = NDArray[np.float64]
Index = NDArray[np.int64]


def foam_file(path: Path) -> Path:
    """The file as OpenFOAM stored it, compressed or not."""
    return path if path.exists() else path.with_name(f"{path.name}.gz")


@dataclass(frozen=True)
class PolyMesh:
    """Faces are numbered as OpenFOAM does: internal ones first, then patch by patch."""

    owner: Index
    neighbour: Index
    patches: dict[str, slice]
    patch_types: dict[str, str]
    face_centres: Array
    face_vectors: Array  # out of the owner; the length is the area
    face_low: Array  # corners of each face's bounding box
    face_high: Array
    cell_centres: Array

    @cached_property
    def weights(self) -> Array:
        """The neighbour's share in linear interpolation to each internal face."""
        inner = len(self.neighbour)
        own, normals = self.cell_centres[self.owner[:inner]], self.face_vectors[:inner]
        near, far = (
            np.einsum("fi,fi->f", normals, point - own)
            for point in (self.face_centres[:inner], self.cell_centres[self.neighbour])
        )
        return np.asarray(near / far)

    def areas(self, faces: slice | Index) -> Array:
        """The areas of faces."""
        return np.asarray(np.linalg.norm(self.face_vectors[faces], axis=1))

    def wall_distances(self, faces: slice | Index) -> Array:
        """From boundary faces to their cells' centres, along the normal."""
        offset = self.face_centres[faces] - self.cell_centres[self.owner[faces]]
        return np.asarray((offset * self.face_vectors[faces]).sum(axis=1) / self.areas(faces))


def _faces(points: Array, starts: Index, vertices: Index) -> tuple[Array, Array, Array, Array]:
    """Centres, area vectors and boxes, from triangles about each face's mean point, as OpenFOAM does."""
    sizes = np.diff(starts)
    centres, vectors, low, high = (np.empty((len(sizes), 3)) for _ in range(4))
    for size in np.unique(sizes):
        alike = np.flatnonzero(sizes == size)
        for faces in np.array_split(alike, 1 + len(alike) // 20_000):  # in pieces that fit the CPU's cache
            corners = points[vertices[starts[faces] + np.arange(size)[:, None]]]
            middle = corners.mean(axis=0)
            spokes = corners - middle
            following = np.roll(spokes, -1, axis=0)
            normals = np.cross(spokes, following) / 2
            weights = np.sqrt(np.einsum("vfi,vfi->vf", normals, normals))[..., None] + 1e-300
            centres[faces] = middle + ((spokes + following) / 3 * weights).sum(axis=0) / weights.sum(axis=0)
            vectors[faces], low[faces], high[faces] = (
                normals.sum(axis=0),
                corners.min(axis=0),
                corners.max(axis=0),
            )
    return centres, vectors, low, high


def _cell_centres(owner: Index, neighbour: Index, centres: Array, vectors: Array) -> Array:
    """Centroids, from a pyramid on each face."""
    count, inner = max(owner.max(), neighbour.max(initial=0)) + 1, len(neighbour)

    def total(of_owner: Array, of_neighbour: Array) -> Array:
        return np.asarray(np.bincount(owner, of_owner, count) + np.bincount(neighbour, of_neighbour, count))

    faces = total(np.ones(len(owner)), np.ones(inner))
    guess = np.column_stack([total(x, x[:inner]) / faces for x in centres.T])
    out, back = centres - guess[owner], centres[:inner] - guess[neighbour]
    own, other = np.einsum("fi,fi->f", vectors, out), -np.einsum("fi,fi->f", vectors[:inner], back)
    moments = np.column_stack([total(own * out[:, i], other * back[:, i]) for i in range(3)])
    return np.asarray(guess + 0.75 * moments / total(own, other)[:, None])


def _content(path: Path) -> Any:
    lists = binary_lists(path)
    if lists is None:
        return FoamFile(path)[None]
    return tuple(lists) if len(lists) > 1 else lists[0]


def read_mesh(folder: Path, axes: Array | None = None) -> PolyMesh:
    """Read a polyMesh folder, ASCII or binary. The rows of `axes` become the x, y and z directions."""
    data: dict[str, Any] = {
        name: _content(foam_file(folder / name))
        for name in ("points", "faces", "owner", "neighbour", "boundary")
    }
    if isinstance(data["faces"], tuple):  # compact form: offsets, then all vertices
        starts, vertices = (np.asarray(part, dtype=np.int64) for part in data["faces"])
    else:
        starts, vertices = np.cumsum([0, *map(len, data["faces"])]), np.concatenate(data["faces"])
    points = np.asarray(data["points"], dtype=float)
    centres, vectors, low, high = _faces(points if axes is None else points @ axes.T, starts, vertices)
    owner, neighbour = (np.asarray(data[name], dtype=np.int64) for name in ("owner", "neighbour"))
    return PolyMesh(
        owner,
        neighbour,
        {name: slice(p["startFace"], p["startFace"] + p["nFaces"]) for name, p in data["boundary"]},
        {name: patch["type"] for name, patch in data["boundary"]},
        centres,
        vectors,
        low,
        high,
        _cell_centres(owner, neighbour, centres, vectors),
    )
