import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial.polynomial import polyval

from rxpost.errors import InputError
from rxpost.properties.fit import fit_fluid
from rxpost.properties.isobar import Isobar, isobar


@pytest.mark.parametrize(
    ("fluid", "pressure", "low", "high"),
    [
        ("CO2", 20e6, 823, 1300),
        ("Air", 25e5, 600, 1100),
        ("Helium", 70e5, 500, 1000),
        ("Water", 10e6, 320, 450),
    ],
)
def test_the_recorded_error_is_the_true_one(fluid, pressure, low, high):
    fit = fit_fluid(isobar(fluid, pressure, low), low, high, forms=("temperature",))
    T = np.random.default_rng(1).uniform(low, high, 25)
    for name, key in {"rho": "D", "cp": "C", "mu": "V", "k": "L"}.items():
        error = np.abs(polyval(T, fit.coefficients[name]) / PropsSI(key, "T", T, "P", pressure, fluid) - 1)
        assert error.max() < fit.errors[name] + 3e-4 < 0.0103


@given(st.floats(300, 420))
def test_across_the_pseudo_critical_line_the_fit_is_in_enthalpy(T):
    table = isobar("CO2", 9.22e6, 300)
    fit = fit_fluid(table, 300, 420)
    theta = fit.to_solver(table, T)
    assert fit.form == "enthalpy" and fit.to_true(table, theta) == pytest.approx(T, abs=1e-3)
    density = PropsSI("D", "T", T, "P", 9.22e6, "CO2")
    assert polyval(theta, fit.coefficients["rho"]) == pytest.approx(density, rel=0.01)


def test_a_range_that_cannot_be_fitted_is_refused_with_the_reason():
    with pytest.raises(InputError, match=r"within 1\.0%.*pseudo-critical.*Raise the pressure"):
        fit_fluid(isobar("CO2", 7.5e6, 295), 295, 400)


def test_a_stored_table_reads_back(tmp_path):
    table = isobar("CO2", 20e6, 823)
    table.save(tmp_path / "properties.csv")
    gain = np.diff(Isobar.load(tmp_path / "properties.csv").enthalpy([823.0, 1011.3]))
    assert gain == pytest.approx(np.diff(PropsSI("H", "T", [823.0, 1011.3], "P", 20e6, "CO2")), rel=1e-5)
