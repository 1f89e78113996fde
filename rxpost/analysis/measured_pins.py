"""CFD cases of pins beside the measured correlations whose range holds them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from rxpost.correlations import registry
from rxpost.correlations.pins import MEASURED

COLUMNS = ("case", "quantity", "Re", "cfd", "correlation", "measured", "deviation", "uncertainty", "source")
_GROUPS = {
    "Re": "Re_developed",
    "Pr": "Pr_developed",
    "H_over_D": "H_over_D",
    "ST_over_D": "ST_over_D",
    "SL_over_D": "SL_over_D",
}


def beside_measured(
    summary: pd.DataFrame, inputs: Mapping[str, Mapping[str, Any]] | None = None
) -> pd.DataFrame:
    """A row for each converged case of summary.csv, and each measured Nu or f whose range holds it.

    `cfd` is the developed value, `deviation` is cfd / measured − 1, and `uncertainty` is the source's
    own, as a fraction. The measurements are of staggered pins: `inputs`, each case's resolved inputs
    by its name, keeps in-line arrays out, which a summary shows only where the arrangement is swept.
    """
    rows = []
    for case in summary.to_dict("records"):
        geometry = (inputs or {}).get(case["case"], {}).get("geometry", {})
        in_line = "in-line" in (geometry.get("arrangement"), case.get("geometry.arrangement"))
        if case.get("family") != "pins" or case.get("status") != "converged" or in_line:
            continue
        groups = {name: float(case.get(column, np.nan)) for name, column in _GROUPS.items()}
        if not all(value > 0 for value in groups.values()):
            continue  # too few rows of pins for developed flow
        for record in map(registry.get, MEASURED):
            cfd = float(case.get(f"{record.quantity}_developed", np.nan))
            if np.isfinite(cfd) and record.in_range(**groups):
                measured = float(record.unchecked(**groups))
                found = (cfd, record.name, measured, cfd / measured - 1, record.uncertainty, record.source)
                rows.append((case["case"], record.quantity, groups["Re"], *found))
    return pd.DataFrame(rows, columns=COLUMNS).astype({"uncertainty": float})
