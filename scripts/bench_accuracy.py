"""The true and the stated mesh error at default settings, and a duct's friction from Re 500 to 50,000.

.venv/bin/python scripts/bench_accuracy.py [FOLDER]
"""

import sys
from pathlib import Path

import pandas as pd
from run_studies import CASES, keep_tables
from validation import accuracy

from rxpost.workflow.run import run_study


def main(folder):
    for name in (*accuracy.STUDIES, "validation-regimes"):
        study = CASES / "validation" / f"{name.removeprefix('validation-')}.yaml"
        keep_tables(run_study(study, folder / name).folder)
    for table in (accuracy.default_mesh, accuracy.stated_errors, accuracy.regimes):
        print(pd.DataFrame(table()).to_string(index=False), end="\n\n")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "results"))
