"""Plate-fin surfaces, as collected by D'Souza, Montes, Romero and González-Aguilar (Tables A.2, A.3).

The tables give Colburn j and Fanning f; these functions return Nu and Darcy f. D is the hydraulic
diameter, L the flow length, and H, P and t the fin's height, pitch and thickness. Where a
correlation has two branches they are joined over ±5 % of Re, so that solvers meet no step.
"""

import numpy as np

from rxpost.correlations.duct import friction_petukhov, nusselt_gnielinski
from rxpost.correlations.registry import Array, correlation

_FINS = ("fins",)
_VIA = "as given by D'Souza et al."
_PLAIN = f"Diani et al. 2012, 2013 below Re 10,100 and Gnielinski 1976 above, {_VIA}"
_WAVY = f"Khoshvaght Aliabadi, Hormozi and Hosseini Rad 2014, {_VIA}"
_STRIP = f"Mochizuki, Yagi and Yang 1987, {_VIA}"
_LOUVRED = f"Deng, {_VIA}"
_PERFORATED = f"Shaeri, Yaghoubi and Jafarpur 2009 and Ibrahim et al. 2020, {_VIA}"
_PLAIN_RANGE = {"Re": (2700.0, 5e6), "Pr": (0.5, 2000.0)}


def _join(Re: Array, switch: float, below: Array, above: Array) -> Array:
    weight = np.clip((Re / switch - 0.95) / 0.1, 0, 1)
    return np.asarray(below + weight * (above - below))


def _from_colburn(j: Array, Re: Array, Pr: Array) -> Array:
    return j * Re * np.cbrt(Pr)


@correlation(
    "gnielinski-entrance",
    "Nu",
    families=("duct", "plate", "tube", "fins"),
    valid={"Re": (2300.0, 5e6), "Pr": (0.5, 2000.0)},
    source="Gnielinski, Int. Chem. Eng. 16 (1976) 359",
    uncertainty=0.10,
)
def nusselt_gnielinski_entrance(Re: Array, Pr: Array, L_over_D: Array) -> Array:
    """The mean over a duct's length: Gnielinski times 1 + (D/L)^(2/3).

    Table A.2 prints f/2 with the Darcy factor; the Darcy form is f/8.
    """
    return nusselt_gnielinski(Re, Pr) * (1 + L_over_D ** (-2 / 3))


@correlation("plain-fin", "Nu", families=_FINS, valid=_PLAIN_RANGE, source=_PLAIN, uncertainty=0.10)
def nusselt_plain(Re: Array, Pr: Array, t_over_H: Array, P_over_H: Array, L_over_D: Array) -> Array:
    """Plain rectangular fins."""
    j = 0.609 * t_over_H**-0.011 * P_over_H**-0.071 * L_over_D**-0.298 * Re**-0.493
    turbulent = nusselt_gnielinski_entrance(np.maximum(Re, 2300), Pr, L_over_D)
    return _join(Re, 10100, _from_colburn(j, Re, Pr), turbulent)


@correlation("plain-fin-friction", "f_darcy", families=_FINS, valid=_PLAIN_RANGE, source=_PLAIN)
def friction_plain(Re: Array, t_over_H: Array, P_over_H: Array, L_over_D: Array) -> Array:
    """Plain rectangular fins."""
    fanning = 0.059 * t_over_H**0.118 * P_over_H**-0.253 * L_over_D**-0.147 * Re**-0.117
    return _join(Re, 10100, 4 * fanning, friction_petukhov(np.maximum(Re, 2300)))


def _power_law(coefficient: float, groups: tuple[Array, ...], *exponents: float) -> Array:
    value = np.asarray(coefficient)
    for group, exponent in zip(groups, exponents, strict=True):
        value = value * group**exponent
    return value


@correlation("wavy-fin", "Nu", families=_FINS, valid={}, source=_WAVY)
def nusselt_wavy(
    Re: Array,
    Pr: Array,
    P_over_D: Array,
    H_over_D: Array,
    wavelength_over_D: Array,
    t_over_D: Array,
    wave_height_over_D: Array,
    L_over_D: Array,
) -> Array:
    """Wavy fins. The wave height is twice the amplitude."""
    groups = (P_over_D, H_over_D, wavelength_over_D, t_over_D, wave_height_over_D, L_over_D, Re)
    laminar = _power_law(0.2951, groups, 0.7356, 0.1378, -0.4976, 0.0485, 0.2467, 0, -0.1908)
    turbulent = _power_law(0.7293, groups, 0.7966, 0.2398, -0.4979, 0.0402, 0.2012, -0.3026, -0.3637)
    return _from_colburn(_join(Re, 1900, laminar, turbulent), Re, Pr)


@correlation("wavy-fin-friction", "f_darcy", families=_FINS, valid={}, source=_WAVY)
def friction_wavy(
    Re: Array,
    P_over_D: Array,
    H_over_D: Array,
    wavelength_over_D: Array,
    t_over_D: Array,
    wave_height_over_D: Array,
    L_over_D: Array,
) -> Array:
    """Wavy fins."""
    groups = (P_over_D, H_over_D, wavelength_over_D, t_over_D, wave_height_over_D, L_over_D, Re)
    laminar = _power_law(38.7488, groups, -1.479, -0.3696, -1.4542, 0.1016, 1.0903, -0.1549, -0.3840)
    turbulent = _power_law(52.2375, groups, -1.6277, -0.3529, -1.7484, 0.1034, 1.2294, -0.2371, -0.3524)
    return 4 * _join(Re, 1900, laminar, turbulent)


@correlation("offset-strip-fin", "Nu", families=_FINS, valid={}, source=_STRIP)
def nusselt_offset_strip(
    Re: Array, Pr: Array, strip_over_D: Array, B_over_H: Array, t_over_D: Array
) -> Array:
    """Offset strips; B is the channel's breadth."""
    laminar = 1.37 * strip_over_D**-0.25 * B_over_H**-0.184 * Re**-0.67
    turbulent = 1.17 / (strip_over_D + 3.75) * t_over_D**0.089 * Re**-0.36
    return _from_colburn(_join(Re, 2000, laminar, turbulent), Re, Pr)


@correlation("offset-strip-fin-friction", "f_darcy", families=_FINS, valid={}, source=_STRIP)
def friction_offset_strip(Re: Array, strip_over_D: Array, B_over_H: Array, t_over_D: Array) -> Array:
    """Offset strips."""
    laminar = 5.55 * strip_over_D**-0.32 * B_over_H**-0.092 * Re**-0.67
    turbulent = 0.83 * (strip_over_D + 0.33) ** -0.5 * t_over_D**0.534 * Re**-0.20
    return 4 * _join(Re, 2000, laminar, turbulent)


@correlation("louvred-fin", "Nu", families=_FINS, valid={}, source=_LOUVRED)
def nusselt_louvred(
    Re: Array,
    Pr: Array,
    L_over_D: Array,
    H_over_D: Array,
    t_over_D: Array,
    louvre_length_over_H: Array,
    louvre_pitch_over_D: Array,
    louvre_angle: Array,
) -> Array:
    """Louvred triangular fins; the angle is in radians, and the table's Re_L is on the louvre pitch."""
    depth = L_over_D / H_over_D
    groups = (
        louvre_length_over_H,
        depth * np.tan(louvre_angle),
        louvre_pitch_over_D / t_over_D,
        depth / (louvre_length_over_H * louvre_pitch_over_D * Re * Pr),
    )
    return _from_colburn(_power_law(0.65842, groups, -0.4825, -0.433, -1.1902, 0.6317), Re, Pr)


@correlation("louvred-fin-friction", "f_darcy", families=_FINS, valid={}, source=_LOUVRED)
def friction_louvred(
    Re: Array,
    Pr: Array,
    L_over_D: Array,
    H_over_D: Array,
    t_over_D: Array,
    louvre_length_over_H: Array,
    louvre_pitch_over_D: Array,
    louvre_angle: Array,
) -> Array:
    """Louvred triangular fins."""
    groups = (
        louvre_length_over_H,
        np.tan(louvre_angle),
        louvre_pitch_over_D / t_over_D,
        L_over_D / (H_over_D * louvre_length_over_H * louvre_pitch_over_D * Re * Pr),
    )
    return 4 * _power_law(0.07667, groups, -2.0217, -2.3501, -2.5343, 0.3211)


@correlation("perforated-fin", "Nu", families=_FINS, valid=_PLAIN_RANGE, source=_PERFORATED)
def nusselt_perforated(
    Re: Array, Pr: Array, t_over_H: Array, P_over_H: Array, L_over_D: Array, porosity: Array
) -> Array:
    """The plain rectangular fin times a factor in Re and porosity."""
    open_fin = 1.296 * (1 - porosity) ** 0.269 * Re**-0.0357
    nearly_solid = 0.0307 * Re**0.226 + 0.583 * (1 - porosity) ** 0.704
    factor = np.where(porosity > 0.04, open_fin, nearly_solid)
    return np.asarray(factor * nusselt_plain(Re, Pr, t_over_H, P_over_H, L_over_D))


@correlation(
    "perforated-fin-friction", "f_darcy", families=_FINS, valid={"Re": (2700.0, 97000.0)}, source=_PERFORATED
)
def friction_perforated(
    Re: Array,
    t_over_H: Array,
    P_over_H: Array,
    L_over_D: Array,
    *,
    intercept: float = 0.97,
    slope: float = 1e-5,
) -> Array:
    """The plain rectangular fin times (0.97 - 1e-5 Re), a factor that reaches zero at Re 97,000."""
    return (intercept - slope * Re) * friction_plain(Re, t_over_H, P_over_H, L_over_D)
