import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.inputs.units import to_si


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        (8.5e6, "Pa", 8.5e6),
        ("8.5e6", "Pa", 8.5e6),
        ("8.5MPa", "Pa", 8.5e6),
        ("85\N{NO-BREAK SPACE}bar", "Pa", 8.5e6),
        ("550 °C", "K", 823.15),
        ("550 ℃", "K", 823.15),
        ("550 º C", "K", 823.15),
        ("550 deg C", "K", 823.15),
        ("−40 °F", "K", 233.15),
        ("300 \N{MICRO SIGN}m", "m", 3e-4),
        ("300 \N{GREEK SMALL LETTER MU}m", "m", 3e-4),
        ("300 um", "m", 3e-4),
        ("100 W/m²", "W/m^2", 100),
        ("100 kW/m2", "W/m^2", 1e5),
        ("100 W/cm^2", "W/m^2", 1e6),
        ("1 MW·m⁻²", "W/m^2", 1e6),
        ("8.8 W/m²K", "W/m^2/K", 8.8),
        ("8.8 W/(m2 °C)", "W/m^2/K", 8.8),
        ("20 W/mK", "W/m/K", 20),
        ("20 W/m-K", "W/m/K", 20),
        ("3.6 kg/h", "kg/s", 1e-3),
        ("5 %", "", 0.05),
    ],
)
def test_quantities_as_people_type_them(typed, unit, expected):
    assert to_si(typed, unit) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "unit", "message"),
    [
        ("8,5 MPa", "Pa", "ambiguous"),
        ("1 000 Pa", "Pa", "ambiguous"),
        ("1.000.000", "Pa", "ambiguous"),
        ("550 C", "K", "write Celsius as degC"),
        ("5 kg", "m", "wrong dimension"),
        ("5 barg", "Pa", "not a known unit"),
        ("1 m**9**9**9", "m", "not a known unit"),
        ("2 * 3 m", "m", "not a known unit"),
        ("1e999", "m", "not a finite number"),
        (float("nan"), "m", "not a finite number"),
        (True, "m", "not a quantity"),
        (None, "m", "has no value"),
    ],
)
def test_refusals(typed, unit, message):
    with pytest.raises(ValueError, match=message):
        to_si(typed, unit)


def test_a_power_of_ten_in_superscript_is_not_read_as_digits():
    with pytest.raises(ValueError, match="superscript"):
        to_si("10⁶ Pa", "Pa")


@given(st.integers(1, 10**9))
def test_one_length_in_any_unit_is_one_number(microns):
    assert to_si(f"{microns} µm", "m") == to_si(f"{microns / 1e3} mm", "m") == microns / 1e6


@given(st.text("0123456789 .,e-+^*/()²°µmkKWPa%", max_size=12))
def test_any_text_gives_a_finite_number_or_a_message(text):
    try:
        assert abs(to_si(f"1{text}", "m")) < float("inf")
    except ValueError as error:
        assert "Write" in str(error) or "Use" in str(error)
