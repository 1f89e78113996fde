import pytest
from hypothesis import given
from hypothesis import strategies as st

from rxpost.errors import InputError
from rxpost.inputs.text import read_text

TEXT = "inlet: 550 °C\ndepth: 500 µm\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_endings(tmp_path, encoding, ending):
    (path := tmp_path / "a.txt").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(path, 1000) == TEXT


@given(
    st.text(st.characters(categories=["L", "N", "P", "S"])), st.sampled_from(["utf-8", "utf-16", "utf-32"])
)
def test_any_script_comes_back(tmp_path_factory, text, encoding):
    (path := tmp_path_factory.getbasetemp() / "script.txt").write_bytes(f"a{text}".encode(encoding))
    assert read_text(path, 10_000) == f"a{text}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT.encode() + b"outlet: 700 \xb0C\n", "line 3: a character is not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "is not text"),
        (b"a" * 1001, "larger than the limit"),
    ],
)
def test_refusals(tmp_path, content, message):
    (path := tmp_path / "a.txt").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_text(path, 1000)


@pytest.mark.parametrize("name", ["absent.txt", "."])
def test_what_is_not_a_file(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path / name, 1000)
