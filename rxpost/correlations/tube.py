"""Single-phase flow in round tubes: rough walls, liquids, and the shell side of a bundle."""

import numpy as np

from rxpost.correlations.duct import friction_petukhov, nusselt_gnielinski
from rxpost.correlations.registry import Array, correlation

TUBE = ("tube",)
_PETUKHOV = "Petukhov, Advances in Heat Transfer 6 (1970) 503"


@correlation(
    "colebrook",
    "f_darcy",
    families=TUBE,
    valid={"Re": (3000.0, 1e8), "relative_roughness": (0.0, 0.05)},
    source="Colebrook, J. Inst. Civil Engineers 11 (1939) 133",
)
def friction_colebrook(Re: Array, relative_roughness: Array) -> Array:
    """Turbulent flow along a rough wall: 1/√f = -2 log10(e/3.7d + 2.51/(Re √f))."""
    x = -1.8 * np.log10((relative_roughness / 3.7) ** 1.11 + 6.9 / Re)  # Haaland's estimate
    for _ in range(2):  # Newton's method
        inner = relative_roughness / 3.7 + 2.51 * x / Re
        x = x - (x + 2 * np.log10(inner)) / (1 + 2 / np.log(10) * 2.51 / (Re * inner))
    return np.asarray(x**-2.0)


@correlation(
    "petukhov-nusselt",
    "Nu",
    families=TUBE,
    valid={"Re": (1e4, 5e6), "Pr": (0.5, 2000.0)},
    source=_PETUKHOV,
    uncertainty=0.10,
)
def nusselt_petukhov(Re: Array, Pr: Array, *, a: float = 1.07, b: float = 12.7) -> Array:
    """Fully turbulent flow: Nu = (f/8) Re Pr / (a + b (f/8)^0.5 (Pr^(2/3) - 1))."""
    eighth = friction_petukhov(Re) / 8
    return np.asarray(eighth * Re * Pr / (a + b * np.sqrt(eighth) * (Pr ** (2 / 3) - 1)))


@correlation(
    "gnielinski-petukhov",
    "Nu",
    families=TUBE,
    valid={"Re": (3000.0, 5e6), "Pr": (0.5, 2000.0)},
    source=f"Gnielinski 1976 and {_PETUKHOV}, combined as in Zheng 2023",
    uncertainty=0.10,
)
def nusselt_water(Re: Array, Pr: Array) -> Array:
    """Gnielinski below Re = 1e5 and Petukhov above, joined over ±5 % so that solvers meet no step."""
    weight = np.clip((Re - 0.95e5) / 1e4, 0, 1)
    return np.asarray((1 - weight) * nusselt_gnielinski(Re, Pr) + weight * nusselt_petukhov(Re, Pr))


@correlation(
    "gnielinski-short",
    "Nu",
    families=TUBE,
    valid={"Re": (3000.0, 1e6), "Pr": (1.5, 500.0)},
    source="Gnielinski, Int. Chem. Eng. 16 (1976) 359",
)
def nusselt_gnielinski_short(Re: Array, Pr: Array, *, c: float = 0.012, m: float = 0.87) -> Array:
    """Turbulent flow of a liquid: Nu = c (Re^m - 280) Pr^0.4."""
    return c * (Re**m - 280) * Pr**0.4


@correlation("shell-side", "Nu", families=("shell",), valid={}, source="Zheng 2023, Eq. 7.4")
def nusselt_shell(Re: Array, Pr: Array, *, c: float = 0.273, m: float = 0.635) -> Array:
    """Cross flow over an ideal bundle, on the tubes' outer diameter: Nu = c Re^m Pr^0.34."""
    return c * Re**m * Pr**0.34
