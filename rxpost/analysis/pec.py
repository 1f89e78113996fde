"""The performance evaluation criterion of Webb and Eckert (1972): heat transfer at equal pumping power."""

import numpy as np
import pandas as pd


def with_pec(summary: pd.DataFrame) -> pd.DataFrame:
    """Add Nu/Nu₀, f/f₀ and PEC = (Nu/Nu₀)/(f/f₀)^(1/3), against the case in each row's `reference`."""
    own = summary.set_index("case")[["Nu", "f_darcy"]].astype(float)
    nusselt, friction = (own.to_numpy() / own.reindex(summary["reference"]).to_numpy()).T
    return summary.assign(
        Nu_ratio=nusselt, f_ratio=friction, PEC=nusselt / np.cbrt(np.where(friction > 0, friction, np.nan))
    )
