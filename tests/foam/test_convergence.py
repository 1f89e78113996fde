import numpy as np
import pytest

from rxpost.foam.convergence import movement, oscillates
from rxpost.study.file import load_study

STEP = np.arange(1.0, 801)


@pytest.fixture
def job(study, tmp_path):
    return load_study(study(tmp_path)).jobs["base"]


def history(**changes):
    still = {"iteration": STEP, "dp_Pa": 1e3, "T_out_K": 883.0, "T_wall_mean_K": 900.0, "T_max_K": 950.0}
    return {name: value + changes.get(name, 0 * STEP) for name, value in still.items()}


def test_a_creeping_outlet_temperature_counts_against_its_rise_though_dp_is_still(job):
    assert movement(history(), job, 100) == 0
    assert movement(history(T_out_K=0.003 * (STEP - 800)), job, 101) == pytest.approx(0.3 / 60)


def test_only_lasting_swings_about_a_steady_mean_are_averaged(job):
    swing = 5 * np.sin(STEP / 4)
    assert oscillates(history(dp_Pa=swing), job)
    assert not oscillates(history(dp_Pa=swing * np.exp(-STEP / 150)), job)
    assert not oscillates(history(dp_Pa=swing + STEP / 10), job)
