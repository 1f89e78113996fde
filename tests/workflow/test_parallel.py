"""MPI on a workstation, and under a real one-node Slurm."""

import pandas as pd
import pytest

from rxpost.files import shipped

NUMBERS = ["dp_Pa", "T_out_K", "h_W_m2K"]
CASES = {"serial": {}, "parallel": {"solver.ranks": 2}}


@pytest.fixture(autouse=True)
def _share_the_cores(monkeypatch):
    monkeypatch.setenv("OMPI_MCA_mpi_yield_when_idle", "1")  # a waiting rank would spin beside other tests


def agree(summary):
    serial, parallel = summary.loc[["serial", "parallel"], NUMBERS].to_numpy()
    return parallel == pytest.approx(serial, rel=1e-3)


def test_two_ranks_solve_a_conjugate_case_as_one_does(solve, tmp_path):
    solid = {"material": "haynes-230", "cover_thickness": "0.2 mm", "back_thickness": "0.2 mm"}
    assert agree(solve(tmp_path, solid=solid, cases=CASES))
    case = tmp_path / "out/cases/parallel"
    assert "nProcs : 2" in (case / "log.chtMultiRegionSimpleFoam").read_text()
    assert not list(case.rglob("processor*"))


def test_a_two_rank_slurm_job_matches_the_serial_one(study, rxpost, tmp_path):
    slurm = shipped("Snakefile").parent / "scripts" / "local-slurm"
    rxpost("run", study(tmp_path, cases=CASES), "--profile", "slurm", before=[slurm], cwd=tmp_path)
    out = tmp_path / "results" / "study"
    assert agree(pd.read_csv(out / "summary.csv", index_col="case"))
    assert "nProcs : 2" in (out / "cases/parallel/log.rhoSimpleFoam").read_text()
    assert (out / ".rxpost/logs/snakemake.log").read_text().count("submitted with SLURM jobid") == 3
