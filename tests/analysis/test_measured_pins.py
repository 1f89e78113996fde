import numpy as np
import pandas as pd
import pytest

from rxpost.analysis.measured_pins import COLUMNS, beside_measured

METZGER = {"family": "pins", "status": "converged", "H_over_D": 1, "ST_over_D": 2.5, "SL_over_D": 2.5}
METZGER |= {"Re_developed": 1e4, "Pr_developed": 0.75, "Nu_developed": 38.7, "f_darcy_developed": 0.3}


def summary(**cases):
    return pd.DataFrame([METZGER | changes | {"case": name} for name, changes in cases.items()])


def test_a_case_stands_beside_the_measurements_whose_range_holds_it():
    table = beside_measured(summary(a={}, fast={"Re_developed": 3e4}, tall={"H_over_D": 2.5}))
    assert table.groupby("case")["correlation"].agg(list).to_dict() == {
        "a": ["metzger", "vanfossen", "chyu", "metzger-friction", "chyu-friction"],
        "fast": ["metzger", "vanfossen", "metzger-friction"],
        "tall": ["metzger", "metzger-friction"],
    }
    first = table.iloc[0]
    assert (first["quantity"], first["cfd"], first["uncertainty"]) == ("Nu", 38.7, 0.2)
    assert (first["measured"], first["deviation"]) == pytest.approx((56.9, 38.7 / 56.9 - 1), rel=2e-3)


def test_cases_that_no_measurement_holds_are_left_out():
    cases = summary(
        close={"ST_over_D": 1.5},
        short={"Re_developed": np.nan, "Nu_developed": np.nan},
        moving={"status": "unconverged"},
        duct={"family": "duct"},
        swept={"geometry.arrangement": "in-line"},
        square={},
    )
    table = beside_measured(cases, {"square": {"geometry": {"arrangement": "in-line"}}})
    assert table.empty and tuple(table) == COLUMNS
