"""Reads an alloy's conductivity from a user's table."""

from pathlib import Path

import numpy as np
import pandas as pd

from rxpost.errors import InputError
from rxpost.inputs.tables import read_table
from rxpost.properties.alloys import Alloy, Array

_TEMPERATURE = ("T", "T_K", "temperature")
_CONDUCTIVITY = ("k", "k_W_mK", "conductivity")


def read_alloy(path: Path) -> Alloy:
    """Build an alloy from a table of temperature and conductivity, in any row order."""
    table = read_table(path)
    t, k = (_column(table, names, path) for names in (_TEMPERATURE, _CONDUCTIVITY))
    if len(t) < 2 or len(set(t)) < len(t):
        raise InputError(f"{path}: give at least two rows, each at a different temperature.")
    if t.min() < 150:
        raise InputError(
            f"{path}: a temperature of {t.min():g} K looks like degrees Celsius. "
            "Put the unit in the header, as in 'T [degC]'."
        )
    order = np.argsort(t)
    return Alloy(path.stem, tuple(t[order].tolist()), tuple(k[order].tolist()), path.name)


def _column(table: pd.DataFrame, names: tuple[str, ...], path: Path) -> Array:
    found = [c for c in table.columns if str(c).lower() in map(str.lower, names)]
    if len(found) != 1:
        present = ", ".join(map(str, table.columns))
        raise InputError(f"{path}: needs one column named {' or '.join(names)}, but has {present}.")
    values = pd.to_numeric(table[found[0]], errors="coerce").to_numpy(dtype=float)
    if (bad := np.flatnonzero(~(values > 0))).size:
        raise InputError(f"{path}: {found[0]} in data row {bad[0] + 1} must be a positive number.")
    return values
