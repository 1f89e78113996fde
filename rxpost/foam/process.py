"""Run OpenFOAM's programs so that none outlives rxpost."""

from __future__ import annotations

import ctypes
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rxpost.errors import CaseError
from rxpost.foam.install import find_openfoam

_PR_SET_PDEATHSIG = 1
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGKILL, signal.SIGHUP)


class Interrupted(Exception):
    """A program was stopped from outside, which says nothing about the case."""


def die_with_parent(by: signal.Signals = signal.SIGTERM) -> None:
    """Have Linux stop this process when its parent goes, even by SIGKILL."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, by)


@contextmanager
def _plain_path(case: Path) -> Iterator[tuple[Path, Path]]:
    """(working folder, case). OpenFOAM drops spaces and quotes from paths, so those get a link."""
    case = case.resolve()
    if re.fullmatch(r"[A-Za-z0-9/._+-]+", str(case)):
        yield case, case
        return
    with tempfile.TemporaryDirectory(prefix="rxpost-") as folder:
        (Path(folder) / "case").symlink_to(case)
        yield Path(folder), Path(folder) / "case"


def error_lines(case: Path, program: str) -> str:
    """What the program's last run said when it failed."""
    lines = (case / f"log.{program}").read_text(errors="replace").rsplit("\nExec   :", 1)[-1].splitlines()
    lines = [line.strip()[:200] for line in lines if line.strip()]
    for i, line in enumerate(lines):
        if "FOAM FATAL" in line or "Foam::error::printStack" in line:
            steps = [step for step in lines[:i] if step.startswith("Time =")]
            return "\n".join(steps[-1:] + lines[max(0, i - 2) : i + 7])
    return "\n".join(lines[-6:])


def _wait(process: subprocess.Popen[bytes]) -> int:
    try:
        return process.wait()
    except BaseException:
        process.terminate()  # not kill: an MPI launcher has to pass it on
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
        raise


def run(case: Path, program: str, *arguments: str, ranks: int = 1) -> None:
    """Run a program on a case, adding its output to `log.<program>`. `<case>` in an argument is its path."""
    foam = find_openfoam()
    with _plain_path(case) as (folder, plain), (case / f"log.{program}").open("ab") as log:
        words = [argument.replace("<case>", str(plain)) for argument in arguments]
        command = foam.command(program, "-case", str(plain), *words, ranks=ranks)
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                env=foam.environment | {"PWD": str(folder)},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                close_fds=False,  # the case's lock then lasts as long as its solver
                preexec_fn=die_with_parent,
            )
        except OSError as error:
            raise CaseError(
                f"{command[0]} does not start ({error.strerror}). Check that it is installed."
            ) from error
        code = _wait(process)
    if -code in _STOP_SIGNALS or code - 128 in _STOP_SIGNALS:
        raise Interrupted(f"{program} was killed, by a user, a time limit or a lack of memory")
    if code:
        why = (
            "a floating-point exception"
            if code in (-signal.SIGFPE, 128 + signal.SIGFPE)
            else f"exit code {code}"
        )
        raise CaseError(f"{program} stopped with {why}:\n{error_lines(case, program)}")
