from pathlib import Path
from typing import Annotated, Literal

import pytest
from pydantic import Field, ValidationError

from rxpost.errors import InputError
from rxpost.inputs.spec import FilePath, Spec, validate
from rxpost.inputs.units import Count, Length


class Round(Spec):
    kind: Literal["round"]
    diameter: Length


class Square(Spec):
    kind: Literal["square"]


class Part(Spec):
    shape: Annotated[Round | Square, Field(discriminator="kind")]
    copies: Count = 1
    gaps: tuple[Length, ...] = ()
    table: FilePath | None = None


ROUND = {"kind": "round", "diameter": "500 µm"}


def test_a_block_is_in_si_and_frozen():
    part = validate(Part, {"shape": ROUND})
    assert part.shape.diameter == 5e-4
    with pytest.raises(ValidationError, match="frozen"):
        part.copies = 2


def test_a_path_is_relative_to_the_file_that_names_it(tmp_path):
    (folder := tmp_path / "essais d'été").mkdir()
    (folder / "a.csv").touch()
    part = validate(Part, {"shape": ROUND, "table": "a.csv"}, folder / "study.yaml")
    assert part.table == folder / "a.csv"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shape": {"kind": "round", "diamter": 1}}, "shape.diamter: unknown key. Did you mean 'diameter'?"),
        ({"shape": {"kind": "round"}}, "shape.diameter: is missing. Add it."),
        ({"shape": {"kind": "rund"}}, "shape: 'rund' is not known. Did you mean 'round'?"),
        ({"shape": {"diameter": 1}}, "shape: needs the key 'kind'."),
        ({"shape": "round"}, "shape: must be a block of `key: value` lines"),
        ({"shape": ROUND | {"diameter": "-1 mm"}}, "shape.diameter: must be greater than 0"),
        ({"gaps": ["1 mm", "1 kg"]}, "gaps.1: 'kg' has the wrong dimension."),
        ({"copies": True}, "copies: True is not a number."),
        ({"copies": 2.5}, "copies: must be a valid integer"),
        ({"table": "absent.csv"}, "table: "),
    ],
)
def test_a_message_names_the_file_the_case_and_the_key(changes, message):
    with pytest.raises(InputError) as refusal:
        validate(Part, {"shape": ROUND} | changes, Path("study.yaml"), where="case a")
    assert str(refusal.value).startswith(f"study.yaml, case a: {message}")
    assert "\n" not in str(refusal.value)
