"""The base of every input block, and validation errors in words."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from rxpost.errors import InputError

_MAX_PROBLEMS = 4


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the closest of `choices`, or lists them all."""
    choices = list(choices)
    close = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean '{close[0]}'?" if close else f"Choose from: {', '.join(choices)}."


class Spec(BaseModel):
    """A frozen block of SI inputs that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known and key not in cls.model_fields:
                    context = {"key": str(key), "hint": nearest(str(key), known)}
                    raise PydanticCustomError("unknown_key", "unknown key. {hint}", context)
        return data


def _beside_source(path: Path, info: ValidationInfo) -> Path:
    source = (info.context or {}).get("source")
    found = ((Path(source).parent if source else Path()) / path.expanduser()).resolve()
    if not found.exists():
        raise ValueError(f"{found} does not exist. Paths are relative to the file that names them")
    return found


FilePath = Annotated[Path, AfterValidator(_beside_source)]


def _key(error: ErrorDetails, data: Any) -> str:
    """The dotted key as the user typed it; pydantic's location also holds the names of union members."""
    parts = []
    for index, part in enumerate(error["loc"]):
        children = dict(enumerate(data)) if isinstance(data, list) else data
        if isinstance(children, dict) and part in children:
            data = children[part]
        elif not (error["type"] == "missing" and index == len(error["loc"]) - 1):
            continue
        parts.append(str(part))
    if error["type"] == "unknown_key":
        parts.append(error["ctx"]["key"])
    return ".".join(parts)


def _problem(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "missing":
        return "is missing. Add it."
    if kind == "union_tag_not_found":
        return f"needs the key {context['discriminator']}. Add it."
    if kind == "union_tag_invalid":
        choices = context["expected_tags"].replace("'", "").split(", ")
        return f"'{context['tag']}' is not known. {nearest(context['tag'], choices)}"
    if kind in ("model_type", "model_attributes_type", "dict_type"):
        return f"must be a block of `key: value` lines, not {error['input']!r:.60}."
    if kind in ("value_error", "unknown_key"):
        text = error["msg"].removeprefix("Value error, ")
        return text if text.endswith((".", "?")) else f"{text}."
    return f"{error['msg'].replace('Input should', 'must')}, not {error['input']!r:.60}."


SpecT = TypeVar("SpecT", bound=BaseModel)


def validate(cls: type[SpecT], data: Any, source: Path | None = None, *, where: str = "") -> SpecT:
    """Build `cls` from `data`, or raise InputError naming `source`, `where` (a case, say) and the key."""
    try:
        return cls.model_validate(data, context={"source": source})
    except ValidationError as failure:
        problems: dict[str, str] = {}
        # Of a union's complaints about one key, those in our own words are the helpful ones.
        for error in sorted(failure.errors(), key=lambda e: e["type"] not in ("unknown_key", "value_error")):
            problems.setdefault(_key(error, data), _problem(error))
        keys = [key for key in problems if not any(other.startswith(f"{key}.") for other in problems)]
        text = " ".join(f"{key}: {problems[key]}".removeprefix(": ") for key in keys[:_MAX_PROBLEMS])
        place = ", ".join(str(part) for part in (source, where) if part)
        raise InputError(f"{place}: {text}".removeprefix(": ")) from failure
