import ht
import numpy as np
import pytest
from fluids import fittings

from rxpost.correlations import RangeWarning, get

HYDER = {"H_over_D": 2.0, "ST_over_D": 2.0, "SL_over_D": 0.52 / 0.3}


def test_the_two_friction_sources_differ_fourfold():
    assert get("hyder-friction")(Re=11_700, **HYDER) == pytest.approx(0.37, abs=0.01)
    assert get("odele-friction")(Re=11_700 * 4 / 3, **HYDER) == pytest.approx(1.6, abs=0.05)


def test_the_two_readings_of_the_pitch_term_agree_when_the_gap_diameter_is_the_pins():
    groups = {"Re": 1000, "Pr": 2, "H_over_D": 1, "ST_over_D": 2, "SL_over_D": 3}
    expected = 0.039 * 2**-0.19 * 1000**0.837 * 2**0.557
    assert (get("odele")(**groups), get("rasouli")(**groups)) == pytest.approx((expected, expected))
    with pytest.warns(RangeWarning, match="Re"):
        get("odele")(**groups | {"Re": 28_000})


def test_zukauskas_matches_ht():
    expected = ht.Nu_Zukauskas_Bejan(2e4, 0.75, tube_rows=50, pitch_parallel=0.52 / 0.3, pitch_normal=2.0)
    assert get("zukauskas")(Re=2e4, Pr=0.75, **HYDER) == pytest.approx(expected)


def test_external_convection_matches_ht():
    assert get("churchill-chu")(Ra=7e8, Pr=0.7) == pytest.approx(ht.Nu_vertical_plate_Churchill(0.7, 1e9))
    assert get("churchill-bernstein")(Re=1e6, Pr=0.7) == pytest.approx(
        ht.Nu_cylinder_Churchill_Bernstein(1e6, 0.7)
    )
    assert get("flat-plate")(Re=[1e4, 1e6], Pr=1) == pytest.approx([66.4, 0.037 * 1e6**0.8 - 871], rel=1e-3)


@pytest.mark.parametrize("part", ["run", "branch"])
@pytest.mark.parametrize(("kind", "theirs"), [("dividing", "diverging"), ("combining", "converging")])
@pytest.mark.parametrize("area_ratio", [0.1, 0.38, 0.5, 1.0])
def test_tees_match_fluids(part, kind, theirs, area_ratio):
    shares = [0.05, 0.3, 0.6, 1.0]
    oracle = getattr(fittings, f"K_{part}_{theirs}_Crane")
    expected = [oracle(1.0, np.sqrt(area_ratio), 1 - share, share) for share in shares]
    assert get(f"crane-{kind}-{part}")(flow_ratio=shares, area_ratio=area_ratio) == pytest.approx(expected)
