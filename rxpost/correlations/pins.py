"""Staggered arrays of round pins between two plates.

Re and Nu use the velocity in the narrowest gap and each record's own length scale. The ratios
are always to the pin diameter. Friction is per row: Δp = f · rows · ρV²/2.
"""

import numpy as np

from rxpost.correlations.registry import Array, Scales, correlation

PINS = ("pins",)
PIN_DIAMETER: Scales = ("pin-diameter", "minimum-gap")
GAP_DIAMETER: Scales = ("pin-gap-hydraulic-diameter", "minimum-gap")

_ODELE = "Odele, MS thesis, University of California, Davis, 2021"
_RASOULI_RANGE = {"Re": (40.0, 2300.0), "Pr": (1.9, 12.1)}


def gap_diameter(H_over_D: Array, ST_over_D: Array | float) -> Array:
    """Hydraulic diameter of the gap between two pins of a row, in pin diameters."""
    return 2 * H_over_D * (ST_over_D - 1) / (H_over_D + ST_over_D - 1)


@correlation(
    "rasouli",
    "Nu",
    families=PINS,
    valid=_RASOULI_RANGE,
    source=f"Rasouli et al. 2018, as Eq. 2.10 of {_ODELE}",
    scales=GAP_DIAMETER,
)
def nusselt_rasouli(
    Re: Array,
    Pr: Array,
    SL_over_D: Array,
    *,
    c: float = 0.039,
    a: float = -0.19,
    m: float = 0.837,
    n: float = 0.557,
) -> Array:
    """Nu = c ((S_L - D)/D)^a Re^m Pr^n."""
    return c * (SL_over_D - 1) ** a * Re**m * Pr**n


@correlation(
    "odele",
    "Nu",
    families=PINS,
    valid=_RASOULI_RANGE,
    source=f"Rasouli et al. 2018, as computed in {_ODELE}",
    scales=GAP_DIAMETER,
)
def nusselt_odele(
    Re: Array,
    Pr: Array,
    H_over_D: Array,
    ST_over_D: Array,
    SL_over_D: Array,
    *,
    c: float = 0.039,
    a: float = -0.19,
    m: float = 0.837,
    n: float = 0.557,
) -> Array:
    """As `rasouli`, with the gap's hydraulic diameter in place of D. It has a pole where that is S_L."""
    return nusselt_rasouli(Re, Pr, SL_over_D / gap_diameter(H_over_D, ST_over_D), c=c, a=a, m=m, n=n)


@correlation(
    "zukauskas",
    "Nu",
    families=PINS,
    valid={"Re": (1e3, 2e5), "Pr": (0.7, 500.0)},
    source="Zukauskas, Advances in Heat Transfer 8 (1972) 93",
    scales=PIN_DIAMETER,
)
def nusselt_zukauskas(
    Re: Array,
    Pr: Array,
    ST_over_D: Array,
    SL_over_D: Array,
    *,
    c: float = 0.35,
    m: float = 0.6,
    n: float = 0.36,
) -> Array:
    """A deep staggered bank of long tubes: Nu = c (S_T/S_L)^0.2 Re^m Pr^n, with S_T/S_L capped at 2."""
    return np.asarray(c * np.minimum(ST_over_D / SL_over_D, 2) ** 0.2 * Re**m * Pr**n)


@correlation(
    "odele-friction",
    "f_darcy",
    families=PINS,
    valid={},  # the source states none
    source=f"Rasouli (unpublished), as Eq. 2.13 of {_ODELE}",
    scales=GAP_DIAMETER,
)
def friction_odele(
    Re: Array, H_over_D: Array, ST_over_D: Array, SL_over_D: Array, *, c: float = 9.2, m: float = -0.15
) -> Array:
    """f = c (H/D)^-0.43 ((S_T - D)/D)^0.07 ((S_L - D)/D)^0.07 Re^m."""
    return c * H_over_D**-0.43 * ((ST_over_D - 1) * (SL_over_D - 1)) ** 0.07 * Re**m


@correlation(
    "hyder-friction",
    "f_darcy",
    families=PINS,
    valid={
        "Re": (5595.0, 23552.0),
        "H_over_D": (0.167, 2.0),
        "ST_over_D": (1.33, 2.33),
        "SL_over_D": (1.16, 2.02),
    },
    source="Hyder and Fronk 2018, Eq. 7 and Table 1",
    scales=PIN_DIAMETER,
    uncertainty=0.25,
)
def friction_hyder(
    Re: Array, H_over_D: Array, ST_over_D: Array, SL_over_D: Array, *, c: float = 0.0846, m: float = 0.219
) -> Array:
    """A fit to CFD: f = c (H/D)^-0.138 ((S_T - D)/D)^-0.947 ((S_L - D)/D)^1.5 Re^m."""
    return c * H_over_D**-0.138 * (ST_over_D - 1) ** -0.947 * (SL_over_D - 1) ** 1.5 * Re**m
