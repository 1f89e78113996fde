import numpy as np
import pytest
from pytest import approx

from rxpost.models.tubular.merit import figures_of_merit
from rxpost.properties.fluid import get_fluid
from rxpost.properties.liquids import LIQUIDS


@pytest.mark.parametrize(
    ("name", "celsius", "expected"),
    [
        ("nitrate-salt", 565, (1730.7, 1540.2, 0.5504, 1.144e-3)),
        ("sodium", 740, (777.6, 1253.4, 53.74, 1.786e-4)),
        ("chloride-salt", 600, (1638.5, 1077.8, 0.4482, 2.80e-3)),
    ],
)
def test_check_values(name, celsius, expected):
    state = get_fluid(name).at_temperature(1e5, celsius + 273.15)
    assert (state.rho, state.cp, state.k, state.mu) == approx(expected, rel=2e-3)


@pytest.mark.parametrize("liquid", LIQUIDS.values(), ids=LIQUIDS)
def test_enthalpy_and_entropy_integrate_cp(liquid):
    t = np.linspace(liquid.t_min, liquid.t_max, 9)
    cp = liquid.heat_capacity(t)
    assert (liquid.enthalpy(t + 0.01) - liquid.enthalpy(t - 0.01)) / 0.02 == approx(cp)
    assert (liquid.entropy(t + 0.01) - liquid.entropy(t - 0.01)) / 0.02 == approx(cp / t)
    assert liquid.temperature(liquid.enthalpy(t)) == approx(t, abs=1e-8)


def test_sodium_outranks_salt_at_transferring_heat_but_not_at_carrying_it():
    sodium, salt = (
        figures_of_merit(get_fluid(name).at_temperature(1e5, 800)) for name in ("sodium", "nitrate-salt")
    )
    assert (
        sodium["mouromtseff"] > salt["mouromtseff"]
        and sodium["bonilla_transport"] < salt["bonilla_transport"]
    )
