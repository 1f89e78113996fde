import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.analysis.gci import cheapest_mesh, gci_by_quantity, gci_table, grid_convergence
from rxpost.errors import InputError

CELLS = [64000, 8000, 1000]


@pytest.mark.parametrize(
    ("cells", "values", "convergence", "order", "extrapolated", "percent"),
    [
        ([18000, 8000, 4500], [6.063, 5.972, 5.863], "monotonic", 1.534, 6.1685, 2.175),
        ([18000, 4500, 980], [10.788, 10.725, 10.605], "monotonic", 0.752, 10.8801, 1.067),
        ([18000, 4500, 980], [6.0042, 5.9624, 6.0909], "oscillatory", 1.508, 6.0269, 0.472),
    ],
)
def test_the_cases_of_celik(cells, values, convergence, order, extrapolated, percent):
    result = grid_convergence(cells, values, dim=2)
    assert result.convergence == convergence
    assert result.order == pytest.approx(order, abs=5e-4)
    assert result.extrapolated == pytest.approx(extrapolated, abs=5e-5)
    assert 100 * result.gci_fine == pytest.approx(percent, abs=5e-4)


@given(st.floats(0.3, 4), st.floats(1.1, 3), st.floats(1.1, 3), st.sampled_from([-1, 1]))
def test_recovers_an_exact_power_law_on_uneven_meshes(order, r21, r32, sign):
    cells = np.round(1e7 / np.array([r21 * r32, 1, r21]) ** 3)
    result = grid_convergence(cells, 5 + sign * 0.01 * (1e7 / cells) ** (order / 3))
    assert result.convergence == "monotonic"
    assert result.order == pytest.approx(order, rel=1e-6)
    if order <= 2:
        assert result.extrapolated == pytest.approx(5, rel=1e-6)
    assert result.gci_fine >= abs(1 - 5 / result.values[0])


def test_no_band_uses_an_order_above_the_schemes():
    result = grid_convergence(CELLS, [100.0, 100.01, 110.0])
    assert result.order == pytest.approx(np.log2(9.99 / 0.01))
    assert result.extrapolated == pytest.approx(100 - 0.01 / 3, abs=1e-9)
    assert result.gci_fine == pytest.approx(1.25 * 0.01 / 3 / 100)
    assert result.errors[1] == pytest.approx(4 * result.gci_fine)
    assert result.cheapest(1e-5) is None
    assert "scheme's order of 2, not the observed 9.96" in result.notes[-1]
    assert not grid_convergence(CELLS, [101.0, 104.0, 116.0]).notes


def test_the_cases_own_error_estimates_are_not_quantities():
    errors = {"mesh_error_dp": [0.01, 0.04, None], "Mesh error h": 0.1, "sampling_error_h": 0.02}
    table = pd.DataFrame({"cells": CELLS, "dp_Pa": [101.0, 104.0, 116.0]} | errors)
    assert list(gci_by_quantity(table)) == ["dp_Pa"]


@pytest.mark.parametrize(
    ("values", "convergence", "gci"),
    [
        ([2.0, 2.0, 2.0], "converged", 0.0),
        ([0.0, 0.0, 0.0], "converged", 0.0),
        ([2.0, 2.0, 2.1], "converged", 0.0),
        ([1.0, 1.4, 1.5], "divergent", None),
        ([1.0, 1.1, 1.2], "divergent", None),
        ([1.0, 1.1, 1.1], "divergent", None),
        ([1.0, 1.4, 1.3], "divergent", None),
        ([1.0, 1.1, 1.0], "oscillatory", None),
    ],
)
def test_sequences_without_an_order(values, convergence, gci):
    result = grid_convergence(CELLS, values)
    assert (result.convergence, result.order, result.gci_fine) == (convergence, None, gci)
    assert result.notes


def test_a_zero_has_no_relative_error():
    result = grid_convergence(CELLS, [0.0, 3.0, 15.0])
    assert (result.order, result.extrapolated, result.gci_fine) == (pytest.approx(2), pytest.approx(-1), None)


def test_more_meshes_and_the_cheapest():
    size = np.array([8, 4, 2, 1])
    table = pd.DataFrame(
        {
            "level": list("abcd"),
            "cells": 512_000 // size**3,
            "cpu_s": [1, 8, 64, 512],
            "dp_Pa": 100 + 0.1 * size**2,
            "Nu": 10 - 0.1 * size,
        }
    )
    results = gci_by_quantity(table)
    assert list(results) == ["dp_Pa", "Nu"]
    assert results["dp_Pa"].orders == pytest.approx((2, 2))
    assert results["dp_Pa"].cheapest(0.03) == 8000
    assert cheapest_mesh(results.values(), 0.03) == 64000
    assert cheapest_mesh(results.values(), 0.01) is None
    assert list(gci_table(results, tolerance=0.03)["cheapest_cells"]) == [8000, 64000]


def test_a_lucky_coarse_mesh_is_not_recommended():
    assert grid_convergence([512_000, *CELLS], [1.01, 1.04, 1.16, 1.0]).cheapest(0.02) == 512_000


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"cells": [8, 64], "a": [1, 2]}, "three converged meshes"),
        ({"cells": CELLS, "a": [1, 2, 4], "status": ["converged"] * 2 + ["failed"]}, "there are 2"),
        ({"cells": CELLS, "a": [1, None, 4]}, "row 1 has no value"),
        ({"cells": [8, 8, 64], "a": [1, 2, 4]}, "two rows have 8 cells"),
        ({"cells": [18.5, 8, 4], "a": [1, 2, 4]}, "18.5 is not a number of cells"),
        ({"size": CELLS, "a": [1, 2, 4]}, "no column 'cells'"),
        ({"cells": CELLS}, "no column of numbers"),
    ],
)
def test_bad_tables(columns, message):
    with pytest.raises(InputError, match=message):
        gci_by_quantity(pd.DataFrame(columns))
