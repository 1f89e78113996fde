"""Advance a case by rounds of iterations, each of which ends in a checkpoint.

The length of a round depends only on the saved progress, so an interrupted run repeats the same
arithmetic as one that was left alone.
"""

from __future__ import annotations

import resource
import time
from dataclasses import dataclass
from pathlib import Path

from rxpost.errors import CaseError
from rxpost.foam import conjugate
from rxpost.foam.case import CONJUGATE_SOLVER, FLOW_SOLVER, write_controls
from rxpost.foam.checkpoints import is_complete, remove_own, roots
from rxpost.foam.convergence import History, extend_history, is_wild, load_history, save_history
from rxpost.foam.numerics import Numerics, attempts, bears_long_steps, damped
from rxpost.foam.process import run
from rxpost.foam.progress import Progress
from rxpost.properties.isobar import Isobar
from rxpost.study.job import Job


def _child_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Rounds:
    """A written case and its progress."""

    job: Job
    table: Isobar
    folder: Path
    progress: Progress

    @property
    def numerics(self) -> Numerics:
        """Those of the present attempt."""
        case, progress = self.job.case, self.progress
        long_steps = bears_long_steps(case.closure)
        numerics = attempts(case.solver, cold=progress.cold, long_steps=long_steps)[progress.attempt]
        return numerics if progress.damped_since is None else damped(numerics, long_steps=long_steps)

    def history(self) -> History:
        """The monitored quantities up to the last checkpoint."""
        return load_history(self.folder, self.progress.iteration)

    def recent_history(self) -> History:
        """The part since the start-up ended, or the numerics were last changed."""
        since = self.progress.damped_since or self.numerics.isothermal_start
        return {name: column[since:] for name, column in self.history().items()}

    def window(self) -> int:
        """The iterations over which a settled case must hold still; with a solid, more than a whole round."""
        done = self.progress.iteration
        return self._length(done) * 3 // 2 if self.job.case.solid else max(15, done // 5)

    def _length(self, done: int) -> int:
        solver, solid = self.job.case.solver, self.job.case.solid is not None
        first, least = (130, 70) if solid else (self.numerics.isothermal_start + 40, 20)
        # Starting the solver costs as much as about 200,000 cell-iterations.
        least = max(least, min(100, 200_000 // self.job.cells))
        since = self.progress.averaging_since  # the snapshots then span about half as many again
        usual = max(least, since // 14 if since else done // 6)
        return max(2, min(solver.checkpoint_interval, usual if done else first))

    def resume(self, ranks: int) -> None:
        """Go back to the last complete checkpoint, and spread it over `ranks` processes."""
        progress = self.progress
        progress.checkpoints = [
            i for i in progress.checkpoints if is_complete(self.job, self.folder, i, progress.ranks)
        ]
        if progress.ranks != ranks:
            self.gather()
        if ranks > 1 and (progress.ranks == 1 or not progress.checkpoints):
            self._drop_processors()
            self.write_controls(ranks)
            run(
                self.folder,
                "decomposePar",
                *self._all_regions(),
                "-time",
                ",".join(map(str, progress.checkpoints or [0])),
            )
            progress.ranks = ranks
            progress.save(self.folder)
            for iteration in progress.checkpoints:
                remove_own(self.folder / str(iteration))

    def gather(self) -> None:
        """Leave the checkpoints as a serial case."""
        progress = self.progress
        if progress.ranks > 1:
            progress.checkpoints = progress.results
            if progress.checkpoints:
                run(
                    self.folder,
                    "reconstructPar",
                    *self._all_regions(),
                    "-time",
                    ",".join(map(str, progress.checkpoints)),
                )
            progress.ranks = 1
            progress.save(self.folder)
            self._drop_processors()

    def discard(self, *, keep: int = 0) -> None:
        """Remove all checkpoints but the last `keep`, and those that are being averaged."""
        progress = self.progress
        kept = sorted({*progress.checkpoints[-keep:], *progress.results}) if keep else []
        stale, progress.checkpoints = set(progress.checkpoints) - set(kept), kept
        progress.save(self.folder)
        for iteration in stale:
            self._remove(self.folder, iteration)

    def write_controls(self, ranks: int = 1) -> None:
        """Leave system/ set to go on from the last checkpoint, also when OpenFOAM is started by hand."""
        application = CONJUGATE_SOLVER if self.job.case.solid else FLOW_SOLVER
        span = range(self.progress.iteration, self.progress.iteration + 100)
        write_controls(self.job, self.folder, application, self.numerics, span, ranks)

    def advance(self) -> None:
        """Run one round."""
        progress, history, cpu, wall = self.progress, self.history(), _child_cpu(), time.monotonic()
        start = progress.iteration
        end = min(start + self._length(start), self.job.case.solver.max_iterations)
        try:
            if self.job.case.solid:
                end = max(end, start + 2)
                history = self._conjugate_round(history, range(start, end))
            else:
                history = self._run(self.folder, FLOW_SOLVER, history, range(start, end))
        finally:
            progress.cpu_s += _child_cpu() - cpu
            progress.wall_s += time.monotonic() - wall
        if is_wild(history):
            raise CaseError(f"The solution diverged: Δp swings by more than its own size at iteration {end}.")
        save_history(self.folder, history)
        progress.checkpoints.append(end)
        self.discard(keep=2)

    def _conjugate_round(self, history: History, span: range) -> History:
        flow, ranks = self.folder / conjugate.FLOW, self.progress.ranks
        middle = span.start + max(1, len(span) * 2 // (7 if span.start else 5))
        conjugate.to_flow(self.job, self.folder, span.start, ranks)
        history = self._run(flow, FLOW_SOLVER, history, range(span.start, middle))
        conjugate.from_flow(self.job, self.folder, range(span.start, middle), ranks)
        history = self._run(self.folder, CONJUGATE_SOLVER, history, range(middle, span.stop))
        for folder, iteration in ((flow, span.start), (flow, middle), (self.folder, middle)):
            self._remove(folder, iteration)
        return history

    def _run(self, folder: Path, application: str, history: History, span: range) -> History:
        remove_own(folder / "postProcessing")  # what a killed run left
        write_controls(self.job, folder, application, self.numerics, span, self.progress.ranks)
        run(folder, application, ranks=self.progress.ranks)
        return extend_history(history, self.job, self.table, folder / "postProcessing", span)

    def _remove(self, folder: Path, iteration: int) -> None:
        for root in roots(folder, self.progress.ranks):
            remove_own(root / str(iteration))

    def _all_regions(self) -> list[str]:
        return ["-allRegions"] if self.job.case.solid else []

    def _drop_processors(self) -> None:
        for parent in (self.folder / conjugate.FLOW, self.folder):
            for root in parent.glob("processor[0-9]*"):
                remove_own(root)
