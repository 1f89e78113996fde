"""The fluid properties that somebody else's case was solved with."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFile
from numpy.polynomial.polynomial import polyval

from rxpost.foam.polymesh import Array
from rxpost.properties.isobar import Isobar

_GAS_CONSTANT = 8314.46  # J/(kmol K)


class UnknownModel(Exception):
    """The case uses a property model that is not evaluated here."""


def _table(T: Array, rho: Any, cp: Any, mu: Any, k: Any) -> Isobar:
    rho, cp, mu, k = (np.broadcast_to(np.asarray(value, dtype=float), T.shape) for value in (rho, cp, mu, k))
    h = np.concatenate([[0.0], np.cumsum((cp[1:] + cp[:-1]) / 2 * np.diff(T))])
    return Isobar(T, h, rho, cp, mu, k)


def _pick(kind: str, choices: dict[str, Any]) -> Any:
    if kind not in choices:
        raise UnknownModel(kind)
    return choices[kind]()


def case_properties(constant: Path, T: Array, pressure: float) -> Isobar:
    """thermophysicalProperties at the temperatures `T`, by the formulas of OpenFOAM's user guide."""
    try:
        file: Any = FoamFile(constant / "thermophysicalProperties").as_dict()
        kinds, mixture = file["thermoType"], file["mixture"]
        state, heat, transport = (
            mixture.get(n, {}) for n in ("equationOfState", "thermodynamics", "transport")
        )
        gas = _GAS_CONSTANT / mixture["specie"]["molWeight"]
        densities = {
            "rhoConst": lambda: state["rho"],
            "icoPolynomial": lambda: polyval(T, state["rhoCoeffs<8>"]),
            "perfectGas": lambda: pressure / (gas * T),
            "incompressiblePerfectGas": lambda: state["pRef"] / (gas * T),
            "Boussinesq": lambda: state["rho0"] * (1 - state["beta"] * (T - state["T0"])),
        }
        rho = _pick(kinds["equationOfState"], densities)
        expansion = gas * (kinds["equationOfState"] == "perfectGas")  # cp − cv

        def janaf() -> Array:
            low, high = (polyval(T, heat[f"{side}CpCoeffs"][:5]) for side in ("low", "high"))
            return np.asarray(gas * np.where(heat["Tcommon"] > T, low, high))

        capacities = {
            "hConst": lambda: heat["Cp"],
            "eConst": lambda: heat["Cv"] + expansion,
            "hPolynomial": lambda: polyval(T, heat["CpCoeffs<8>"]),
            "janaf": janaf,
        }
        cp = _pick(kinds["thermo"], capacities)

        def sutherland() -> tuple[Array, Array]:
            mu = transport["As"] * np.sqrt(T) / (1 + transport["Ts"] / T)
            return mu, mu * (1.32 * (cp - expansion) + 1.77 * gas)  # the modified Eucken relation

        transports = {
            "const": lambda: (transport["mu"], transport["mu"] * cp / transport["Pr"]),
            "polynomial": lambda: tuple(polyval(T, transport[f"{n}Coeffs<8>"]) for n in ("mu", "kappa")),
            "sutherland": sutherland,
        }
        return _table(T, rho, cp, *_pick(kinds["transport"], transports))
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise UnknownModel(f"no plain entry {error}") from error


def incompressible_properties(constant: Path, T: Array, rho: float, cp: float) -> Isobar:
    """transportProperties holds ν and Pr alone, so density and heat capacity come from outside."""
    try:
        file: Any = FoamFile(constant / "transportProperties").as_dict()
        nu, prandtl = (float(getattr(file[name], "value", file[name])) for name in ("nu", "Pr"))
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise UnknownModel(f"no plain entry {error}") from error
    return _table(T, rho, cp, rho * nu, rho * nu * cp / prandtl)
