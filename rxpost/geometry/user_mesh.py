"""A heated passage that the user meshed in gmsh."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from rxpost.geometry.body import Meshing
from rxpost.geometry.directions import Direction, axes_for
from rxpost.geometry.family import Family, Passage
from rxpost.geometry.gmsh_file import GmshMesh, read_gmsh
from rxpost.geometry.grading import Level
from rxpost.inputs.spec import FilePath, nearest
from rxpost.inputs.units import Area, Length, Positive

_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "µm": 1e-6, "in": 0.0254}


def _listed(names: Any) -> Any:
    return [names] if isinstance(names, str) else names


Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]


class UserMesh(Family):
    """A gmsh file with named patches. Those that are not listed here are adiabatic walls."""

    kind: Literal["mesh"] = "mesh"
    file: FilePath
    unit: Literal["m", "cm", "mm", "um", "µm", "in"] = "m"
    inlet: Names = ("inlet",)
    outlet: Names = ("outlet",)
    heated: Annotated[Names, Field(min_length=1)] = ("heated",)
    symmetry: Names = ()
    copies: Positive = 1.0
    """The whole part ÷ what is meshed."""
    flow_direction: Direction = "x"
    flow_area: Area | None = None
    """Of the whole part; by default the inlet's."""
    hydraulic_diameter: Length | None = None
    """By default 4 · flow area · length ÷ wall area."""

    @model_validator(mode="after")
    def _named(self) -> Self:
        patches, seen = self.read().patches, set()
        for key in ("inlet", "outlet", "heated", "symmetry"):
            for name in getattr(self, key):
                if name not in patches:
                    raise ValueError(
                        f"{key}: {self.file.name} has no patch '{name}'. {nearest(name, patches)}"
                    )
                if name in seen:
                    raise ValueError(f"{key}: the patch '{name}' has two roles. Keep one")
                seen.add(name)
        if self.symmetry and "copies" not in self.model_fields_set:
            raise ValueError(
                "copies is missing. With symmetry planes, say how many such meshes make the part"
            )
        (first, _), (start, end), (_, last) = map(self._span, (self.inlet, self.heated, self.outlet))
        if last - first < 1e-3 * (end - start) or end == start:
            raise ValueError(
                f"the outlet is not downstream of the inlet along {self.flow_direction}. "
                "Correct flow_direction"
            )
        return self

    def read(self) -> GmshMesh:
        """The file's content."""
        return read_gmsh(self.file)

    @property
    def hexahedral(self) -> bool:
        return all(kind == "hexahedron" for kind, _ in self.read().volumes)

    def roles(self) -> dict[str, str]:
        """What each of the file's patches is."""
        named = {
            name: key for key in ("inlet", "outlet", "heated", "symmetry") for name in getattr(self, key)
        }
        return {name: named.get(name, "adiabatic") for name in self.read().patches}

    def _span(self, patches: Collection[str]) -> tuple[float, float]:
        along = axes_for(self.flow_direction)[0] * _METRES[self.unit]
        positions = [self.read().corners(name) @ along for name in patches]
        return float(min(x.min() for x in positions)), float(max(x.max() for x in positions))

    def _area(self, patches: Collection[str]) -> float:
        return sum(map(self.read().area, patches)) * _METRES[self.unit] ** 2 * self.copies

    def passage(self) -> Passage:
        walls = [name for name, role in self.roles().items() if role in ("heated", "adiabatic")]
        (first, last), (start, end) = self._span(walls), self._span(self.heated)
        area = self.flow_area or self._area(self.inlet)
        return Passage.measured(
            start,
            end,
            area,
            wall_length=last - first,
            wall_area=self._area(walls),
            diameter=self.hydraulic_diameter,
        )

    def wall_areas(self) -> dict[str, float]:
        return {"sides": self._area(self.heated)}

    def cell_count(self, meshing: Meshing, level: Level) -> int:
        return self.read().cells

    def meshed_copies(self, meshing: Meshing) -> float:
        return self.copies

    def write_meshes(self, folder: Path) -> dict[str, Path]:
        """Write it as `fluid.msh`: in metres, turned to flow along x, and with rxpost's patch names."""
        self.read().write(
            folder / "fluid.msh", axes_for(self.flow_direction) * _METRES[self.unit], self.roles()
        )
        return {"fluid": folder / "fluid.msh"}
