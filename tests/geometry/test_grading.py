import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.geometry import Plate
from rxpost.geometry.body import Meshing
from rxpost.geometry.grading import graded


def area(block):
    (ax, ay), (bx, by) = np.subtract(block.corners[2:], block.corners[:2])
    return (ax * by - ay * bx) / 2


@given(st.floats(-4, -1.5), st.sampled_from(["start", "end", "both"]), st.floats(1.15, 2))
def test_cells_start_at_the_wall_spacing_and_grow_no_faster_than_the_bound(exponent, wall, growth):
    first = 10**exponent
    sizes = np.diff(graded(1.0, first, wall, growth=growth).nodes(1.0, "coarse"))
    assert sizes[-1 if wall == "end" else 0] == pytest.approx(first, rel=2e-3)
    assert np.exp(np.abs(np.diff(np.log(sizes))).max()) <= growth


@given(st.integers(1, 8), st.floats(0.3, 0.9), st.floats(0.1, 1.2), st.sampled_from("UZ"), st.integers(0, 3))
def test_a_lined_plate_fills_its_outline_and_has_thin_cells_at_walls_alone(
    channels, fill, taper, layout, links
):
    plate = Plate(
        channels=channels,
        channel_length=0.02,
        channel_width=fill * 1.5e-3,
        depth=5e-4,
        pitch=1.5e-3,
        layout=layout,
        header_width=3e-3,
        header_end_width=taper * 3e-3,
        cross_links={"count": links, "width": 5e-4},
    )
    blocks = plate.body(Meshing(1e-6)).blocks
    ports = 2 * plate.port * plate.header_width
    assert sum(abs(area(block)) for block in blocks) == pytest.approx(plate.wall_areas()["top"] + ports)
    walls = [block for block in blocks if block.across.first == 1e-6]
    outline = plate.wall_areas()["sides"] / plate.depth + 4 * plate.port
    assert sum(np.hypot(*np.subtract(*block.corners[:2])) for block in walls) == pytest.approx(outline)
    assert min(block.along.first for block in blocks) > 1e-5
