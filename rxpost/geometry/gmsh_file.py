"""Read a user's gmsh mesh, and write it again in the form that gmshToFoam takes."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

MAX_BYTES = 1_000_000_000
Array = NDArray[np.float64]
Elements = list[tuple[str, NDArray[np.int64]]]

_SURFACES = ("triangle", "quad")
_VOLUMES = ("tetra", "pyramid", "wedge", "hexahedron")


@dataclass(frozen=True)
class GmshMesh:
    """Points, volume elements, and the surface elements of each named patch."""

    points: Array
    volumes: Elements
    patches: dict[str, Elements]

    @property
    def cells(self) -> int:
        """The number of volume elements."""
        return sum(len(nodes) for _, nodes in self.volumes)

    def area(self, patch: str) -> float:
        """Of a patch, in the file's units."""
        total = 0.0
        for _, nodes in self.patches[patch]:
            corners = self.points[nodes]
            diagonals = corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1]
            total += float(np.linalg.norm(np.cross(*diagonals), axis=1).sum()) / 2
        return total

    def corners(self, patch: str) -> Array:
        """The points of a patch."""
        return np.asarray(self.points[np.concatenate([nodes.ravel() for _, nodes in self.patches[patch]])])

    def write(self, path: Path, transform: Array, names: Mapping[str, str]) -> None:
        """Write ASCII format 2.2, with the points transformed and the patches renamed, and so merged."""
        import meshio

        tags = {name: tag for tag, name in enumerate(dict.fromkeys(names.values()), 2)}
        blocks = [(block, tags[names[name]]) for name, parts in self.patches.items() for block in parts]
        blocks += [(block, 1) for block in self.volumes]
        physical = [np.full(len(nodes), tag) for (_, nodes), tag in blocks]
        mesh = meshio.Mesh(
            self.points @ transform.T,
            [block for block, _ in blocks],
            cell_data={"gmsh:physical": physical, "gmsh:geometrical": physical},
            field_data={name: np.array([tag, 2]) for name, tag in tags.items()} | {"fluid": np.array([1, 3])},
        )
        meshio.gmsh.write(path, mesh, fmt_version="2.2", binary=False)


def read_gmsh(path: Path) -> GmshMesh:
    """Raises ValueError with the remedy if the file is no first-order volume mesh with named patches."""
    status = path.stat()
    if status.st_size > MAX_BYTES:
        raise ValueError(f"{path.name} is over {MAX_BYTES / 1e9:g} GB. Use a smaller mesh")
    return _read(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=4)
def _read(path: Path, *_version: int) -> GmshMesh:
    import meshio

    # Not gmsh itself, which would run the commands in a file that turns out to be a script.
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            mesh = meshio.gmsh.read(path)
    except Exception as error:  # meshio raises whatever its parsing runs into
        raise ValueError(
            f"{path.name} is not a whole gmsh mesh. Save it as .msh, format 2.2 or 4.1"
        ) from error
    names = {int(tag): name for name, (tag, dimension) in mesh.field_data.items() if dimension == 2}
    tags = mesh.cell_data.get("gmsh:physical")
    if not names or tags is None or len(tags) != len(mesh.cells):
        raise ValueError(f"{path.name} has no named patches. Give each boundary a named Physical Surface")
    volumes: Elements = []
    patches: dict[str, Elements] = {}
    for block, physical in zip(mesh.cells, tags, strict=True):
        if block.type in _VOLUMES:
            volumes.append((block.type, block.data))
        elif block.type in _SURFACES:
            for tag in map(int, np.unique(physical)):
                patches.setdefault(names.get(tag, str(tag)), []).append(
                    (block.type, block.data[physical == tag])
                )
        elif block.dim > 1:
            raise ValueError(f"{path.name} has {block.type} elements. Mesh it with Mesh.ElementOrder = 1")
    if not volumes:
        raise ValueError(f"{path.name} has no volume elements. Mesh it in 3-D, with a Physical Volume")
    return GmshMesh(np.asarray(mesh.points, dtype=float), volumes, patches)
