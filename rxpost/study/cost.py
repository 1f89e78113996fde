"""Rough costs of a case, for time estimates and for a cluster's reservations."""

from __future__ import annotations

import math

# Measured on one core of an AMD EPYC; see docs/performance.md.
_SECONDS_PER_CELL_ITERATION = 3.5e-6
_START_UP = 2.0  # s
_ITERATIONS = {"plate": 130, "duct": 150, "tube": 500}
_CELLS_PER_RANK = 400_000  # below this, whole cases side by side use the cores better than MPI does
_LEAST_CELLS_PER_RANK = 20_000
_MAX_RANKS = 16


def expected_iterations(kind: str, cells: int, *, solid: bool) -> int:
    """Finer meshes need more."""
    usual = 600 if solid else _ITERATIONS.get(kind, 200)
    return round(usual * math.cbrt(max(1.0, cells / 80_000)))


def expected_seconds(cells: int, iterations: int) -> float:
    """Of CPU."""
    return round(_START_UP + _SECONDS_PER_CELL_ITERATION * cells * iterations, 1)


def default_ranks(cells: int) -> int:
    """MPI processes for a case that names no number."""
    return min(_MAX_RANKS, math.ceil(cells / _CELLS_PER_RANK))


def useful_ranks(cells: int) -> int:
    """The most MPI processes that still speed a mesh up."""
    return max(1, cells // _LEAST_CELLS_PER_RANK)


def memory_mb(cells: int, ranks: int = 1) -> int:
    """Enough for meshing, solving or extraction, with a margin of about two."""
    return 600 + 200 * ranks + cells // 300


def runtime_minutes(seconds: float, ranks: int = 1) -> int:
    """A wall-time limit with a margin of four. A job that reaches it resumes from its checkpoint."""
    return 10 + math.ceil(4 * seconds / ranks / 60)
