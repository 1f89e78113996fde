import json
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.errors import InputError
from rxpost.inputs.yamlfile import MAX_BYTES, read_yaml

ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]\n" for i in range(1, 12))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("yaml") / "study.yaml"

    def run(text):
        path.write_bytes(text.encode())
        return read_yaml(path)

    return run


def test_scalars_mean_what_they_look_like(read):
    found = read("values: [8.5e6, 1e3, 010, no, 12:30, 2024-01-02, '5', true, ~, 550 °C]")["values"]
    assert found == [8.5e6, 1000.0, 10, "no", "12:30", "2024-01-02", "5", True, None, "550 °C"]


def test_a_list_may_do_without_spaces(read):
    assert read("a: [1,2,3]\nb: [1 mm,2 mm]") == {"a": [1, 2, 3], "b": ["1 mm", "2 mm"]}


def test_a_file_saved_on_windows(read):
    text = "\ufeffformat_version: 1\r\noperating:\r\n\xa0 heat_flux: 100 W/m²\r\n"
    assert read(text) == {"operating": {"heat_flux": "100 W/m²"}}


def test_a_merged_block_may_be_overridden(read):
    assert read("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"] == {"x": 1, "y": 3}


def test_a_python_tag_builds_no_object(read):
    assert read("a: !!python/object/apply:os.getcwd []") == {"a": []}


@given(
    st.recursive(
        st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(10**9), 10**9) | st.text("ab1 .:#°"),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text("abc"), inner, max_size=3),
        max_leaves=8,
    )
)
def test_json_is_read_unchanged(read, value):
    assert read(json.dumps({"key": value})) == {"key": value}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "line 3: the key 'a' is given twice"),
        ("a: {b: 1, b: 1}", "line 1: the key 'b' is given twice"),
        ("depth: [1,5 mm]", "'1,5 mm' is ambiguous"),
        ("ratio: [1,5, 2,25]", "'1,5' is ambiguous"),
        ("a:\n\tb: 1", "line 2: is not valid YAML"),
        ("a: 1\n---\nb: 2", "line 2: is not valid YAML"),
        ("[a]: 1", "a key must be a word"),
        ("# nothing", "holds no `key: value` lines"),
        ("format_version: 2", "Upgrade rxpost"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        pytest.param("a: " + "x" * MAX_BYTES, "larger than the limit of 1 MB", id="size"),
        pytest.param("a: " + "[" * 400_000, "nested more than 20 levels", id="nesting"),
        pytest.param(ALIASES, "expands past", id="aliases"),
        pytest.param("a: &a [*a]", "expands past", id="cycle"),
    ],
)
def test_limits_are_refused_quickly(read, text, message):
    start = time.process_time()
    with pytest.raises(InputError, match=message):
        read(text)
    assert time.process_time() - start < 2
