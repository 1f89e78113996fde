"""Liquid metals in uniformly heated round tubes, as quoted by Zheng 2023. Pe = Re Pr."""

import numpy as np

from rxpost.correlations.registry import Array, correlation
from rxpost.correlations.tube import TUBE

_METAL = (0.0, 0.1)  # Pr


@correlation(
    "skupinski",
    "Nu",
    families=TUBE,
    valid={"Re": (3.6e3, 9.05e5), "Pr": (0.003, 0.05)},
    source="Skupinski, Tortel and Vautrey 1965",
)
def nusselt_skupinski(Re: Array, Pr: Array, *, a: float = 4.82, c: float = 0.0185, m: float = 0.827) -> Array:
    """Nu = a + c Pe^m."""
    return a + c * (Re * Pr) ** m


@correlation(
    "lyon-martinelli", "Nu", families=TUBE, valid={"Re": (1e4, 5e6), "Pr": _METAL}, source="Lyon 1951"
)
def nusselt_lyon(Re: Array, Pr: Array, *, a: float = 7.0, c: float = 0.025, m: float = 0.8) -> Array:
    """Nu = a + c (Pe / Pr_t)^m, with a turbulent Prandtl number of 0.85."""
    return a + c * (Re * Pr / 0.85) ** m


@correlation(
    "lubarsky-kaufman",
    "Nu",
    families=TUBE,
    valid={"Pe": (0.0, 200.0), "Pr": _METAL},
    source="Lubarsky and Kaufman 1955",
)
def nusselt_lubarsky_kaufman(Re: Array, Pr: Array, *, c: float = 0.625, m: float = 0.4) -> Array:
    """Nu = c Pe^m."""
    return c * (Re * Pr) ** m


@correlation(
    "cheng-tak",
    "Nu",
    families=TUBE,
    valid={"Pe": (2000.0, np.inf), "Pr": _METAL},
    source="Cheng and Tak 2006",
)
def nusselt_cheng_tak(Re: Array, Pr: Array, *, a: float = 3.6, c: float = 0.018, m: float = 0.8) -> Array:
    """Nu = a + c Pe^m."""
    return a + c * (Re * Pr) ** m
