"""How the equations are iterated."""

from __future__ import annotations

from dataclasses import dataclass

from rxpost.study.case import Solver


@dataclass(frozen=True)
class Numerics:
    """Relaxation factors and linear solvers. The defaults are the fastest that were found."""

    consistent: bool = True  # SIMPLEC
    pressure: float = 1.0
    velocity: float = 0.9
    enthalpy: float = 1.0
    turbulence: float = 0.9
    density: float = 1.0
    from_rest: bool = False  # even where a coarser solution is there to start from
    isothermal_start: int = 20  # iterations in which the flow finds its way before it is heated
    turbulence_scheme: str = "upwind"
    correction: str = "corrected"
    momentum_predictor: bool = True
    # Every solver has a cap: near round-off, a tolerance alone can cost a thousand sweeps.
    pressure_solver: str = (
        "solver PCG; tolerance 1e-7; relTol 0.1; maxIter 10; "
        "preconditioner { preconditioner GAMG; smoother DIC; nVcycles 1; scaleCorrection false; }"
    )
    velocity_solver: str = "solver PBiCGStab; preconditioner DILU; tolerance 1e-10; relTol 0.1; maxIter 20;"
    enthalpy_solver: str = "solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1; maxIter 20;"
    solid_solver: str = "solver PCG; preconditioner DIC; tolerance 1e-12; relTol 0.1; maxIter 100;"
    residual_control: str = ""


SAFE = Numerics(
    velocity=0.7,
    pressure=0.5,
    enthalpy=0.98,
    turbulence=0.6,
    density=0.2,
    isothermal_start=50,
    pressure_solver="solver PCG; preconditioner DIC; tolerance 1e-7; relTol 0.02; maxIter 1000;",
)


def attempts(solver: Solver) -> tuple[Numerics, ...]:
    """A case that diverges starts again with the next."""
    chosen = solver.relaxation
    return Numerics(velocity=chosen, turbulence=chosen) if chosen else Numerics(), SAFE
