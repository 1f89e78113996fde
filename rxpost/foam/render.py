"""OpenFOAM dictionaries from the templates. Only numbers and rxpost's own words ever enter them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from rxpost.files import shipped, write_text


def _numbers(values: Iterable[float]) -> str:
    return "(" + " ".join(repr(float(value)) for value in values) + ")"


def _field(values: Any) -> str:
    if values.ndim == 2:
        vectors = " ".join(f"({x:.9g} {y:.9g} {z:.9g})" for x, y, z in values.tolist())
        return f"nonuniform List<vector> {len(values)}({vectors})"
    if values.min() == values.max():
        return f"uniform {float(values[0])!r}"
    return f"nonuniform List<scalar> {len(values)}({' '.join(f'{x:.12g}' for x in values.tolist())})"


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates") / "openfoam"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"numbers": _numbers, "field": _field}
    return templates


def render(template: str, target: Path, **values: Any) -> None:
    """Write one dictionary or field."""
    write_text(target, _templates().get_template(template).render(object=target.name, **values))
