import numpy as np
import pytest
from fluids.friction import Colebrook
from ht.conv_internal import turbulent_Gnielinski_smooth_2
from pytest import approx

from rxpost.correlations.registry import get


@pytest.mark.parametrize(("Re", "roughness"), [(4e3, 0.0), (5e4, 0.004), (1e7, 1e-5), (1e6, 0.05)])
def test_colebrook(Re, roughness):
    assert get("colebrook")(Re=Re, relative_roughness=roughness) == approx(Colebrook(Re, roughness), rel=1e-9)


def test_short_gnielinski():
    assert get("gnielinski-short")(Re=5e4, Pr=4) == approx(turbulent_Gnielinski_smooth_2(5e4, 4))


def test_water_changes_correlation_without_a_step():
    water = get("gnielinski-petukhov")
    assert water(Re=5e4, Pr=2) == get("gnielinski")(Re=5e4, Pr=2)
    assert water(Re=2e5, Pr=1) == approx(0.015614 / 8 * 2e5 / 1.07, rel=1e-3)
    assert (np.diff(water(Re=np.linspace(9e4, 1.1e5, 99), Pr=2)) > 0).all()


@pytest.mark.parametrize(
    ("name", "Pe", "Nu"),
    [
        ("skupinski", 1e3, 10.42),
        ("lyon-martinelli", 850, 13.28),
        ("lubarsky-kaufman", 100, 3.943),
        ("cheng-tak", 3e3, 14.49),
    ],
)
def test_liquid_metals(name, Pe, Nu):
    assert get(name)(Re=Pe / 0.005, Pr=0.005, Pe=Pe) == approx(Nu, rel=1e-3)


def test_kandlikar_is_his_form_in_the_convection_number():
    x, ratio, Bo = np.array([0.05, 0.7]), 20.0, 2e-4
    Co = ((1 - x) / x) ** 0.8 * ratio**-0.5
    regimes = 0.6683 * Co**-0.2 + 1058 * Bo**0.7, 1.136 * Co**-0.9 + 667.2 * Bo**0.7
    assert get("kandlikar")(quality=x, density_ratio=ratio, Bo=Bo) == approx(
        np.maximum(*regimes) * (1 - x) ** 0.8
    )


def test_groeneveld_ends_near_dry_steam():
    mist = get("groeneveld")(Re=3e5, Pr=1.0, quality=1.0, density_ratio=10.0)
    assert mist == approx(0.00109 * 3e5**0.989) and 0.5 < mist / get("dittus-boelter")(Re=3e5, Pr=1.0) < 1
