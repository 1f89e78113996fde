"""A straight rectangular duct."""

from __future__ import annotations

from typing import ClassVar, Literal

from rxpost.geometry.body import Body, Face, Meshing, grid, sandwich
from rxpost.geometry.family import Family, Passage, hydraulic_diameter, rectangular_groups
from rxpost.geometry.grading import Cells, cells_for, graded
from rxpost.inputs.units import Length

_LEAST_ACROSS = 10  # cells from a wall to the middle; laminar friction is then within 1 %


class Duct(Family):
    """From x = 0 to `length`, centred on y = z = 0."""

    takes_solid: ClassVar[bool] = True

    kind: Literal["duct"] = "duct"
    length: Length
    width: Length
    depth: Length

    def passage(self) -> Passage:
        groups = rectangular_groups(self.length, self.width, self.depth)
        diameter = hydraulic_diameter(self.width, self.depth)
        return Passage(0.0, self.length, self.width * self.depth, diameter, groups=groups)

    def wall_areas(self) -> dict[str, float]:
        flat = self.length * self.width
        return {"top": flat, "bottom": flat, "sides": 2 * self.length * self.depth}

    def body(self, meshing: Meshing) -> Body:
        half, diameter = self.width / 2, self.passage().length_scale
        along = Cells(cells_for(self.length, 2 * diameter, least=32, most=120), diameter / 4, "both")
        ys, across = [0.0, half], [graded(half, meshing.wall, "end", least=_LEAST_ACROSS)]
        faces = [Face("inlet", 0, 0.0), Face("outlet", 0, self.length)]
        if meshing.shell:
            ys, across = [*ys, half + meshing.shell.margin], [*across, Cells(4)]
        if meshing.mirror_width:
            faces.append(Face("symmetry", 1, 0.0))
        else:
            ys = [-y for y in ys[:0:-1]] + ys
            across = [Cells(cells.count, cells.first) for cells in across[::-1]] + across
        blocks = grid(
            [0.0, self.length],
            [along],
            ys,
            across,
            lambda _, j: "fluid" if -half <= ys[j] < half else "metal",
        )
        count = graded(self.depth / 2, meshing.wall, "end", least=_LEAST_ACROSS).count
        return sandwich(blocks, faces, self.depth, count, meshing, 2 if meshing.mirror_width else 1)
