"""Reduce a heated-channel case that rxpost did not write."""

from __future__ import annotations

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from foamlib import FoamFieldFile, FoamFile
from pydantic import AfterValidator, Field

from rxpost.errors import InputError
from rxpost.extract.flow import Flow
from rxpost.extract.tables import Tables, tabulate
from rxpost.extract.verdict import MAX_YPLUS, flow_flags
from rxpost.foam import fields, thermo
from rxpost.foam.foreign import Solution, solution
from rxpost.foam.polymesh import Array, Index, PolyMesh, foam_file, read_mesh
from rxpost.geometry import Passage
from rxpost.geometry.directions import Direction, axes_for
from rxpost.inputs.spec import Spec, nearest
from rxpost.inputs.units import Area, Count, Length, Number, Positive, Pressure
from rxpost.properties.coolprop import coolprop_name
from rxpost.properties.isobar import Isobar, isobar

_PARTIAL = {"symmetry", "symmetryPlane", "wedge", "cyclic", "empty"}
_DENSITY_MISMATCH = 0.1


class Request(Spec):
    """What the files do not say. Patches are given as names or patterns, with commas between them."""

    heated: str
    inlet: str = "inlet"
    outlet: str = "outlet"
    direction: Direction = "x"
    fluid: Annotated[str, AfterValidator(coolprop_name)] | None = None
    pressure: Pressure | None = None
    time: Number | None = None
    region: Annotated[str, Field(pattern=r"^(\w[\w.-]*)?$")] = ""
    copies: Positive = 1.0
    hydraulic_diameter: Length | None = None
    flow_area: Area | None = None
    stations: Annotated[Count, Field(le=1000)] = 20


@dataclass(frozen=True)
class Extracted:
    """A case's tables, and how far to trust them."""

    tables: Tables
    flags: list[str]
    cells: int
    time: str


def _faces(mesh: PolyMesh, request: Request, key: str) -> Index:
    found: dict[str, slice] = {}
    for pattern in map(str.strip, getattr(request, key).split(",")):
        matches = {n: p for n, p in mesh.patches.items() if fnmatchcase(n, pattern) and p.stop > p.start}
        if not matches:
            raise InputError(f"--{key}: there is no patch '{pattern}'. {nearest(pattern, mesh.patches)}")
        found |= matches
    return np.concatenate([np.r_[patch] for patch in found.values()])


def _passage(mesh: PolyMesh, request: Request, inlet: Index, heated: Index) -> Passage:
    named = [np.r_[p] for name, p in mesh.patches.items() if "wall" in mesh.patch_types[name].lower()]
    walls = np.unique(np.concatenate([heated, *named]))
    start, end = mesh.face_low[heated, 0].min(), mesh.face_high[heated, 0].max()
    area = request.flow_area or mesh.areas(inlet).sum() * request.copies
    length = mesh.face_high[walls, 0].max() - mesh.face_low[walls, 0].min()
    wetted = mesh.areas(walls).sum() * request.copies
    return Passage.measured(
        start, end, area, wall_length=length, wall_area=wetted, diameter=request.hydraulic_diameter
    )


def _properties(
    constant: Path, request: Request, T: Array, inlet: float, outlet_pressure: float | None
) -> tuple[Isobar, Isobar]:
    """The table to reduce with, and the solver's own. An incompressible case has no true pressure."""
    span = np.linspace(0.99 * T.min(), 1.01 * T.max(), 400)
    pressure, named = request.pressure or outlet_pressure, None
    if outlet_pressure is None and not (request.fluid and pressure):
        raise InputError("it is incompressible, so it holds no density or cp. Add --fluid and --pressure.")
    if request.fluid and pressure:
        named = isobar(request.fluid, pressure, inlet)
    try:
        if named and outlet_pressure is None:
            own = thermo.incompressible_properties(
                constant, span, *(float(named.at(n, inlet)) for n in ("rho", "cp"))
            )
            return own, own
        own = thermo.case_properties(constant, span, outlet_pressure or 0.0)
    except thermo.UnknownModel as error:
        if named is None or outlet_pressure is None:
            raise InputError(f"its property model cannot be read ({error}). Name the --fluid.") from error
        own = named
    return named or own, own


def _same_density(table: Isobar, entering: float, temperature: float) -> None:
    """Many cases hold a relative pressure, at which the named fluid would give a far wrong f."""
    if abs((tabled := float(table.at("rho", temperature))) / entering - 1) > _DENSITY_MISMATCH:
        raise InputError(
            f"the fluid enters at {entering:.4g} kg/m³, but the properties give {tabled:.4g}. "
            "Name the right --fluid, and its true --pressure."
        )


def _flow(case: Path, found: Solution, request: Request) -> tuple[Flow, bool]:
    """The flow, and whether it is turbulent."""
    axes, constant = axes_for(request.direction), case / "constant" / request.region
    mesh = read_mesh(found.mesh, axes)
    inlet, outlet, heated = (_faces(mesh, request, key) for key in ("inlet", "outlet", "heated"))
    present = {path.name.removesuffix(".gz") for path in found.fields.glob("*")}
    for name in {"T", "U", "p", "phi"} - present:
        raise InputError(f"the field {name} is missing at this time. Name another --time, or write it.")
    T, U, p = (fields.read_field(found.fields / name, mesh) for name in ("T", "U", "p"))
    phi = fields.read_flux(found.fields / "phi", mesh)
    if not phi[inlet].sum() < 0 < phi[outlet].sum():
        raise InputError("the fluid does not enter by --inlet and leave by --outlet. Swap or correct them.")
    if not mesh.face_centres[outlet, 0].mean() - mesh.face_centres[inlet, 0].mean() > 0.1 * np.ptp(
        mesh.face_centres[:, 0]
    ):
        raise InputError(
            f"the outlet is not downstream of the inlet along {request.direction}. Correct --direction."
        )
    kinematic = FoamFieldFile(foam_file(found.fields / "phi")).dimensions[0] == 0
    outlet_pressure = None if kinematic else float(p.faces[outlet].mean())
    U, entering = fields.Field(U.cells @ axes.T, U.faces @ axes.T), float(T.faces[inlet].mean())
    table, own = _properties(constant, request, T.faces, entering, outlet_pressure)
    if request.fluid and not kinematic:
        _same_density(table, phi[inlet].sum() / np.vdot(U.faces[inlet], mesh.face_vectors[inlet]), entering)
    density, wall = float(own.rho[0]) if kinematic else 1.0, T.faces[heated]
    eddies = fields.read_field(found.fields / "alphat", mesh).faces if "alphat" in present else 0 * phi
    if "wallHeatFlux" in present:
        q = fields.read_field(found.fields / "wallHeatFlux", mesh).faces[heated]
    else:
        conductivity = own.at("k", wall) + own.at("cp", wall) * density * eddies[heated]
        q = conductivity * (wall - T.cells[mesh.owner[heated]]) / mesh.wall_distances(heated)
    if not q.any():
        raise InputError(f"no heat crosses the patches '{request.heated}'. Correct --heated.")
    g: Any = next(
        (FoamFile(f)["value"] for f in (constant / "g", case / "constant" / "g") if f.exists()), (0, 0, 0)
    )
    pressure = density * p.faces
    flow = Flow(
        mesh=mesh,
        table=table,
        passage=_passage(mesh, request, inlet, heated),
        copies=request.copies,
        T=T,
        U=U,
        p=pressure + (request.pressure - pressure[outlet].mean() if request.pressure else 0.0),
        phi=density * phi,
        inlet=inlet,
        outlet=outlet,
        heated=heated,
        q=q,
        gravity=tuple(axes @ np.asarray(g) * ("p_rgh" in present)),
    )
    return flow, bool(eddies.any())


def extract_case(case: Path, request: Request) -> Extracted:
    """Reduce the case to the tables of a study. Nothing is written."""
    with solution(case, request.time, request.region) as found:
        try:
            flow, turbulent = _flow(case, found, request)
        except InputError as error:
            raise InputError(f"{case}: {error}") from error
        except (OSError, EOFError, ValueError, KeyError, IndexError) as error:
            reason = " ".join(str(error).split())[:200]
            raise InputError(
                f"{case}: its mesh or fields cannot be read ({reason}). Try another --time."
            ) from error
    tables = tabulate(flow, request.stations)
    tables.summary["flow_area_m2"] = flow.passage.flow_area
    # The solver's own density may follow pressure, and its walls may have wall functions.
    flags = [*flow_flags(tables.summary, np.inf, turbulent=False), "balances-only"]
    flags += ["wall-function"] * (turbulent and tables.summary["yplus_mean"] > MAX_YPLUS)
    flags += ["partial-mesh"] * (
        request.copies == 1 and not _PARTIAL.isdisjoint(flow.mesh.patch_types.values())
    )
    time = found.fields.parent.name if request.region else found.fields.name
    return Extracted(tables, flags, len(flow.mesh.cell_centres), time)
