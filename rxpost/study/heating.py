"""The flux on the heated surface: uniform, a Gaussian spot or a map."""

from __future__ import annotations

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Discriminator, Field, Tag

from rxpost.inputs.fluxmap import FluxFile
from rxpost.inputs.spec import Spec
from rxpost.inputs.units import HeatFlux, Length, Position

Array = NDArray[np.float64]
Uniform = Annotated[HeatFlux, Field(gt=0)]


class Gaussian(Spec):
    """peak·exp(−r²/2σ²) about `centre` (x, y); by default the middle of the heated surface."""

    peak: Uniform
    sigma: Length
    centre: tuple[Position, Position] | None = None


def _kind(value: Any) -> str:
    if isinstance(value, dict):
        return "spot" if value.keys() & Gaussian.model_fields else "map"
    return "spot" if isinstance(value, Gaussian) else "map" if isinstance(value, FluxFile) else "uniform"


Heating = Annotated[
    Annotated[Uniform, Tag("uniform")] | Annotated[Gaussian, Tag("spot")] | Annotated[FluxFile, Tag("map")],
    Discriminator(_kind),
]


def flux_on_faces(
    heating: float | Gaussian | FluxFile, low: Array, high: Array, area: float, *, strip: bool
) -> Array:
    """The flux, W/m², on faces whose (x, y) boxes run from `low` to `high`; a map covers them all.

    On a `strip` the flux varies along x only: a spot is cut through its centre and a map's rows are averaged.
    """
    if isinstance(heating, float):
        return np.full(len(low), heating)
    first, last = low.min(axis=0), high.max(axis=0)
    if isinstance(heating, Gaussian):
        offset = (low + high) / 2 - (heating.centre or (first + last) / 2)
        distance = np.abs(offset[:, 0]) if strip else np.hypot(*offset.T)
        return np.asarray(heating.peak * np.exp(-0.5 * (distance / heating.sigma) ** 2))
    values = heating.load(area)[::-1].T  # by rising x, then rising y
    if strip:
        values = values.mean(axis=1, keepdims=True)
    # Means over each face's box, so that a map finer than the mesh keeps its power.
    # A side wall's box is a line, and so is a whole wedge's.
    a, b = ((corner - first) / np.maximum(last - first, 1e-12) for corner in (low, high))
    a, b = (a - 1e-5).clip(0, 1), (b + 1e-5).clip(0, 1)
    total = sum(
        sx * sy * _integral(values, x[:, 0], y[:, 1])
        for sx, x in ((-1, a), (1, b))
        for sy, y in ((-1, a), (1, b))
    )
    return np.asarray((total / (b - a).prod(axis=1)).clip(values.min(), values.max()))


def _integral(values: Array, x: Array, y: Array) -> Array:
    """∫∫ of a map on the unit square from the origin to (x, y), which is bilinear within each cell."""
    sums = np.pad(values.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0))) / values.size
    (i, s), (j, t) = (
        (cell := (u * n).astype(int).clip(0, n - 1), u * n - cell)
        for u, n in zip((x, y), values.shape, strict=True)
    )
    return np.asarray(
        (1 - s) * ((1 - t) * sums[i, j] + t * sums[i, j + 1])
        + s * ((1 - t) * sums[i + 1, j] + t * sums[i + 1, j + 1])
    )
