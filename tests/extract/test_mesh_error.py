import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.extract.mesh_error import error_band, mesh_errors


def on_meshes(error, order, count):
    return [100 * (1 + error * 1.5 ** (order * i)) for i in range(count)]


@given(st.floats(0.002, 0.05), st.sampled_from([-1, 1]), st.floats(1, 2))
def test_three_meshes_give_the_error_times_the_safety_factor(size, sign, order):
    values = on_meshes(sign * size, order, 3)
    assert error_band(values) == pytest.approx(1.25 * abs(1 - 100 / values[0]))


def test_a_change_that_vanishes_by_luck_does_not_give_a_vanishing_error():
    assert error_band([100, 100.01, 110]) > 0.01


def test_one_mesh_has_no_estimate_and_equal_meshes_keep_the_iterations_error():
    row = {"dp_Pa": 5.0, "h_W_m2K": 7.0}
    assert all(map(math.isnan, mesh_errors([row], 1e-3).values()))
    assert min(mesh_errors([row, row, row], 1e-3).values()) >= 1e-3


def test_the_floor_of_a_family_holds_for_two_meshes_alone():
    row = {"dp_Pa": 5.0, "h_W_m2K": 7.0}
    assert list(mesh_errors([row] * 2, 1e-3, (0.02, 0.04)).values()) == [0.02, 0.04]
    assert list(mesh_errors([row] * 3, 1e-3, (0.02, 0.04)).values()) == [1e-3, 1e-3]
