"""Next to a wall, SST's ω obeys ν·ω'' = β₁·ω². With ν = β₁ = 1, its exact solution is 6/y²."""

import numpy as np
import pytest
from scipy.linalg import solve_banded
from scipy.optimize import brentq

from rxpost.foam.case import OMEGA_WALL_SHARE


def wall_shift(share, cells=400):
    """How far from y = 0 the discrete solution's wall lies, in cells, with `share` of 6/y² in the first."""
    y = np.arange(cells) + 0.5
    omega = 6 / y**2
    for _ in range(30):  # Newton's method
        bands = np.array([-np.ones(cells), 2 + 2 * omega, -np.ones(cells)])
        known = omega**2
        bands[1, [0, -1]], bands[0, 1], bands[2, -2] = 1, 0, 0
        known[0], known[-1] = share * 6 / y[0] ** 2, 6 / y[-1] ** 2
        omega = solve_banded((1, 1), bands, known)
    return y[100] - np.sqrt(6 / omega[100])


def test_the_share_is_the_one_that_leaves_the_wall_in_its_place():
    assert brentq(wall_shift, 0.1, 1) == pytest.approx(OMEGA_WALL_SHARE, abs=0.001)


def test_the_exact_value_would_move_the_wall_by_most_of_a_cell():
    assert wall_shift(1.0) == pytest.approx(0.7, abs=0.05)
