"""The shipped calibrations on cases that they have not seen, and what they change."""

from rxpost.analysis.holdout import CALIBRATED, check_calibration
from rxpost.correlations.calibrated import load_calibration
from rxpost.models.run import run_model
from validation import CASES, judged, mesh_errors

LABELS = {"dp_Pa": "Δp", "h_W_m2K": "Mean h", "channel_flow": "A channel's flow", "f_darcy": "f"}


def _holdout(family):
    calibration = load_calibration(CASES / "calibrations" / f"{family}.json")
    errors = check_calibration(calibration, [CASES / "tables" / f"{family}-holdout"]).errors()
    for quantity, rows in errors.groupby("quantity", sort=False):
        models = rows.set_index("model")
        ours, others = models.loc[CALIBRATED], models.drop(CALIBRATED)
        share = ours["mean"] / others["mean"].min()
        yield {
            "Quantity": LABELS.get(quantity, quantity),
            "Cases": ours["cases"],
            "Mean error, within 5 %": judged(f"{100 * ours['mean']:.1f} %", ours["mean"], 0.05),
            "Worst, within 10 %": judged(f"{100 * ours['worst']:.1f} %", ours["worst"], 0.1),
            "Uncalibrated mean error": ", ".join(
                f"{name} {100 * e:.0f} %" for name, e in others["mean"].items()
            ),
            "Share of the best of those, at most half": judged(f"{share:.2f}", share, 0.5),
        }


def plate_holdout():
    return _holdout("plate")


def plate_mesh():
    return mesh_errors("validation-plate-mesh")


def pins_holdout():
    return _holdout("pins")


def receiver():
    for outcome in run_model(CASES / "models" / "receiver-calibrated.yaml").outcomes:
        found = outcome.result.summary
        yield {
            "Correlations": outcome.case.name,
            "Flow, kg/s": f"{found['mass_flow_kg_s']:.1f}",
            "Δp, bar": f"{found['dp_Pa'] / 1e5:.2f}",
            "Peak surface, °C": f"{found['T_surface_max_K'] - 273.15:.0f}",
            "Efficiency": f"{100 * found['efficiency']:.1f} %",
        }
