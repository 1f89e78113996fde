import math

import numpy as np
import pytest
from pytest import approx

from rxpost.errors import InputError
from rxpost.models.tubular.exchanger import log_mean
from rxpost.properties.liquids import CHLORIDE_SALT, SODIUM


def test_log_mean_is_smooth_through_equal_ends():
    assert (log_mean(20, 20), log_mean(20 + 1e-10, 20), log_mean(30, 10)) == approx(
        (20, 20, 20 / math.log(3))
    )


def test_design_point(run):
    s = run("sodium-salt-exchanger").summary
    salt, sodium = np.arange(773.65, 993.15), np.arange(793.65, 1013.15)
    taken, given = (  # entropy per unit of heat
        np.average(1 / t, weights=liquid.heat_capacity(t))
        for t, liquid in ((salt, CHLORIDE_SALT), (sodium, SODIUM))
    )
    assert s["exergy_destroyed_W"] / s["duty_W"] == approx(293.15 * (taken - given), rel=1e-4)
    area = s["tubes"] * math.pi * 0.02223 * s["tube_length_m"]
    assert s["U_W_m2K"] * area * 20 == approx(540e6)
    resistance = 22.23 / 20.03 / s["h_tube_W_m2K"] + 1 / (0.6 * s["h_shell_W_m2K"]) + 5.79e-5
    assert 1 / s["U_W_m2K"] == approx(resistance, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"salt_outlet_temperature": 1020}, "cooler stream"),
        ({"sodium_outlet_temperature": 600}, "chloride-salt cover"),
    ],
)
def test_impossible_temperatures_are_refused(run, changes, words):
    with pytest.raises(InputError, match=words):
        run("sodium-salt-exchanger", changes)
