"""Take one case from wherever it stands to its tables."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from rxpost.errors import CaseError
from rxpost.extract import mesh_error
from rxpost.extract.flags import status
from rxpost.extract.solved import SolvedCase
from rxpost.extract.tables import Tables, average
from rxpost.extract.verdict import MAX_ENERGY_ERROR, MAX_MASS_ERROR, case_flags
from rxpost.files import read_json, write_columns, write_json, write_text
from rxpost.foam.case import write_case
from rxpost.foam.checkpoints import is_complete
from rxpost.foam.convergence import movement, oscillates, spreads, stalls
from rxpost.foam.install import find_openfoam
from rxpost.foam.numerics import attempts
from rxpost.foam.progress import Outcome, Progress
from rxpost.foam.rounds import Rounds
from rxpost.properties.isobar import isobar
from rxpost.study.job import Job
from rxpost.study.layout import CHANNELS, LOCAL, MESH_FAULT, RESULT, SOLVED_JOB

_SNAPSHOTS = 8  # checkpoints in the mean of a case that has no steady state


@dataclass(frozen=True)
class Solution:
    """What a finer mesh needs of a solved case."""

    checkpoint: Path
    flags: list[str]
    values: list[dict[str, float]]  # Δp and h on this mesh and on ever coarser ones
    cpu_s: float  # that the finer case counts as its own

    @property
    def converged(self) -> bool:
        """Whether its status is `converged`."""
        return status(self.flags) == "converged"

    @classmethod
    def load(cls, folder: Path, *, shared: bool = False) -> Solution | None:
        """None if the case failed. A `shared` one is a case of the study, which reports its own time."""
        record = read_json(folder / RESULT)
        checkpoint = folder / str(record["iterations"])
        if not record["summary"] or not checkpoint.is_dir():
            return None
        return cls(checkpoint, record["flags"], record["by_level"], 0.0 if shared else record["cpu_s"])


class CaseRun:
    """One job on one mesh, in its claimed folder. `start` is its solution on the next coarser mesh."""

    def __init__(
        self, job: Job, folder: Path, mesh_folder: Path, ranks: int = 1, start: Solution | None = None
    ) -> None:
        self.job, self.folder, self.mesh_folder, self.ranks = job, folder, mesh_folder, ranks
        self.start = start
        self.progress = Progress.load(folder) or Progress(job.key)
        table = isobar(job.case.fluid, job.case.operating.pressure, job.case.operating.inlet_temperature)
        self.rounds = Rounds(job, table, folder, self.progress)
        self._extracted: dict[tuple[int, int], Tables] = {}

    @cached_property
    def solved(self) -> SolvedCase:
        """The reader of its checkpoints."""
        return SolvedCase(self.job, self.folder)

    def tables(self) -> Tables:
        """Those of the last checkpoint, or the mean of those being averaged."""
        self.rounds.gather()
        keys = [(self.progress.attempt, iteration) for iteration in self.progress.results]
        self._extracted = {key: self._extracted.get(key) or self.solved.tables(key[1]) for key in keys}
        return average(list(self._extracted.values()))

    def _is_final(self, moved: float) -> bool:
        """Still quantities can hide an open balance, which only CoolProp's enthalpy shows."""
        summary = self.tables().summary
        closed = summary["energy_error"] < MAX_ENERGY_ERROR / 2 and summary["mass_error"] < MAX_MASS_ERROR
        # What is left of the imbalance once nothing moves any more, no iteration will close.
        return closed or moved < self.job.case.solver.tolerance / 20

    def _calm(self) -> None:
        """Answer a lasting swing: first with damping and, where that does not help, with an average."""
        progress, history = self.progress, self.rounds.recent_history()
        may_damp = not (progress.damped_since or progress.attempt or self.job.case.solver.relaxation)
        if may_damp and stalls(history, self.job):
            progress.damped_since = progress.iteration
        elif oscillates(history, self.job):
            progress.averaging_since = progress.iteration

    def _iterate(self) -> Outcome:
        progress, solver, rounds = self.progress, self.job.case.solver, self.rounds
        rounds.resume(progress.ranks)
        if not progress.checkpoints:
            progress.openfoam = find_openfoam().version()
            start = self.start.checkpoint if self.start and not rounds.numerics.from_rest else None
            progress.cold = start is None
            progress.damped_since = None
            progress.save(self.folder)
            write_case(self.job, rounds.table, self.mesh_folder, self.folder, rounds.numerics, start)
        while True:
            if progress.iteration > rounds.numerics.isothermal_start + rounds.window():
                history = rounds.history()
                moved = movement(history, self.job, rounds.window())
                steady = progress.averaging_since is None
                if moved < solver.tolerance / (1 if steady else 2) and self._is_final(moved):
                    progress.averaging_since = None
                    return "settled"
                if steady:
                    self._calm()
                elif len(progress.results) >= _SNAPSHOTS:
                    return "averaged"
            if progress.iteration >= solver.max_iterations:
                return "iteration-limit"
            rounds.resume(self.ranks)
            rounds.advance()

    def _solve(self) -> None:
        progress, last_attempt = self.progress, len(attempts(self.job.case.solver)) - 1
        if progress.outcome == "failed":
            progress.attempt, progress.message = 0, ""
        if progress.outcome:
            progress.outcome, progress.averaging_since = None, None
        while progress.outcome is None:
            try:
                if (self.mesh_folder / MESH_FAULT).exists():
                    progress.attempt = last_attempt
                    raise CaseError((self.mesh_folder / MESH_FAULT).read_text())
                outcome = self._iterate()
                self.rounds.gather()
                self.rounds.discard(keep=1)
                self.rounds.write_controls()
                progress.outcome, progress.message = outcome, ""
            except CaseError as error:
                progress.averaging_since, progress.message = None, str(error)
                self.rounds.discard()
                if progress.attempt < last_attempt:
                    progress.attempt += 1
                else:
                    progress.outcome = "failed"
            progress.stop_key = self.job.stop_key
            progress.save(self.folder)

    def run(self) -> None:
        """Solve unless that is done, then write the tables and the result record."""
        job, progress = self.job, self.progress
        whole = progress.results and all(is_complete(job, self.folder, i) for i in progress.results)
        if not (progress.outcome and progress.stop_key == job.stop_key and whole):
            self._solve()
        record: dict[str, Any] = {"flags": ["failed"], "summary": {}}
        if progress.outcome == "failed":
            for name in (LOCAL, CHANNELS):
                (self.folder / name).unlink(missing_ok=True)
        else:
            record = self._write_tables()
        record |= {
            "key": job.table_key,
            "status": status(record["flags"]),
            "level": job.case.mesh.level,
            "cells": job.cells,
            "iterations": progress.iteration,
            "cpu_s": round(progress.cpu_s + (self.start.cpu_s if self.start else 0.0), 2),
            "openfoam": progress.openfoam,
            "message": progress.message,
        }
        write_text(self.folder / SOLVED_JOB, job.model_dump_json(indent=1))
        write_json(self.folder / RESULT, record)

    def _write_tables(self) -> dict[str, Any]:
        """Returns the part of the record that only a solved case has."""
        job, tables = self.job, self.tables()
        own = {name: tables.summary[name] for name in mesh_error.COLUMNS.values()}
        by_level = [own, *(self.start.values if self.start else ())]
        least = job.case.geometry.least_mesh_errors
        summary = tables.summary | mesh_error.mesh_errors(by_level, job.case.solver.tolerance, least)
        if len(self.progress.results) > 1:
            span = self.progress.iteration - self.progress.results[0]
            for name, spread in spreads(self.rounds.history(), job, span).items():
                summary[name] = max(summary[name], spread)
        write_columns(self.folder / LOCAL, tables.local)
        write_columns(self.folder / CHANNELS, tables.channels)
        if job.fit.form == "enthalpy":
            self.solved.write_true_temperature(self.progress.iteration)
        flags = case_flags(job, self.progress, summary, tables.local["Re"])
        is_draft = job.case.mesh.level == "draft"  # finer meshes learn nothing from the sketch
        return {"flags": flags, "summary": summary, "by_level": by_level[:1] if is_draft else by_level}
