"""Parity and residual plots of a calibration. Every point is predicted by a fit that lacked its case."""

import re
from pathlib import Path

import numpy as np

from rxpost.correlations.calibrated import Calibration, Fit
from rxpost.files import write_bytes
from rxpost.models.plots import LinePlot, Series


def calibration_plots(calibration: Calibration) -> dict[str, LinePlot]:
    """The plots of each fit that has points, under names that are safe as file names."""
    plots = {}
    for target, fit in calibration.fits.items():
        if fit.points.observed:
            name = re.sub(r"\W+", "_", target)
            plots[f"parity-{name}"] = _parity(target, fit)
            plots[f"residuals-{name}"] = _residuals(target, fit)
    return plots


def write_calibration_plots(calibration: Calibration, folder: Path, *, prefix: str = "") -> list[Path]:
    """Save the plots as PNG files, and return their paths."""
    from rxpost.report.draw import render

    paths = []
    for name, plot in calibration_plots(calibration).items():
        paths.append(folder / f"{prefix}{name}.png")
        write_bytes(paths[-1], render(plot))
    return paths


def _predictions(fit: Fit) -> dict[str, tuple[float, ...]]:
    found = {f"calibrated, held out ({fit.errors['held_out'].mean:.1%})": fit.points.held_out}
    if fit.points.published:
        found[f"{fit.published} ({fit.errors['published'].mean:.1%})"] = fit.points.published
    return found


def _parity(target: str, fit: Fit) -> LinePlot:
    observed = np.array(fit.points.observed)
    ends = np.array([observed.min() / 1.05, observed.max() * 1.05])
    series = [Series(label, observed, values, "points") for label, values in _predictions(fit).items()]
    series.append(Series("equal, ±10 %", ends, ends, "dashed", low=0.9 * ends, high=1.1 * ends))
    wide = ends[1] > 10 * ends[0] and min(fit.points.published, default=1) > 0
    title = f"{target}: parity, with mean errors"
    return LinePlot(title, f"Observed {target}", f"Predicted {target}", series, log_x=wide, log_y=wide)


def _residuals(target: str, fit: Fit) -> LinePlot:
    observed = np.array(fit.points.observed)
    groups = {name: np.array(values) for name, values in fit.points.groups.items()}
    label = "Re" if "Re" in groups else next(iter(fit.form.inputs), f"Observed {target}")
    x = groups.get(label, observed)
    order = np.argsort(x)
    band = np.broadcast_to(fit.log_interval(**groups), x.shape)[order]
    low, high = 100 * np.expm1(-band), 100 * np.expm1(band)
    series = [
        Series(name, x, 100 * (np.array(v) / observed - 1), "points") for name, v in _predictions(fit).items()
    ]
    series.append(Series("95 % prediction interval", x[order], 0 * band, "dashed", low=low, high=high))
    wide = bool(x.max() > 10 * x.min())
    return LinePlot(f"{target}: residuals", label, "Predicted / observed − 1, %", series, log_x=wide)
