import numpy as np
import pytest
from pytest import approx

from rxpost.properties.fluid import FluidRangeError
from rxpost.properties.steam import Steam


def test_verification_values_of_if97():
    state = Steam().at_temperature([3e6, 3500], [300, 700])
    assert state.h == approx([115.331273e3, 3335.68375e3]) and 1 / state.rho == approx(
        [1.00215168e-3, 92.3015898]
    )


def test_enthalpy_inverts_temperature_in_every_region():
    p, t = np.meshgrid([1e5, 5e6, 2e7, 3e7], [280, 372, 500, 640, 660, 900, 1500])
    state = Steam().at_enthalpy(p, Steam().at_temperature(p, t).h)
    assert np.abs(state.T - t).max() < 1e-6 and np.isnan(state.quality).all()


def test_wet_steam():
    state = Steam().at_enthalpy(1e7, (1407.87e3 + 2725.47e3) / 2)
    assert (state.T, state.quality) == approx((584.149488, 0.5), rel=1e-5)
    assert 1 / state.rho == approx((0.0014526 + 0.018034) / 2, rel=1e-3)


def test_beyond_the_range():
    with pytest.raises(FluidRangeError, match="do not cover"):
        Steam().at_enthalpy(1e5, 2e7)
