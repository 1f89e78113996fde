"""CPU time of a six-flow sweep of the example plate: rxpost's defaults against a tutorial-style set-up.

    .venv/bin/python scripts/bench_speed.py [FOLDER]

It takes about an hour on one core. A baseline that FOLDER already holds is read, not solved again.
"""

import re
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import yaml
from foamlib import FoamFile

from rxpost.extract.solved import SolvedCase
from rxpost.files import shipped
from rxpost.foam.case import FLOW_SOLVER, write_case, write_controls
from rxpost.foam.numerics import Numerics
from rxpost.foam.process import run
from rxpost.properties.isobar import isobar
from rxpost.study import layout
from rxpost.study.file import load_study

FLOWS = ["0.2 g/s", "0.3 g/s", "0.4 g/s", "0.6 g/s", "0.8 g/s", "1.2 g/s"]
QUANTITIES, TOLERANCE = ["dp_Pa", "h_W_m2K"], 0.005
MAX_ITERATIONS, EVERY = 2000, 20

# The settings of OpenFOAM v1912's tutorial heatTransfer/buoyantSimpleFoam/buoyantCavity.
TRANSPORT = "solver PBiCGStab; preconditioner DILU; tolerance 1e-8; relTol 0.1;"
TUTORIAL = Numerics(
    consistent=False,
    pressure=0.7,
    velocity=0.3,
    enthalpy=0.3,
    turbulence=0.7,
    isothermal_start=0,
    momentum_predictor=False,
    pressure_solver="solver GAMG; smoother DICGaussSeidel; tolerance 1e-7; relTol 0.01;",
    velocity_solver=TRANSPORT,
    enthalpy_solver=TRANSPORT,
    residual_control='p 1e-4; U 1e-4; h 1e-4; "(k|epsilon|omega)" 1e-3;',
)


def write_study(path, **changes):
    study = yaml.safe_load((shipped("cases") / "plate.yaml").read_text())
    study |= {"mesh": {"level": "medium"}, "sweep": {"operating.mass_flow": FLOWS}, **changes}
    path.write_text(yaml.safe_dump(study))
    return path


def rxpost_run(study, out):
    """The summary, and the CPU and wall seconds of the command with all that it started."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [sys.executable, "-m", "rxpost", "run", study, "--out", out, "--cores", "1"]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return pd.read_csv(out / layout.SUMMARY, index_col="case"), cpu, time.perf_counter() - start


def baseline(job, mesh, folder, converged):
    """Its iterations, CPU time and errors at the end, and when it first came within the tolerance."""
    log = folder / f"log.{FLOW_SOLVER}"
    if not (log.exists() and log.read_text().rstrip().endswith("End")):
        shutil.rmtree(folder, ignore_errors=True)
        table = isobar(job.case.fluid, job.case.operating.pressure, job.case.operating.inlet_temperature)
        write_case(job, table, mesh, folder, TUTORIAL)
        write_controls(job, folder, FLOW_SOLVER, TUTORIAL, range(MAX_ITERATIONS))
        FoamFile(folder / "system" / "controlDict")["writeInterval"] = EVERY
        run(folder, FLOW_SOLVER)
    seconds = [float(s) for s in re.findall(r"ExecutionTime = (\S+)", log.read_text())]
    solved, last = SolvedCase(job, folder), len(seconds)

    def errors(iteration):
        return pd.Series(solved.tables(iteration).summary)[QUANTITIES] / converged[QUANTITIES] - 1

    within = (i for i in [*range(EVERY, last, EVERY), last] if errors(i).abs().max() < TOLERANCE)
    first = next(within, None)
    row = {"iterations": last, "cpu_s": seconds[-1], **errors(last).add_suffix(" error")}
    return row | {"first_within": first, "cpu_s_until": seconds[(first or last) - 1]}


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(folder / "defaults", ignore_errors=True)
    study = write_study(folder / "defaults.yaml")
    defaults, cpu, _ = rxpost_run(study, folder / "defaults")
    rerun = rxpost_run(study, folder / "defaults")[2]
    if not (folder / "converged").exists():
        shutil.copytree(folder / "defaults", folder / "converged")
    tight = write_study(
        folder / "converged.yaml", solver={"tolerance": 2e-5, "max_iterations": 400}, report=False
    )
    converged = rxpost_run(tight, folder / "converged")[0]
    errors = (defaults[QUANTITIES] / converged[QUANTITIES] - 1).add_suffix(" error")
    ours = defaults[["status", "iterations", "cpu_s"]].join(errors)
    print(f"rxpost's defaults\n{ours.assign(reference_iterations=converged['iterations']).to_string()}")
    print(f"The whole command: {cpu:.0f} s of CPU, {1 - ours['cpu_s'].sum() / cpu:.1%} outside the solver")
    print(f"A second run of the finished study: {rerun:.1f} s")
    rows = {}
    for name, job in load_study(study).jobs.items():
        mesh = folder / "defaults" / layout.MESH.format(mesh=job.mesh_key)
        rows[name] = baseline(job, mesh, folder / "baseline" / name, converged.loc[name])
        print(name, rows[name], file=sys.stderr)
    theirs = pd.DataFrame(rows).T
    print(f"\nBaseline\n{theirs.to_string()}")
    for label, column in (("to its own stop", "cpu_s"), ("stopped once within tolerance", "cpu_s_until")):
        total = theirs[column].sum()
        print(f"Baseline {label}: {total:.0f} s, {total / cpu:.1f} times all of rxpost's command")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "results/bench-speed"))
