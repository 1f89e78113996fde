import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.errors import CaseError, InputError
from rxpost.foam.meshing import judge
from rxpost.foam.polymesh import read_mesh
from rxpost.geometry import Plate
from rxpost.study.file import load_study
from rxpost.workflow import steps
from rxpost.workflow.folder import prepare

PLATE = {"kind": "plate", "channels": 3, "channel_length": 0.008, "channel_width": 1e-3, "depth": 5e-4}
PLATE |= {"pitch": 1.5e-3, "header_width": 3e-3, "header_end_width": 4.5e-4}
PINS = {"kind": "pins", "diameter": 1e-3, "height": 1.5e-3, "rows": 2}
PINS |= {"longitudinal_pitch": 1.8e-3, "transverse_pitch": 2e-3}
FINS = {"kind": "fins", "length": 0.016, "width": 2e-3, "depth": 3e-3}
SOLID = {"material": "haynes-230", "cover_thickness": 4e-4, "back_thickness": 1e-3}
SHAPES = {
    "duct": {},
    "duct heated from above": {"physics__heated_walls": "top"},
    "duct in metal": {"solid": SOLID},
    "tube": {"geometry": {"kind": "tube", "diameter": 4e-3, "length": 0.1, "lead_in": 0.02}},
    "Z plate": {"geometry": PLATE},
    "one channel": {"geometry": PLATE | {"channels": 1, "header_end_width": 3e-3}},
    "linked U plate": {"geometry": PLATE | {"layout": "U", "cross_links": {"count": 2, "width": 5e-4}}},
    "plate in metal": {"geometry": PLATE, "solid": SOLID},
    "staggered pins": {"geometry": PINS},
    "in-line pins in metal": {"geometry": PINS | {"arrangement": "in-line", "columns": 3}, "solid": SOLID},
    "tall triangle": {"geometry": FINS | {"shape": "triangular", "depth": 6e-3}},
    "flat triangle": {"geometry": FINS | {"shape": "triangular", "depth": 1e-3}},
    "wavy": {"geometry": FINS | {"shape": "wavy", "amplitude": 3e-4, "wavelength": 8e-3}},
    "strips": {"geometry": FINS | {"shape": "offset-strip", "strip_length": 4e-3, "fin_thickness": 2e-4}},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_mesh_passes_checkmesh_and_has_the_planned_cells_and_area(shape, study, tmp_path):
    planned = load_study(study(tmp_path, physics__turbulence="k-omega-sst", **SHAPES[shape]))
    prepare(planned, tmp_path)
    (job,) = planned.jobs.values()
    steps.mesh(tmp_path, job.name)
    folder = tmp_path / "meshes" / job.mesh_key
    assert not (folder / "fault.txt").exists(), (folder / "fault.txt").read_text()
    meshes = {path.parts[-3]: read_mesh(path) for path in folder.glob("*/constant/polyMesh")}
    assert sum(len(mesh.cell_centres) for mesh in meshes.values()) == job.cells
    wetted = meshes["fluid"].areas(meshes["fluid"].patches["heated"])
    ports = 2 * 7e-3 * 5e-4 if shape == "plate in metal" else 0  # their perimeter, across the margin
    assert wetted.sum() * job.case.copies() == pytest.approx(job.case.wetted_area + ports, rel=3e-3)
    if job.case.solid:
        metal = meshes["solid"].areas(meshes["solid"].patches["wetted"])
        assert np.sort(metal) == pytest.approx(np.sort(wetted))


def test_levels_refine_by_a_constant_ratio(study, tmp_path):
    path = study(tmp_path, geometry=PLATE, mesh__levels=["coarse", "medium", "fine", "finest"])
    cells = np.array([case.cells for case in load_study(path).plan.cases])
    assert np.cbrt(cells[1:] / cells[:-1]) == pytest.approx(1.5, rel=0.04)


@pytest.mark.parametrize(("end_width", "implied"), [(3e-3, 785e-6), (1.3e-3, 735e-6)])
def test_wetted_areas_are_those_that_zhuang_et_al_imply(end_width, implied):
    plate = Plate(**PLATE | {"channels": 10, "channel_length": 0.02, "header_end_width": end_width})
    assert sum(plate.wall_areas().values()) == pytest.approx(implied, rel=0.02)


@given(st.integers(1, 30), st.floats(0.2, 0.9), st.floats(0.1, 1.5))
def test_each_channel_lies_between_its_own_borders(channels, fill, taper):
    sizes = {"channels": channels, "channel_width": fill * 1.5e-3, "header_end_width": taper * 3e-3}
    plate = Plate(**PLATE | sizes)
    edges = np.arange(channels)[:, None] * plate.pitch + [0, plate.channel_width]
    found = np.searchsorted(plate.passage().borders[1:-1], edges)
    assert (found == np.arange(channels)[:, None]).all()


@pytest.mark.parametrize(
    ("geometry", "words"),
    [
        (PLATE | {"channel_width": 2e-3}, r"channel_width \(2 mm\) must be less than pitch \(1.5 mm\)"),
        (PLATE | {"cross_links": {"count": 20, "width": 5e-4}}, "do not fit"),
        (PINS | {"transverse_pitch": 1e-3}, "Widen the pitch"),
        (FINS | {"shape": "wavy", "amplitude": 3e-4}, "wavelength is missing"),
        (FINS | {"shape": "wavy", "amplitude": 3e-4, "wavelength": 7e-3}, "whole number"),
    ],
)
def test_impossible_shapes_are_refused_with_their_numbers(geometry, words, study, tmp_path):
    with pytest.raises(InputError, match=words):
        load_study(study(tmp_path, geometry=geometry))


@pytest.mark.parametrize(
    "log",
    [
        " ***Zero or negative cell volume detected.\nFailed 1 mesh checks.",
        "non-orthogonality Max: 80\nMesh OK",
        "",
    ],
)
def test_the_gate_refuses_what_checkmesh_faults(log):
    judge(" ***High aspect ratio cells found\nnon-orthogonality Max: 20\nFailed 1 mesh checks.")
    with pytest.raises(CaseError, match="checkMesh refused"):
        judge(log)
