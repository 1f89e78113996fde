"""The Snakefile's jobs. Each runs in a process of its own, in the result folder, and imports only its work.

python -m rxpost.workflow.steps mesh CASE | solve CASE KEY RANKS | tables | calibrate | report
"""

from __future__ import annotations

import math
import os
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from rxpost.errors import CaseError, InputError
from rxpost.files import write_text
from rxpost.foam.process import Interrupted
from rxpost.study import layout
from rxpost.workflow import locks

if TYPE_CHECKING:
    from rxpost.study.job import Job


def _job(folder: Path, name: str) -> Job:
    from rxpost.study.job import Job

    return Job.load(folder / layout.JOB.format(case=name))


def _gmsh_files(job: Job, folder: Path) -> dict[str, Path]:
    from rxpost.geometry import UserMesh

    case = job.case
    if isinstance(case.geometry, UserMesh):
        return case.geometry.write_meshes(folder)
    from rxpost.geometry.mesher import write_meshes

    return write_meshes(
        case.geometry.body(case.meshing()), case.mesh.level, case.physics.heated_walls, folder
    )


def mesh(folder: Path, name: str) -> None:
    """Make the mesh of a case, or record why it cannot be made."""
    from rxpost.foam.meshing import convert

    job = _job(folder, name)
    target = folder / layout.MESH.format(mesh=job.mesh_key)
    with locks.hold(folder, f"mesh-{job.mesh_key}", patience=math.inf):
        if (target / "fluid").exists():
            return
        scratch = folder / layout.PRIVATE / "meshing" / job.mesh_key
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(parents=True)
        target.mkdir(parents=True, exist_ok=True)
        try:
            files = _gmsh_files(job, scratch)
            for region, path in files.items():
                convert(path, scratch / region)
        except CaseError as error:
            write_text(target / layout.MESH_FAULT, str(error))
            return
        for region in sorted(files, reverse=True):  # the fluid last, since it stands for the whole
            if not (target / region).exists():
                (scratch / region).rename(target / region)
        shutil.rmtree(scratch)


def solve(folder: Path, name: str, key: str, ranks: str) -> None:
    """Solve and reduce a case."""
    from rxpost.workflow.solve import CaseRun

    with locks.hold(folder, locks.case_lock(name), patience=math.inf) as lock:
        os.set_inheritable(lock, True)
        job = _job(folder, name)
        if job.table_key != key:
            raise Interrupted("The study has changed since this job was submitted")
        own, meshed = folder / layout.CASE.format(case=name), folder / layout.MESH.format(mesh=job.mesh_key)
        CaseRun(job, own, meshed, int(ranks)).run()


def tables(folder: Path) -> None:
    """Gather the study's tables."""
    from rxpost.workflow.collect import write_tables

    write_tables(folder)


def calibrate(folder: Path) -> None:
    """Fit the study's calibration, and predict its cases with it."""
    from rxpost.workflow.calibrate import write_calibration

    write_calibration(folder)


def report(folder: Path) -> None:
    """Write the page."""
    from rxpost.report.page import write_report

    write_report(folder)


def main(step: str, *arguments: str) -> None:
    """Run a step in the current folder."""
    try:
        {f.__name__: f for f in (mesh, solve, tables, calibrate, report)}[step](Path.cwd(), *arguments)
    except (InputError, Interrupted) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(*sys.argv[1:])
