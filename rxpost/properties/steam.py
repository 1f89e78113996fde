"""Water and steam through boiling, from IAPWS-IF97. Wet steam is a homogeneous mixture."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rxpost.properties.fluid_state import Array, FluidRangeError, State, check_temperature

_CRITICAL_PRESSURE = 22.064e6
_OFF_SATURATION = 1e-5  # K: on the line itself, pressure and temperature do not fix the phase
_Point = tuple[float, ...]  # the fields of State after p
_T, _H, _S, _RHO, _CP, _MU, _K, _SOUND = range(8)


@dataclass(frozen=True)
class WetState(State):
    """A state that may boil. Where it does, `cp` is infinite, `mu` is McAdams's mean, `k` is the
    liquid's and `sound_speed` the vapour's. The fields below are NaN where it does not."""

    quality: Array
    liquid: State
    vapour: State


class Steam:
    """A fluid whose `at_enthalpy` crosses the saturation dome."""

    name, t_min, t_max = "water", 273.2, 2000.0

    def __init__(self) -> None:
        import CoolProp  # takes seconds

        self._inputs = CoolProp
        self._water: Any = CoolProp.AbstractState("IF97", "Water")

    def at_temperature(self, p: ArrayLike, T: ArrayLike) -> State:
        """Return the single-phase state at pressure `p` (Pa) and temperature `T` (K)."""
        ps, ts = np.broadcast_arrays(np.asarray(p, dtype=float), np.asarray(T, dtype=float))
        check_temperature(self, ts)
        points = [self._point(self._inputs.PT_INPUTS, a, b) for a, b in zip(ps.flat, ts.flat, strict=True)]
        return State(ps, *np.array(points).T.reshape(8, *ps.shape))

    def at_enthalpy(self, p: ArrayLike, h: ArrayLike) -> WetState:
        """Return the state at pressure `p` (Pa) and enthalpy `h` (J/kg)."""
        ps, hs = np.broadcast_arrays(np.asarray(p, dtype=float), np.asarray(h, dtype=float))
        rows = [self._flash(a, b) for a, b in zip(ps.ravel().tolist(), hs.ravel().tolist(), strict=True)]
        v = np.array(rows).T.reshape(25, *ps.shape)
        bulk = vars(State(ps, *v[:8]))
        return WetState(**bulk, quality=v[8], liquid=State(ps, *v[9:17]), vapour=State(ps, *v[17:]))

    def _flash(self, p: float, h: float) -> _Point:
        low, high = self.t_min, self.t_max
        if p < _CRITICAL_PRESSURE:
            self._update(self._inputs.PQ_INPUTS, p, 0.0)
            boiling = self._water.T()
            if h <= self._water.hmass():
                high = boiling - _OFF_SATURATION
            else:
                self._update(self._inputs.PQ_INPUTS, p, 1.0)
                if h < self._water.hmass():
                    return self._wet(p, h)
                low = boiling + _OFF_SATURATION
        point = self._point(self._inputs.PT_INPUTS, p, self._temperature(p, h, low, high))
        return (point[_T], h, *point[_S:], *[np.nan] * 17)

    def _wet(self, p: float, h: float) -> _Point:
        liquid, vapour = (self._point(self._inputs.PQ_INPUTS, p, end) for end in (0.0, 1.0))
        x = (h - liquid[_H]) / (vapour[_H] - liquid[_H])
        s = liquid[_S] + x * (vapour[_S] - liquid[_S])
        rho, mu = (1 / (x / vapour[i] + (1 - x) / liquid[i]) for i in (_RHO, _MU))
        return (liquid[_T], h, s, rho, np.inf, mu, liquid[_K], vapour[_SOUND], x, *liquid, *vapour)

    def _temperature(self, p: float, h: float, low: float, high: float) -> float:
        """Newton's method inside a bracket. IF97's own backward equations are 25 mK out."""
        t = min(max(273.15 + h / 4400, low), high)
        for _ in range(60):
            self._update(self._inputs.PT_INPUTS, p, t)
            step = (h - self._water.hmass()) / self._water.cpmass()
            if abs(step) < 1e-6:
                return min(max(t + float(step), low), high)
            low, high = (t, high) if step > 0 else (low, t)
            if high - low < 1e-9:
                break
            t = t + step if low < t + step < high else 0.5 * (low + high)
        if not self.t_min + 1e-6 < t < self.t_max - 1e-6:
            raise self._beyond(p, f"{h:.6g} J/kg")
        return t

    def _point(self, inputs: int, p: float, other: float) -> _Point:
        self._update(inputs, p, other)
        w = self._water
        return (
            *(w.T(), w.hmass(), w.smass(), w.rhomass()),
            *(w.cpmass(), w.viscosity(), w.conductivity(), w.speed_sound()),
        )

    def _update(self, inputs: int, p: float, other: float) -> None:
        try:
            self._water.update(inputs, p, other)
            self._water.hmass()  # IF97 checks its range only when asked for a property
        except (ValueError, IndexError):
            raise self._beyond(p, "this temperature") from None

    def _beyond(self, p: float, what: str) -> FluidRangeError:
        return FluidRangeError(
            f"The properties of water (IAPWS-IF97) do not cover {what} at {p:.6g} Pa. "
            "Check the pressure, the flow and the heat input."
        )
