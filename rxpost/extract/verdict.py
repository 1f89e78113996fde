"""A case's status, and the flags that say how far to trust its numbers."""

from __future__ import annotations

from rxpost.foam.progress import Progress
from rxpost.properties.isobar import T_TRUSTED
from rxpost.study.job import Job

MAX_ENERGY_ERROR, MAX_MASS_ERROR = 0.005, 0.001
MAX_SPREAD = 0.005
FLAGS = {
    "failed": "The case could not be meshed or solved; see its message.",
    "unfinished": "The run was stopped before this case ended. Run the same command again.",
    "iteration-limit": "Still moving at solver.max_iterations. Raise it and run again.",
    "energy-imbalance": "The energy balance misses by more than 0.5 %.",
    "mass-imbalance": "The mass balance misses by more than 0.1 %.",
    "clipped": "Cells were held at the end of the property fit; the peak temperature is no result.",
    "unsteady": "The spread of an averaged case exceeds 0.5 %.",
    "averaged": "No steady solution was found. Values are means over iterations; see the spread_ columns.",
    "retried": "It diverged at first, and was solved with safer numerics.",
    "extrapolated-fluid": "A wall is hotter than the property fit's range, or than CoolProp's (2,000 K).",
    "extrapolated-solid": "The metal is outside the table of its conductivity.",
    "property-fit": "The fluid's fit is off by more than 1 %.",
    "compressible": "Δp exceeds 2 % of the pressure, and density ignores pressure.",
    "yplus": "The mean y+ exceeds 2. Lower mesh.wall_spacing.",
    "reversed-flow": "A channel flows backwards.",
    "inlet-conduction": "Over 0.5 % of the heat is conducted out through the inlet.",
    "reference-unconverged": "The reference case of its PEC is not converged.",
}
"""Every flag and its meaning. Those up to `unsteady` also keep a case from being `converged`."""
_DISQUALIFYING = frozenset(list(FLAGS)[: list(FLAGS).index("unsteady") + 1])


def flow_flags(summary: dict[str, float], pressure: float, *, turbulent: bool) -> list[str]:
    """The flags that the numbers alone give."""
    raised = {
        "energy-imbalance": not summary["energy_error"] < MAX_ENERGY_ERROR,
        "mass-imbalance": not summary["mass_error"] < MAX_MASS_ERROR,
        "extrapolated-fluid": summary["T_wall_max_K"] > T_TRUSTED,
        "compressible": abs(summary["dp_Pa"]) > 0.02 * pressure,
        "yplus": turbulent and summary["yplus_mean"] > 2,
        "reversed-flow": summary["flow_share_min"] < 0,
        "inlet-conduction": summary["inlet_conduction"] > MAX_ENERGY_ERROR,
    }
    return [flag for flag, is_raised in raised.items() if is_raised]


def case_flags(job: Job, progress: Progress, summary: dict[str, float]) -> list[str]:
    """All flags of a case that rxpost solved, gravest first."""
    metal = job.metal
    raised = {
        "iteration-limit": progress.outcome == "iteration-limit",
        "clipped": summary["clipped_cells"] > 0,
        "unsteady": max(summary.get("spread_dp_Pa", 0), summary.get("spread_h_W_m2K", 0)) > MAX_SPREAD,
        "averaged": len(progress.results) > 1,
        "retried": progress.attempt > 0,
        "extrapolated-fluid": summary["T_wall_max_K"] > job.fit.t_max,
        "extrapolated-solid": metal
        and not metal.t_min <= summary["T_solid_min_K"] <= summary["T_surface_max_K"] <= metal.t_max,
        "property-fit": job.fit.error > 0.01,
    }
    general = flow_flags(summary, job.case.operating.pressure, turbulent=job.case.turbulent)
    return [flag for flag in FLAGS if raised.get(flag) or flag in general]


def status(flags: list[str]) -> str:
    """`converged`, `unconverged` or `failed`."""
    if "failed" in flags:
        return "failed"
    return "unconverged" if _DISQUALIFYING.intersection(flags) else "converged"
