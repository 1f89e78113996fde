"""A CoolProp fluid, tabulated in narrow bands of pressure that are built on first use.

Every cell of a band is checked against CoolProp when the band is built. States in a cell that
fails (near the critical point, or across a phase boundary) go to CoolProp itself, so a look-up
there is slower but no less accurate.
"""

import io
from collections.abc import Callable
from contextlib import suppress
from zipfile import BadZipFile

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rxpost import files
from rxpost.errors import InputError
from rxpost.properties.coolprop import coolprop_version
from rxpost.properties.fluid_exact import COLUMNS, ExactFluid
from rxpost.properties.fluid_state import Array, FluidRangeError, State, check_temperature

TOLERANCE = 2e-4  # relative, at the middle of a cell
P_RANGE = (1e3, 1e8)  # Pa

_FORMAT_VERSION = 1
_LN_P_STEP = 0.015
_LN_T_STEP = 0.002
_T, _H, _S, _CP = 0, 1, 2, 4  # rows of a table

_Lookup = Callable[["_Band", Array, Array], tuple[Array, NDArray[np.intp]]]


class TabulatedFluid:
    """Bilinear in temperature and ln p. The two look-ups are exact inverses of each other."""

    def __init__(self, name: str, t_min: float, t_max: float) -> None:
        self.name, self.t_min, self.t_max = name, t_min, t_max
        self.exact = ExactFluid(name, t_min, t_max)
        self._nodes = np.geomspace(t_min, t_max, int(np.log(t_max / t_min) / _LN_T_STEP) + 2)
        self._bands: dict[int, _Band] = {}

    def at_temperature(self, p: ArrayLike, T: ArrayLike) -> State:
        """Return the state at pressure `p` (Pa) and temperature `T` (K)."""
        check_temperature(self, np.asarray(T, dtype=float))
        return self._look_up(p, T, _Band.at_temperature, self.exact.at_temperature)

    def at_enthalpy(self, p: ArrayLike, h: ArrayLike) -> State:
        """Return the state at pressure `p` (Pa) and enthalpy `h` (J/kg)."""
        return self._look_up(p, h, _Band.at_enthalpy, self.exact.at_enthalpy)

    def _look_up(
        self, p: ArrayLike, x: ArrayLike, fast: _Lookup, exact: Callable[[Array, Array], State]
    ) -> State:
        ps, xs = np.asarray(p, dtype=float), np.asarray(x, dtype=float)
        if ps.shape != xs.shape:
            ps, xs = np.broadcast_arrays(ps, xs)
        values = np.empty((COLUMNS, ps.size))
        flat_p, flat_x = ps.ravel(), xs.ravel()
        if ps.size:
            self._check_pressure(flat_p)
            position = np.log(flat_p) / _LN_P_STEP
            index = position.astype(np.intp)
            first, last = int(index.min()), int(index.max())
            untrusted = np.empty(ps.size, dtype=bool)
            for i in range(first, last + 1):
                here = slice(None) if first == last else np.flatnonzero(index == i)
                if (across := position[here] - i).size:
                    band = self._band(i)
                    values[:, here], cell = fast(band, across, flat_x[here])
                    untrusted[here] = band.untrusted[cell]
            if untrusted.any():
                state = exact(flat_p[untrusted], flat_x[untrusted])
                values[:, untrusted] = list(vars(state).values())[1:]
        return State(ps, *values.reshape(COLUMNS, *ps.shape))

    def _check_pressure(self, p: Array) -> None:
        low, high = P_RANGE
        if not low <= p.min() <= p.max() <= high:
            raise FluidRangeError(
                f"The properties of {self.name} cover {low:g} to {high:g} Pa, but the calculation "
                f"reaches {p.min() if p.min() < low else p.max():.6g} Pa. Check the pressure "
                "and its unit, and that the pressure drop does not use it up."
            )

    def _band(self, index: int) -> "_Band":
        if index not in self._bands:
            self._bands[index] = _Band(*self._cached(index))
        return self._bands[index]

    def _cached(self, index: int) -> tuple[Array, NDArray[np.bool_]]:
        recipe = [_FORMAT_VERSION, coolprop_version(), _LN_P_STEP, _LN_T_STEP, TOLERANCE]
        key = files.digest([*recipe, self.t_min, self.t_max])
        path = files.cache_dir() / "fluids" / f"{self.name}-{key}-{index}.npz"
        with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), np.load(path) as kept:
            return kept["isobars"], kept["untrusted"]
        isobars, untrusted = self._build(index)
        content = io.BytesIO()
        np.savez(content, isobars=isobars, untrusted=untrusted, format_version=_FORMAT_VERSION)
        with suppress(OSError, InputError):  # a read-only cache only costs time
            files.write_bytes(path, content.getvalue())
        return isobars, untrusted

    def _build(self, index: int) -> tuple[Array, NDArray[np.bool_]]:
        low, middle, high = np.exp((index + np.array([0, 0.5, 1])) * _LN_P_STEP)
        isobars = np.array([self.exact.isobar(p, self._nodes) for p in (low, high)])
        # Errors along p and along T can cancel at a cell's centre, so each is taken alone.
        mid_isobar = self.exact.isobar(middle, self._nodes)
        centres = self.exact.isobar(middle, _between(self._nodes))
        along_p = _error(isobars.mean(axis=0), mid_isobar)
        error = _error(_between(mid_isobar), centres) + np.maximum(along_p[1:], along_p[:-1])
        failed = ~(error <= TOLERANCE)
        # The neighbours of a failed cell are suspect too. Both ends stand for "beyond the table".
        untrusted = np.pad(np.convolve(failed, np.ones(3), "same") > 0, 1, constant_values=True)
        for isobar in isobars:  # fill the gaps, so that enthalpy still rises and can be searched
            known = np.isfinite(isobar).all(axis=0)
            for row in isobar:
                row[~known] = np.interp(self._nodes[~known], self._nodes[known], row[known])
            isobar[_H, ~known] += np.flatnonzero(~known) - known.argmax()
            isobar[_T] = self._nodes
        return isobars, untrusted


class _Band:
    """The cells between two isobars. Look-ups also return each state's index in `untrusted`."""

    def __init__(self, isobars: Array, untrusted: NDArray[np.bool_]) -> None:
        self.untrusted = untrusted
        self._low, self._across = isobars[0], isobars[1] - isobars[0]
        self._low_step, self._across_step = np.diff(self._low), np.diff(self._across)
        self._mid_enthalpy = isobars[:, _H].mean(axis=0)
        self._last = self._low.shape[1] - 2

    def at_temperature(self, across: Array, T: Array) -> tuple[Array, NDArray[np.intp]]:
        cell = self._low[_T, 1:-1].searchsorted(T)
        along = (T - self._low[_T, cell]) / self._low_step[_T, cell]
        return self._blend(cell, across, along), cell + 1

    def at_enthalpy(self, across: Array, h: Array) -> tuple[Array, NDArray[np.intp]]:
        cell = self._mid_enthalpy[1:-1].searchsorted(h)
        for _ in range(4):  # the search was on the middle isobar, so it can be a cell or two out
            start = self._low[_H].take(cell) + across * self._across[_H].take(cell)
            step = self._low_step[_H].take(cell) + across * self._across_step[_H].take(cell)
            along = (h - start) / step
            astray = ~(np.abs(along - 0.5) <= 0.5 + 1e-9)
            if not astray.any():
                return self._blend(cell, across, along), cell + 1
            cell = (cell + astray * np.where(along > 0.5, 1, -1)).clip(0, self._last)
        return self._blend(cell, across, along), np.where(astray, 0, cell + 1)

    def _blend(self, cell: NDArray[np.intp], across: Array, along: Array) -> Array:
        values = self._across_step.take(cell, axis=1)
        values *= across
        values += self._low_step.take(cell, axis=1)
        values *= along
        values += self._low.take(cell, axis=1)
        values += across * self._across.take(cell, axis=1)
        return values


def _between(values: Array) -> Array:
    return 0.5 * (values[..., 1:] + values[..., :-1])


def _error(interpolated: Array, exact: Array) -> Array:
    scale = np.abs(exact)
    # h and s have an arbitrary zero: weigh their errors against a change of 100 K.
    scale[_H] = 100 * exact[_CP]
    scale[_S] = 100 * exact[_CP] / exact[_T]
    return np.asarray((np.abs(interpolated - exact) / scale).max(axis=0))
