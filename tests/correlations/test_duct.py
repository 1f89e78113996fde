import fluids
import ht
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.correlations import get


@given(st.floats(4e3, 1e5), st.floats(0.7, 50))
def test_turbulent_correlations_match_the_ht_and_fluids_libraries(Re, Pr):
    f = float(get("petukhov")(Re=Re))
    assert f == pytest.approx(fluids.friction_factor(Re), rel=0.05)
    assert get("blasius")(Re=Re) == pytest.approx(fluids.Blasius(Re))
    assert get("gnielinski")(Re=Re, Pr=Pr) == pytest.approx(ht.turbulent_Gnielinski(Re, Pr, f))
    assert get("dittus-boelter").unchecked(Re=Re, Pr=Pr) == pytest.approx(ht.turbulent_Dittus_Boelter(Re, Pr))


@given(st.floats(1, 1e7), st.floats(0, 0.01))
def test_churchill_matches_the_fluids_library(Re, roughness):
    rough = get("churchill").with_constants(relative_roughness=roughness)
    assert rough(Re=Re) == pytest.approx(fluids.Churchill_1977(Re, roughness))


@pytest.mark.parametrize(
    ("ratio", "f_re", "h2", "h1"), [(1, 56.91, 3.09, 3.61), (0.5, 62.19, 3.02, 4.12), (4, 72.93, 2.93, 5.33)]
)
def test_laminar_rectangles_give_the_exact_values(ratio, f_re, h2, h1):
    groups = {"Re": 500, "Pr": 0.7, "aspect_ratio": ratio}
    expected = {
        "laminar-rectangular": f_re / 500,
        "churchill-rectangular": f_re / 500,
        "laminar-h1": h1,
        "laminar-h2": h2,
        "gnielinski-rectangular": h2,
    }
    assert {name: float(get(name)(**groups)) for name in expected} == pytest.approx(expected, rel=2e-3)


def test_the_blend_runs_from_laminar_to_gnielinski_without_a_step():
    Nu = get("gnielinski-round")(Re=np.arange(2000.0, 5001.0), Pr=0.7)
    assert Nu[0] == pytest.approx(48 / 11)
    assert Nu[-1] == pytest.approx(get("gnielinski")(Re=5000, Pr=0.7))
    assert np.diff(Nu).max() < 0.01
