"""Pin arrays. Everything is on the pin diameter and the velocity in the narrowest gap."""

import math

import ht

from rxpost.correlations.pins import (
    friction_hyder,
    friction_odele,
    gap_diameter,
    nusselt_odele,
    nusselt_rasouli,
)
from validation import gci, off, summary

SHAPE = ("H_over_D", "ST_over_D", "SL_over_D")


def tall_pins():
    for _, row in summary("validation-tall-pins").iterrows():
        Re, across, along = row["Re_developed"], row["ST_over_D"], row["SL_over_D"]
        Nu = ht.Nu_Zukauskas_Bejan(Re, row["Pr_developed"], 20, along, across)
        f = ht.dP_Zukauskas(Re, n=1, ST=across, SL=along, D=1, rho=2, Vmax=1)
        yield {
            "Model": f"`{row['turbulence']}`",
            "Re": f"{row['operating.reynolds']:,.0f}",
            "Zukauskas's Nu": f"{Nu:.1f}",
            "Nu": f"{row['Nu_developed']:.1f}",
            "Nu within 25 %": off(row["Nu_developed"], Nu, 0.25),
            "Zukauskas's f": f"{f:.3f}",
            "f": f"{row['f_darcy_developed']:.3f}",
            "f within 25 %": off(row["f_darcy_developed"], f, 0.25),
        }


def _published(quantity, digits, correlations):
    meshes, errors, second = summary("pins-published"), gci("pins-published"), summary("pins-closures")
    for case in second.index:
        fine, coarse = (meshes.loc[f"{case}_level-{level}"] for level in ("medium", "coarse"))
        error = errors.loc[case, quantity]
        band = "none" if math.isnan(error["gci_fine"]) else f"{100 * error['gci_fine']:.1f} %"
        yield {
            "Pins": case,
            "Re": f"{fine['operating.reynolds']:,.0f}",
            "CFD, medium": f"{fine[quantity]:.{digits}f}",
            "GCI": f"{band}, {error['convergence']}, order {error['order']:.1f}",
            "Coarse mesh": off(coarse[quantity], fine[quantity]),
            "Launder–Sharma against SST": off(second.loc[case, quantity], coarse[quantity]),
            **{name: f"{value:.{digits}f}" for name, value in correlations(fine).items()},
        }


def _on_gap(row):
    return gap_diameter(row["H_over_D"], row["ST_over_D"])


def pin_friction():
    def published(row):
        Re, shape = row["Re_developed"], row[list(SHAPE)]
        return {"Odele": friction_odele(Re * _on_gap(row), *shape), "Hyder": friction_hyder(Re, *shape)}

    return _published("f_darcy_developed", 3, published)


def pin_nusselt():
    def published(row):
        Re, Pr, shape, gap = row["Re_developed"], row["Pr_developed"], row[list(SHAPE)], _on_gap(row)
        as_printed = nusselt_rasouli(Re * gap, Pr, row["SL_over_D"]) / gap
        return {"Odele": nusselt_odele(Re * gap, Pr, *shape) / gap, "Rasouli": as_printed}

    return _published("Nu_developed", 1, published)
