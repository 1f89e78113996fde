import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.errors import InputError
from rxpost.inputs.sampling import Sample
from rxpost.inputs.spec import validate
from rxpost.inputs.units import to_si


def draw(span, **keys):
    return [case["x"] for case in validate(Sample, {"count": 8, "ranges": {"x": span}, **keys}).draw()]


@given(st.sampled_from(["latin-hypercube", "sobol"]), st.integers(0, 1000))
def test_each_eighth_of_a_range_gets_one_case(method, seed):
    assert sorted(draw([0.0, 8.0], method=method, seed=seed)) == pytest.approx(
        [i + 0.5 for i in range(8)], abs=0.5
    )


def test_a_log_scale_fills_each_decade():
    values = sorted(draw({"low": 1.0, "high": 1e8, "scale": "log"}))
    assert all(10**i <= value <= 10 ** (i + 1) for i, value in enumerate(values))


def test_the_seed_alone_decides():
    assert draw([0.0, 1.0], seed=3) == draw([0.0, 1.0], seed=3) != draw([0.0, 1.0], seed=4)


def test_a_longer_sobol_sample_keeps_the_earlier_cases():
    assert draw([0.0, 1.0], method="sobol", count=12)[:8] == draw([0.0, 1.0], method="sobol")


def test_whole_numbers_reach_both_ends():
    assert sorted(draw([3, 10])) == list(range(3, 11))


def test_the_ends_may_differ_in_unit():
    kelvin = sorted(to_si(value, "K") for value in draw(["500 °C", "853.15 K"]))
    assert kelvin == pytest.approx([778.15 + 10 * i for i in range(8)], abs=5)


def test_both_ends_may_be_typed_loosely():
    assert draw(["10 kW/m2", "9 W/cm²"]) == draw(["10 kW/m2", "90 kW/m2"])
    assert draw(["0 °C", "212 °F"]) == draw(["0 °C", "100 °C"])


def test_a_narrow_range_keeps_its_cases_apart_and_inside():
    values = draw([8_500_001.0, 8_500_009.0])
    assert len(set(values)) == 8
    assert all(8_500_001 <= value <= 8_500_009 for value in values)


@pytest.mark.parametrize(
    ("span", "message"),
    [
        ([2, 1], "low end must be below"),
        ([1, 2, 3], "two ends"),
        ({"low": 0, "high": 1, "scale": "log"}, "above zero"),
        (["1 mm", 2], "only one end has a unit"),
        (["1 mm", "2 kg"], "wrong dimension"),
        (["U", "Z"], "not a number"),
        (["0,5 mm", "1,5 mm"], "ambiguous"),
    ],
)
def test_refusals(span, message):
    with pytest.raises(InputError, match=rf"ranges\.x: .*{message}"):
        draw(span)
