import os
import shutil
import sys

import pytest

from rxpost.foam.install import OpenFoam


def fake(folder, text):
    (folder / "rhoSimpleFoam").write_text(f"#!/bin/sh\necho '{text}'\n")
    (folder / "rhoSimpleFoam").chmod(0o755)


@pytest.mark.parametrize(
    ("says", "words"),
    [(None, "OpenFOAM was not found"), ("Using: OpenFOAM-11 (see https://openfoam.org)", "openfoam.org")],
)
def test_a_missing_or_foreign_openfoam_is_refused_before_any_work(says, words, study, rxpost, tmp_path):
    if says:
        fake(tmp_path, says)
    environment = {key: value for key, value in os.environ.items() if "OPENFOAM" not in key}
    done = rxpost("run", study(tmp_path), code=2, cwd=tmp_path, env=environment | {"PATH": str(tmp_path)})
    assert words in done.stderr and "Install" in done.stderr and not (tmp_path / "results").exists()


def test_a_script_sets_up_the_environment_and_a_prefix_starts_every_program(study, rxpost, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "bash").symlink_to(shutil.which("bash"))
    (tmp_path / "bashrc").write_text(f"export PATH={os.environ['PATH']}\n")
    script = {"PATH": str(tmp_path / "bin"), "RXPOST_OPENFOAM_SCRIPT": str(tmp_path / "bashrc")}
    assert not rxpost("check", study(tmp_path), env=os.environ | script).stderr

    (tmp_path / "enter.py").write_text(
        "import os, sys\n"
        "del os.environ['RXPOST_OPENFOAM_PREFIX']\n"
        "from rxpost.foam.install import find_openfoam\n"
        "print(sys.argv[1], file=open(__file__ + '.log', 'a'), flush=True)\n"
        "os.execvpe(sys.argv[1], sys.argv[1:], find_openfoam().environment)\n"
    )
    prefix = {"RXPOST_OPENFOAM_PREFIX": f"{sys.executable} {tmp_path / 'enter.py'}"}
    rxpost("run", study(tmp_path), cwd=tmp_path, env=os.environ | prefix)
    assert {"gmshToFoam", "checkMesh", "rhoSimpleFoam"} <= set(
        (tmp_path / "enter.py.log").read_text().split()
    )


def test_the_launcher_comes_before_the_container(monkeypatch):
    monkeypatch.setenv("RXPOST_LAUNCHER", "srun -n {ranks}")
    command = OpenFoam({}, ("apptainer", "exec", "of.sif")).command("solver", ranks=4)
    assert " ".join(command) == "srun -n 4 apptainer exec of.sif solver -parallel"
