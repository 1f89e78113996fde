"""Locks that the system releases when their holder dies, so that a killed run leaves none behind."""

from __future__ import annotations

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rxpost.errors import InputError
from rxpost.study.layout import PRIVATE

RUN = "run"


def case_lock(name: str) -> str:
    """The name of the lock that a case holds while it is solved."""
    return f"case-{name}"


def _path(folder: Path, name: str) -> Path:
    return folder / PRIVATE / "locks" / name


def _take(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


@contextmanager
def hold(folder: Path, name: str, *, patience: float = 1.0) -> Iterator[int]:
    """Hold a lock of a result folder, waiting up to `patience` seconds for it. Yields its descriptor."""
    path, deadline = _path(folder, name), time.monotonic() + patience
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        while not _take(descriptor, fcntl.LOCK_EX):
            if time.monotonic() > deadline:
                os.close(descriptor)
                raise InputError(
                    f"{folder}: another run, or one of its jobs, is working here. Wait for it "
                    "(`rxpost status` shows how far it is), stop it, or choose another --out."
                )
            time.sleep(0.1)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written or locked ({error.strerror}). Choose another --out."
        ) from error
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def is_held(folder: Path, name: str) -> bool:
    """Whether a process holds the lock now."""
    try:
        with _path(folder, name).open("rb") as stream:
            return not _take(stream.fileno(), fcntl.LOCK_SH)
    except OSError:
        return False
