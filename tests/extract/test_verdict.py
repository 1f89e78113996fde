import numpy as np
import pytest

from rxpost.extract.flags import status
from rxpost.extract.tables import Tables, average
from rxpost.extract.verdict import case_flags
from rxpost.foam.progress import Progress
from rxpost.study.file import load_study

SOUND = {"dp_Pa": 1e3, "h_W_m2K": 900.0, "Nu": 9.0, "f_darcy": 0.1, "T_wall_max_K": 900.0, "yplus_mean": 1.0}
SOUND |= dict.fromkeys(
    ["energy_error", "mass_error", "clipped_cells", "inlet_conduction", "flow_share_min"], 0
)


@pytest.fixture
def job(study, tmp_path):
    return load_study(study(tmp_path)).jobs["base"]


@pytest.mark.parametrize(
    ("change", "flags", "verdict"),
    [
        ({}, [], "converged"),
        ({"energy_error": 0.006}, ["energy-imbalance"], "unconverged"),
        ({"energy_error": np.nan}, ["energy-imbalance"], "unconverged"),
        ({"mass_error": 0.0011}, ["mass-imbalance"], "unconverged"),
        ({"T_wall_max_K": 2100}, ["extrapolated-fluid"], "converged"),
        ({"dp_Pa": 2e5}, ["compressible"], "converged"),
    ],
)
def test_a_settled_case_is_converged_only_with_closed_balances(change, flags, verdict, job):
    found = case_flags(job, Progress(job.key, checkpoints=[80], outcome="settled"), SOUND | change)
    assert (found, status(found)) == (flags, verdict)


@pytest.mark.parametrize(("swing", "flags"), [(1, ["averaged"]), (30, ["unsteady", "averaged"])])
def test_a_case_with_no_steady_state_gives_its_mean_and_spread(swing, flags, job):
    drops = [1e3 - swing, 1e3, 1e3 + swing]
    mean = average([Tables(SOUND | {"dp_Pa": dp}, {}, {"p_Pa": np.array([dp])}) for dp in drops])
    assert (mean.local["p_Pa"][0], mean.summary["spread_dp_Pa"]) == pytest.approx((1e3, swing / 1e3))
    progress = Progress(job.key, checkpoints=[400, 430, 460], averaging_since=400, outcome="averaged")
    assert case_flags(job, progress, mean.summary) == flags
