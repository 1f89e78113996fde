"""The CPU time in which a plate's Δp comes within 2 % and its h within 4 %: now, and in the first release.

    .venv/bin/python scripts/bench_speed.py [FOLDER] [--up-to LEVEL]

The plate is that of cases/validation/plate-mesh.yaml, and the errors are against the extrapolated values in
cases/tables. Each release refines until it is accurate enough. Only its last run counts, as a whole command.
"""

import argparse
import io
import os
import resource
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pandas as pd
import yaml
from validation import CASES
from validation.accuracy import TARGETS, limit

from rxpost.study import layout

RELEASE = "b0c3b24"
LEVELS = ("coarse", "medium", "fine", "finest")


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CASES.parent, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed_run(tree, level, folder):
    """One level, solved from nothing by the rxpost in `tree`."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    study = yaml.safe_load((CASES / "validation" / "plate-mesh.yaml").read_text()) | {
        "mesh": {"level": level}
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    command = [sys.executable, "-P", "-m", "rxpost", "run", "study.yaml", "--out", "out", "--cores", "1"]
    before = children_cpu()
    subprocess.run(
        command, cwd=folder, env=os.environ | {"PYTHONPATH": str(tree)}, capture_output=True, check=True
    )
    cpu = children_cpu() - before
    row = pd.read_csv(folder / "out" / layout.SUMMARY).iloc[0]
    errors = {name: row[name] / limit("validation-plate-mesh", "base", name)[0] - 1 for name in TARGETS}
    accurate = all(abs(errors[name]) <= target for name, (_, target) in TARGETS.items())
    return {"level": level, "cells": row["cells"], "cpu_s": cpu, **errors, "accurate": accurate}


def refine(label, tree, levels, folder):
    for level in levels:
        row = timed_run(tree, level, folder / f"{label}-{level}")
        print(label, pd.Series(row).to_frame().T.to_string(index=False), sep="\n", flush=True)
        if row["accurate"]:
            break
    return row


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("results/bench-speed"))
    parser.add_argument("--up-to", choices=LEVELS, default="fine", help="finest takes about 20 minutes more")
    options = parser.parse_args()
    folder, levels = options.folder.resolve(), LEVELS[: LEVELS.index(options.up_to) + 1]
    now = refine("now", CASES.parent, levels, folder)
    before = refine(RELEASE, unpack_release(folder / "release"), levels, folder)
    bound = "" if before["accurate"] else "more than "
    print(f"{RELEASE} needs {bound}{before['cpu_s'] / now['cpu_s']:.1f} times today's {now['cpu_s']:.0f} s.")


if __name__ == "__main__":
    main()
