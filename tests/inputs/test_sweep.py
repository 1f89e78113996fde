import re
import time
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from rxpost.errors import InputError
from rxpost.files import FORMULA_STARTS
from rxpost.inputs.sweep import expand, override, slug

BASE = {"geometry": {"width": "1 mm", "depth": "2 mm"}}


def names(**keys):
    return [variant.name for variant in expand(BASE | keys, Path("study.yaml"))]


def test_cases_sweep_and_sample_multiply():
    plan = {
        "cases": [{"name": "plain"}, {"name": "deep", "geometry": {"depth": "4 mm"}}],
        "sweep": {"geometry.width": ["1 mm", "3 mm"]},
        "sample": {"count": 2, "ranges": {"flow": [1.0, 2.0]}},
    }
    variants = expand(BASE | plan)
    assert len(variants) == 8
    assert (variants[-1].name, variants[-1].label) == ("deep_width-3mm_sample-002", "deep")
    assert variants[-1].data["geometry"] == {"width": "3 mm", "depth": "4 mm"}
    assert variants[0].data["geometry"] == {"width": "1 mm", "depth": "2 mm"}


def test_a_new_value_renames_no_case():
    assert names() == ["base"]
    assert names(sweep={"geometry.width": [1, 3]}) == names(sweep={"geometry": {"width": [1, 2, 3]}})[::2]


def test_none_removes_a_key_and_the_original_stays():
    assert override(BASE, {"geometry.width": None, "a.b": 1}) == {
        "geometry": {"depth": "2 mm"},
        "a": {"b": 1},
    }
    assert BASE == {"geometry": {"width": "1 mm", "depth": "2 mm"}}


@given(st.text(max_size=150))
@example("../../other")
@example("..")
@example("=SUM(A1)")
@example("-rf $(date); #include")
@example("x" * 300)
def test_a_name_is_harmless_in_a_path_a_shell_and_a_spreadsheet(text):
    name = slug(text)
    assert re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9._-]{0,99}", name)
    assert ".." not in name and not name.startswith(FORMULA_STARTS)


def test_names_stay_readable_and_apart():
    assert slug("Düse 500 µm, 550 °C") == "Duse-500-um-550-degC"
    assert len({slug(text) for text in ("узкий", "широкий", "x" * 200, "x" * 201)}) == 4


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sweep": {"a": [1, 1]}}, "two cases would be called 'a-1'"),
        ({"cases": {"Wide": {}, "wide": {}}}, "two cases would be called 'wide'"),
        ({"cases": [{"name": "a"}, {"name": "a"}]}, "'a' is given twice"),
        ({"cases": [{"a": 1}]}, "each have a `name`"),
        ({"cases": {"one": {"a": 1}}, "sweep": {"a": [2]}}, "a is set by two"),
        ({"sweep": {"a": []}}, "sweep.a: .*at least 1"),
        ({"sweep": {"a": 1}}, "sweep.a: must be a valid list"),
        ({"cases": "absent.csv"}, "absent.csv: cannot be read"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=f"study.yaml: .*{message}"):
        names(**keys)


def test_too_many_cases_are_refused_before_any_is_made():
    start = time.process_time()
    with pytest.raises(InputError, match="1000000000000 cases, more than the limit of 5000"):
        names(sweep={key: list(range(100)) for key in "abcdef"})
    assert time.process_time() - start < 1
