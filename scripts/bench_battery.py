"""Solve 40 seeded plates at default settings, and keep their table in cases/tables/battery.

    .venv/bin/python scripts/bench_battery.py [FOLDER] [--seed N] [--count N]

Another seed gives other plates, and its table is only printed.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from run_studies import keep_tables
from scipy.stats import qmc

from rxpost.geometry import Plate
from rxpost.study import layout
from rxpost.workflow.run import run_study

SEED, COUNT = 1, 40
METAL = {
    "solid": {"material": "haynes-230", "cover_thickness": 5e-4, "back_thickness": 1e-3},
    "surface": {"absorptivity": 0.95, "emissivity": 0.88, "h_external": 10, "ambient_temperature": 298},
}
VISCOSITY, HEAT_CAPACITY, CONDUCTIVITY = 3.9e-5, 1250, 0.065  # roughly those of CO₂ at 20 MPa and 850 K
MAX_FLUX = 1e6  # W/m²
MAX_FLUX_ON_FLUID = 200e3  # beyond it a dead corner with no metal overheats, so the wall's temperature is set
INLET = 823  # K
MAX_FILM = 200  # K, from the bulk to the wall
RANGES = {
    "log_reynolds": (np.log(500), np.log(50_000)),
    "log_channels": (np.log(4), np.log(17)),
    "length": (15e-3, 60e-3),
    "width": (0.6e-3, 1.2e-3),
    "depth": (0.4e-3, 0.9e-3),
    "rib": (0.4e-3, 0.8e-3),
    "area_ratio": (0.7, 2.0),  # all channels ÷ the port
    "taper": (0.2, 1.0),
    "rise": (30, 150),  # K, of the bulk
}


def rounded(value):
    return float(f"{value:.3g}")


def plate(index, draw):
    """A fifth are in metal. The flux gives the drawn rise, unless the wall would then be far too hot."""
    channels, reynolds = int(np.exp(draw["log_channels"])), np.exp(draw["log_reynolds"])
    in_metal = index % 5 == 2
    if in_metal:  # each channel costs three times as much; cases/validation/receiver-plate.yaml has twelve
        channels = 4 + (channels - 4) // 3
    header = channels * draw["width"] / draw["area_ratio"]
    sizes = {
        "channel_length": draw["length"],
        "channel_width": draw["width"],
        "depth": draw["depth"],
        "pitch": draw["width"] + draw["rib"],
        "header_width": header,
        "header_end_width": header * draw["taper"],
    }
    geometry = {"channels": channels, "layout": "UZ"[index % 2]}
    geometry |= {key: rounded(size) for key, size in sizes.items()}
    shape = Plate(**geometry)
    passage, wetted = shape.passage(), sum(shape.wall_areas().values())
    flow = reynolds * VISCOSITY / passage.length_scale * passage.flow_area * channels
    htc = max(4, 0.02 * reynolds**0.8) * CONDUCTIVITY / passage.length_scale
    heat = min(flow * HEAT_CAPACITY * draw["rise"], htc * wetted * MAX_FILM)
    cover = shape.span * (shape.channel_length + shape.header_width + shape.end_width)
    flux = min(MAX_FLUX, heat / (cover if in_metal else wetted))
    operating = {"reynolds": rounded(reynolds), "heat_flux": rounded(flux)}
    if flux > MAX_FLUX_ON_FLUID and not in_metal:
        wall = INLET + draw["rise"] / 2 + flux / htc
        operating = {"reynolds": rounded(reynolds), "wall_temperature": rounded(wall)}
    return {"name": f"plate-{index + 1:02}", "geometry": geometry, "operating": operating} | (
        METAL if in_metal else {}
    )


def battery(seed=SEED, count=COUNT):
    """The study, as a mapping."""
    draws = qmc.scale(
        qmc.LatinHypercube(len(RANGES), rng=seed).random(count), *zip(*RANGES.values(), strict=True)
    )
    return {
        "name": "battery",
        "geometry": {"kind": "plate"},
        "operating": {"pressure": "20 MPa", "inlet_temperature": INLET},
        "report": False,
        "cases": [plate(i, dict(zip(RANGES, row, strict=True))) for i, row in enumerate(draws)],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("results/bench-battery"))
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--count", type=int, default=COUNT)
    parser.add_argument("--cores", type=int)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    study = options.folder / "battery.yaml"
    study.write_text(yaml.safe_dump(battery(options.seed, options.count), sort_keys=False))
    outcome = run_study(study, options.folder / "out", cores=options.cores)
    print(*outcome.lines(), sep="\n")
    table = pd.read_csv(outcome.folder / layout.SUMMARY)
    print(f"The highest mean y+ is {table['yplus_mean'].max():.2f}.")
    if (options.seed, options.count) == (SEED, COUNT):
        keep_tables(outcome.folder)


if __name__ == "__main__":
    main()
