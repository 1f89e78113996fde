import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.properties.surface import Surface

SURFACE = Surface(absorptivity=0.95, emissivity=0.9, h_external=10, ambient_temperature=300)


def test_balance_by_hand():
    balance = SURFACE.balance(1e6, 1000.0)
    assert balance[:3] == pytest.approx((5e4, 0.9 * 5.670374e-8 * (1e12 - 81e8), 7000))
    assert sum(balance) == pytest.approx(1e6)


@given(st.floats(0, 5e6), st.floats(250, 1200), st.floats(1e-6, 10))
def test_temperature_balances_the_wall(flux, t_fluid, resistance):
    T = SURFACE.temperature(flux, t_fluid, resistance)
    assert SURFACE.net(flux, T) == pytest.approx((T - t_fluid) / resistance, rel=1e-7, abs=1e-4)
