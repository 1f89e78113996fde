"""Calibrate correlations on result folders and on users' tables."""

from collections.abc import Sequence
from pathlib import Path

from rxpost.analysis.observations import observe
from rxpost.analysis.selection import best_fit, published_for
from rxpost.analysis.sources import Source, read_sources
from rxpost.correlations import registry
from rxpost.correlations.calibrated import Calibration, Fit
from rxpost.errors import InputError
from rxpost.inputs.calibration import CalibrationRequest, FitRequest
from rxpost.inputs.tables import find_column, numbers

_PIN_SCALES = ("pin-diameter", "minimum-gap")
_SPELLINGS = {name.lower(): name for name in ("Nu", "Re", "Pr", "f_darcy", "L_over_D", "x_over_D")}


def calibrate_results(folders: Sequence[Path], request: CalibrationRequest | None = None) -> Calibration:
    """Fit every target of the request to the converged cases of result folders or tables.

    Save the result with `.save(path)`. Raises InputError when the cases cannot support a fit.
    """
    request = request or CalibrationRequest()
    sources = read_sources([*map(Path, folders), *request.include])
    if not sources:
        raise InputError("There is nothing to calibrate on. Name a result folder or a table.")
    family = _agreed(sources, "family", request.family) or "duct"
    usual = _PIN_SCALES if family == "pins" else registry.DUCT_SCALES
    scales = (
        _agreed(sources, "length_scale", request.length_scale) or usual[0],
        _agreed(sources, "velocity_scale", request.velocity_scale) or usual[1],
    )
    fits = {
        _spelt(target): _fit(sources, _spelt(target), how, request, family, scales)
        for target, how in request.targets.items()
    }
    if family == "plate" and request.rows not in ("auto", "cases") and "f_darcy" in fits:
        # A plate's f_darcy is port to port, and these rows leave the headers out.
        fits["f_darcy_channel"] = fits.pop("f_darcy")
    used = dict.fromkeys(case for fit in fits.values() for case in fit.points.case)
    inputs = {name: case for source in sources for name, case in source.inputs.items()}
    return Calibration(
        family=family,
        length_scale=scales[0],
        velocity_scale=scales[1],
        sources=tuple(source.path.resolve().name for source in sources),
        cases={name: inputs.get(name, {}) for name in used},
        fits=fits,
    )


def _spelt(name: str) -> str:
    """The spelling by which the models know a quantity or a group."""
    return _SPELLINGS.get(name.lower(), name)


def _fit(
    sources: list[Source],
    target: str,
    how: FitRequest,
    request: CalibrationRequest,
    family: str,
    scales: registry.Scales,
) -> Fit:
    inputs = None if how.inputs is None else tuple(dict.fromkeys(map(_spelt, how.inputs)))
    how = how.model_copy(update={"inputs": inputs, "fix": {_spelt(k): v for k, v in how.fix.items()}})
    if target in (inputs or ()):
        raise InputError(f"{target} is both the target and an input. Take it out of the inputs.")
    base = None if how.base is None else registry.get(how.base)
    if base is not None:
        registry.resolve(base.name, target, family, [scales])
    if inputs is None:
        inputs = () if base and how.form in ("multiplier", "refit") else ("Re", "Pr")[: 1 + (target == "Nu")]
    data = observe(sources, target, (*inputs, *(base.inputs if base else ())), request.rows)
    try:
        fit = best_fit(data, how, base or published_for(data, family, scales), seed=request.seed)
    except InputError as error:
        raise InputError(f"{', '.join(str(source.path) for source in sources)}: {error}") from None
    spans = fit.range | _spans_along_channels(sources, fit)
    return fit.model_copy(update={"range": spans, "warnings": (*fit.warnings, *_cautions(sources))})


def _spans_along_channels(sources: list[Source], fit: Fit) -> dict[str, tuple[float, float]]:
    """A case's mean stands for all the Re and Pr along it, and a model evaluates at those."""
    spans = {name: span for name, span in fit.range.items() if name in ("Re", "Pr")}
    for source in sources:
        for case in set(source.names) & set(fit.points.case):
            if source.has_table(case, "local.csv"):
                local = source.case_table(case, "local.csv")
                for name, span in spans.items():
                    values = numbers(local, name, allow_missing=True) if find_column(local, name) else []
                    known = [*span, *(float(value) for value in values if value > 0)]
                    spans[name] = (min(known), max(known))
    return spans


def _agreed(sources: list[Source], column: str, asked: str | None) -> str | None:
    """The one value that the sources and the request give for the family or a scale."""
    found = {value: str(source.path) for source in sources for value in source.stated(column)}
    if asked is not None:
        found.setdefault(asked, "the request")
    if len(found) > 1:
        listed = " and ".join(f"{value} ({where})" for value, where in sorted(found.items()))
        raise InputError(f"One calibration cannot mix the {column} {listed}. Calibrate each on its own.")
    return next(iter(found), None)


def _cautions(sources: list[Source]) -> list[str]:
    cautions = []
    if len(closures := set().union(*(source.stated("turbulence") for source in sources))) > 1:
        cautions.append(f"The cases mix turbulence models: {', '.join(sorted(closures))}.")
    for source in sources:
        if (flags := find_column(source.table, "flags")) and (count := source.table[flags].notna().sum()):
            first = source.table[flags].dropna().iloc[0]
            cautions.append(f"{count} converged cases of {source.path.name} carry flags, such as: {first}")
    return cautions
