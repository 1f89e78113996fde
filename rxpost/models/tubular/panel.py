"""Lays banks of vertical tubes on a flat panel or an unwrapped cylinder."""

import math

import numpy as np

from rxpost.errors import InputError
from rxpost.models.tubular.flux import Gaussian, flux_map
from rxpost.models.tubular.network import Faces, Network
from rxpost.models.tubular.skin import effective_absorptivity
from rxpost.models.tubular.spec import TubularSpec

_SEGMENTS_PER_BANK = 10
_MAX_CELLS = 200_000


def bank_order(spec: TubularSpec) -> list[list[int]]:
    """Return each path's banks in the order of the flow, numbered from 0 at the left."""
    banks, paths = spec.tubes.banks, spec.paths
    if not isinstance(spec.flow_path, str):
        order = [[bank - 1 for bank in path] for path in spec.flow_path]
        listed = sorted(bank for path in order for bank in path)
        if listed != list(range(banks)) or not all(order) or paths not in (1, len(order)):
            raise InputError(
                f"flow_path: list each of the banks 1 to {banks} once, in one list for each path."
            )
        return order
    if banks % paths:
        raise InputError(f"paths: {banks} banks do not divide into {paths} paths. List them in flow_path.")
    if spec.flow_path == "edge-to-edge":
        return [list(range(start, start + banks // paths)) for start in range(0, banks, banks // paths)]
    inward = [banks - 1 - i // 2 if i % 2 else i // 2 for i in range(banks)]
    visits = inward if spec.flow_path == "edge-to-centre" else inward[::-1]
    return [visits[path::paths] for path in range(paths)]


def panel_network(spec: TubularSpec) -> Network:
    """Build the network of a flat or cylindrical receiver, with its flux."""
    tubes, operating, (width, height) = spec.tubes, spec.operating, spec.size
    assert operating.flux is not None
    pitch = tubes.pitch or tubes.outer_diameter
    if width < pitch * tubes.banks * (1 - 1e-9):
        raise InputError(f"tubes.banks: {width:g} m holds only {width / pitch:.1f} tubes. Use fewer banks.")
    order, groups = bank_order(spec), _sub_banks(spec)
    passes = max(map(len, order))
    uniform = isinstance(operating.flux, float)
    segments = spec.segments or (uniform and spec.conventions.segments) or _SEGMENTS_PER_BANK * passes
    joined = segments % passes > 0
    if joined:
        if not uniform or min(map(len, order)) < passes:
            raise InputError(f"segments: {segments} do not divide among {passes} banks. Use a multiple.")
        # Under uniform flux a path is one long tube, so a segment may straddle a header.
        order, width, height = [[path] for path in range(len(order))], width / passes, height * passes
    rows, columns = segments if joined else segments // passes, groups * sum(map(len, order))
    if rows * columns > _MAX_CELLS:
        raise InputError(f"segments: {rows * columns:,} cells are too many. Stay under {_MAX_CELLS:,}.")

    centres = spec.conventions.sampling == "centre"
    flux = operating.load * flux_map(operating.flux, (rows, columns), width, height, centres=centres)
    column = np.array([bank * groups + i for path in order for bank in path for i in range(groups)])
    turns = np.repeat([turn for path in order for turn in range(len(path))], groups)
    upward = (turns % 2 == 0) == (spec.first_pass == "up")
    row = np.where(upward[:, None], np.arange(rows)[::-1], np.arange(rows))
    grid = np.empty(flux.shape, dtype=np.intp)
    grid[row, column[:, None]] = np.arange(flux.size).reshape(columns, rows)

    area, absorptivity = width * height / flux.size, effective_absorptivity(spec.surface)
    incident = area * flux[row, column[:, None]].ravel()
    if operating.flux_is == "absorbed":
        incident /= absorptivity
    if isinstance(operating.flux, Gaussian):
        spilt = max(operating.load * operating.flux.power - incident.sum(), 0.0)
    else:
        spilt = incident.sum() * operating.spillage / (1 - operating.spillage)
    ones = np.ones(flux.size)
    return Network(
        path=np.repeat(np.arange(len(order)), [len(path) for path in order]),
        bank=np.arange(columns) // groups,
        tubes=np.full(columns, width / (pitch * columns)),
        outer_diameter=np.full(columns, tubes.outer_diameter),
        bore=np.full(columns, tubes.bore),
        length=np.full((columns, rows), height / rows),
        faces=Faces(np.arange(flux.size), ones / 2, area * ones, incident, absorptivity * incident),
        spilt=float(spilt),
        grid=None if joined else grid,
    )


def _sub_banks(spec: TubularSpec) -> int:
    """One column to a bank would average the peak of a map away, so the default resolves it."""
    if spec.tubes.sub_banks or isinstance(spec.operating.flux, float):
        return spec.tubes.sub_banks or 1
    return math.ceil(spec.conventions.columns / spec.tubes.banks)
