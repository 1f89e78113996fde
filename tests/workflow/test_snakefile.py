import subprocess
import sys

import pandas as pd

from rxpost.files import shipped
from rxpost.foam.process import run


def snakemake(folder, *arguments):
    command = [sys.executable, "-m", "snakemake", "--snakefile", shipped("Snakefile"), *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300, check=False)


def test_plain_snakemake_runs_a_study_whose_cases_stand_alone(study, tmp_path):
    arguments = ["--cores", "2", "--configfile", study(tmp_path, name="plain")]
    assert "solve" in snakemake(tmp_path, *arguments, "--dry-run").stdout
    done = snakemake(tmp_path, *arguments)
    assert done.returncode == 0 and "1 of 1 cases converged" in done.stdout, done.stderr
    assert "Nothing to be done" in snakemake(tmp_path, *arguments).stderr

    iterations = pd.read_csv(tmp_path / "results/plain/summary.csv").loc[0, "iterations"]
    case = (tmp_path / "results/plain/cases/base").rename(tmp_path / "moved")
    run(case, "rhoSimpleFoam")
    assert (case / str(iterations + 100) / "T").exists()


def test_bad_input_reaches_a_snakemake_user_without_a_traceback(study, tmp_path):
    done = snakemake(tmp_path, "--cores", "1", "--configfile", study(tmp_path, geometry__widht=1))
    assert done.returncode == 2 and "Did you mean 'width'" in done.stderr and "Traceback" not in done.stderr


def test_the_snakefile_passes_snakemakes_linter(tmp_path):
    done = snakemake(tmp_path, "--lint")
    assert done.returncode == 0, done.stderr
