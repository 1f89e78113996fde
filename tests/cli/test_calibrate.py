import json

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from rxpost.cli import app
from rxpost.errors import InputError
from rxpost.files import shipped
from rxpost.inputs.sweep import expand

TESTS = shipped("cases") / "data" / "channel-tests.csv"
STUDY = {
    "name": "rig",
    "geometry": {"kind": "duct", "length": "40 mm", "width": "1 mm", "depth": "0.5 mm"},
    "operating": {"pressure": "20 MPa", "inlet_temperature": 823, "heat_flux": 1e4},
    "sweep": {"operating.reynolds": [8000, 4000, 64000]},
    "calibration": {},
}


def rxpost(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def test_gci():
    meshes = shipped("cases") / "data" / "meshes.csv"
    found = json.loads(rxpost("gci", meshes, "--dim", 2, "--json"))["reattachment_length"]
    assert (found["convergence"], found["gci_fine"]) == ("monotonic", pytest.approx(0.02175, abs=1e-5))
    assert "within 5 %: 8000 cells" in rxpost("gci", meshes, "--dim", 2, "--tolerance", "5%")
    with pytest.raises(InputError, match="Write it as 2%"):
        rxpost("gci", meshes, "--tolerance", 2)


def test_calibrate_prints_the_agreed_keys():
    found = json.loads(rxpost("calibrate", TESTS, "--target", "nu", "--inputs", "re, Pr", "--json"))
    assert found["intervals"]["Re"][0] < 0.78 < found["intervals"]["Re"][1]
    assert found["exponents"] == pytest.approx({"Re": 0.78, "Pr": 0.4}, abs=0.04)
    assert found["intervals"]["coefficient"][0] < found["coefficient"] < found["intervals"]["coefficient"][1]
    assert 0.01 < found["cv_error"] < 0.04
    assert found["range"]["Re"] == [5520, 90000]


def test_calibrate_writes_the_file_the_plots_and_python(tmp_path):
    shown = rxpost("calibrate", TESTS, "--target", "Nu", "--fix", "Pr=0.4", "--out", tmp_path / "rig.json")
    assert "before (gnielinski)" in shown
    assert (tmp_path / "rig-parity-Nu.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "rig-residuals-Nu.png").exists()
    assert rxpost("calibrate", tmp_path / "rig.json", "--python", tmp_path / "rig.py") == shown
    assert "def Nu(Re, Pr):" in (tmp_path / "rig.py").read_text()
    assert "dittus-boelter" in rxpost("calibrate", tmp_path / "rig.json", "--check", TESTS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--inputs", "Re"], "Name it with --target"),
        (["--target", "Nuu"], "Did you mean 'Nu'"),
        (["--target", "Nu", "--inputs", "Re,Gr"], "no column 'Gr'"),
        (["--target", "Nu", "--fix", "Pr"], "name=value"),
        (["--target", "Nu", "--base", "petukhov"], "gives f_darcy"),
        (["--form", "cubic"], "must be 'power-law'"),
    ],
)
def test_bad_options(arguments, message):
    with pytest.raises(InputError, match=message):
        rxpost("calibrate", TESTS, *arguments)


def test_suggest_goes_where_the_cases_are_missing(tmp_path):
    Re = np.geomspace(4000, 8000, 5)
    rows = "".join(f"{r},{0.3 * r**-0.25 * (1 + 0.01 * (-1) ** i)}\n" for i, r in enumerate(Re))
    (tmp_path / "low.csv").write_text("Re,f_darcy\n" + rows)
    (tmp_path / "rig.yaml").write_text(yaml.safe_dump(STUDY))
    rxpost("calibrate", tmp_path / "low.csv", "--target", "f_darcy", "--out", tmp_path / "low.json")
    command = ("suggest", tmp_path / "rig.yaml", "--calibration", tmp_path / "low.json", "--count", 2)
    before, after = json.loads(rxpost(*command, "--json"))["spread"]["f_darcy"]
    assert after < before / 3
    cases = expand(yaml.safe_load((tmp_path / "rig-next.yaml").read_text()))
    assert len(cases) == 2
    assert all(50_000 < case.data["operating"]["reynolds"] <= 64_000 for case in cases)
    with pytest.raises(InputError, match="exists already"):
        rxpost(*command)
