import ht
import numpy as np
import pytest
from fluids import fittings

from rxpost.correlations import RangeWarning, get

HYDER = {"H_over_D": 2.0, "ST_over_D": 2.0, "SL_over_D": 0.52 / 0.3}
METZGER = {"H_over_D": 1.0, "ST_over_D": 2.5, "SL_over_D": 2.5, "Pr": 0.71}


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


def test_metzger_on_his_own_array():
    assert get("metzger")(Re=[3e3, 1e4, 3e4], **METZGER) == pytest.approx([24.8, 56.9, 121], rel=4e-3)
    expected = [4 * 0.317 * 3e3**-0.132, 4 * 0.317 * 1e4**-0.132, 4 * 1.76 * 3e4**-0.318]
    assert get("metzger-friction")(Re=[3e3, 1e4, 3e4], **METZGER) == pytest.approx(expected)
    with pytest.warns(RangeWarning, match="Pr is 5"):
        get("metzger")(Re=1e4, **METZGER | {"Pr": 5})


def test_chyu_beside_metzger():
    groups = METZGER | {"Re": np.array([9e3, 2.1e4])}
    assert get("chyu")(**groups) == pytest.approx(0.320 * groups["Re"] ** 0.583 * 0.71**0.4)
    assert get("chyu-friction")(**groups) == pytest.approx(1.616 * groups["Re"] ** -0.187)
    below = 1 - get("chyu-friction")(**groups) / get("metzger-friction")(**groups)
    assert np.all((below > 0.15) & (below < 0.26))  # the two laboratories differ by 16 to 25 %


@pytest.mark.parametrize(("height", "across"), [(0.5, 2.0), (2.0, 4.0)])
def test_vanfossen_from_the_dimensions_of_his_arrays(height, across):
    """With D = 1, and a mass flux of 1 in the narrowest gap."""
    along = across * np.sqrt(3) / 2
    volume = height * (across * along - np.pi / 4)
    length = 4 * volume / (2 * volume / height + np.pi * height)
    mass_flux = (across - 1) * height / (volume / along)
    groups = {"H_over_D": height, "ST_over_D": across, "SL_over_D": along, "Pr": 0.71}
    own = np.array([301, 5e3, 59_000])
    record = get("vanfossen")
    assert record(Re=own / (length * mass_flux), **groups) * length == pytest.approx(0.153 * own**0.685)
    assert not record.in_range(Re=np.array([290, 61_000]) / (length * mass_flux), **groups).any()
    with pytest.warns(RangeWarning, match="Re_vanfossen is 61,000"):
        record(Re=61_000 / (length * mass_flux), **groups)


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
