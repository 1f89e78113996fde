"""A solution's discretisation error, from the solutions on the coarser meshes that started it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from rxpost.geometry.grading import RATIO

COLUMNS = {"mesh_error_dp": "dp_Pa", "mesh_error_h": "h_W_m2K"}
_SAFETY_FACTOR = 1.25  # Roache's, as in the GCI
# The schemes are of second order. Sharp corners and the upwinded turbulence can lower that to first.
_LOWEST_ORDER, _HIGHEST_ORDER = 1.0, 2.0


def error_band(values: Sequence[float]) -> float:
    """The error of the first of `values`, as a fraction of it. The others are from ever coarser meshes."""
    if len(values) < 2:
        return math.nan
    change, order = values[1] - values[0], _LOWEST_ORDER
    if len(values) > 2:
        before = values[2] - values[1]
        # Errors of opposite sign can cancel, so a change that shrinks faster than the schemes allow is luck.
        order = math.log(max(abs(before), 1e-300) / max(abs(change), 1e-300), RATIO)
        change = max(abs(change), abs(before) / RATIO ** (2 * _HIGHEST_ORDER))
    order = min(max(order, _LOWEST_ORDER), _HIGHEST_ORDER)
    return float(_SAFETY_FACTOR * abs(change / values[0]) / (RATIO**order - 1))


def mesh_errors(summaries: Sequence[Mapping[str, float]], tolerance: float) -> dict[str, float]:
    """The columns for the first of the summaries. Iterations stop at `tolerance`, so no less is known."""
    bands = {column: error_band([row[name] for row in summaries]) for column, name in COLUMNS.items()}
    return {column: band if math.isnan(band) else max(band, tolerance) for column, band in bands.items()}
