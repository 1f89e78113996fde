"""Checks designs against the operating limits."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rxpost.correlations.record import Array
from rxpost.models.platefin.spec import OperatingLimits


class _Limit(NamedTuple):
    column: str
    wording: str
    unit: str
    per_unit: float = 1.0


_LIMITS = {
    "min_flux": _Limit("flux_W_m2", "the incident flux", " kW/m²", 1e3),
    "max_flux": _Limit("flux_W_m2", "the incident flux", " kW/m²", 1e3),
    "max_velocity": _Limit("velocity_max_m_s", "the highest velocity", " m/s"),
    "max_surface_temperature": _Limit("T_surface_max_K", "the peak surface temperature", " K"),
    "max_temperature_difference": _Limit("dT_front_to_back_K", "the difference from front to back", " K"),
    "min_reynolds": _Limit("Re_min", "the lowest Reynolds number", ""),
    "max_pressure_drop": _Limit("dp_Pa", "the pressure drop", " kPa", 1e3),
}


def excesses(limits: OperatingLimits, results: Mapping[str, ArrayLike]) -> dict[str, Array]:
    """Return, for each limit in force, by what fraction of it the designs pass it; zero if they keep it."""
    return {
        name: np.maximum(
            (np.asarray(results[_LIMITS[name].column]) - bound)
            / (bound or 1.0)
            * (-1 if name.startswith("min") else 1),
            0,
        )
        for name, bound in limits
        if bound is not None
    }


def broken_in_words(limits: OperatingLimits, design: Mapping[str, Any]) -> list[str]:
    """Return a sentence for each limit that one design breaks."""
    sentences = []
    for name, excess in excesses(limits, design).items():
        if excess > 0:
            column, wording, unit, per_unit = _LIMITS[name]
            sentences.append(
                f"Infeasible: {wording} is {design[column] / per_unit:.5g}{unit}, but "
                f"operating_limits.{name} is {getattr(limits, name) / per_unit:.5g}{unit}."
            )
    return sentences
