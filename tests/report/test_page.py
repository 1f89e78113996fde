"""One study with hostile names, in a folder that OpenFOAM dislikes, down to its page in Chromium."""

import json
import os
import re
import subprocess

import pytest
import pyvista as pv

HOSTILE = ["$(touch pwned)`touch pwned`", "../../escape", '=HYPERLINK("x")', '#include "x"; <b id="bad">']
PROBE = """<script>addEventListener("load", () => {
  const table = document.querySelector("table");
  const column = i => [...table.tBodies[0].rows].map(row => row.cells[i].textContent);
  const heading = [...table.tHead.rows[0].cells].find(cell => cell.textContent == "Δp, Pa");
  const states = column(1);
  heading.click();
  heading.click();
  document.body.textContent = "PROBE" + JSON.stringify({
    states, drops: column(heading.cellIndex).map(Number), injected: !!document.getElementById("bad"),
    images: [...document.images].map(image => image.naturalWidth),
    sections: [...document.querySelectorAll("h2")].map(h => h.textContent),
  }) + "END";
})</script>"""


@pytest.fixture(scope="module")
def out(solve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page") / "étude d'été $HOME"
    cases = {name: {"operating.reynolds": 200 + 100 * i} for i, name in enumerate(HOSTILE)}
    cases["short"] = {"solver.max_iterations": 10}
    text = '</title><b id="bad">'
    solve(folder, code=1, cases=cases, name=text, description=text, calibration={}, report=True)
    return folder / "out"


def test_text_stays_text(out):
    assert not [
        path for name in ("pwned", "escape") for path in out.parents[1].rglob(name) if out not in path.parents
    ]
    assert not list(out.rglob("pwned")) and len(list(out.glob("cases/*/local.csv"))) == 5
    for table in out.glob("*.csv"):
        assert not re.search(r'(^|,)"?[=@+]', table.read_text(), re.MULTILINE), table


def test_the_page_opens_offline_sorts_and_shows_trouble_first(out, tmp_path):
    page = (out / "report.html").read_text()
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    (tmp_path / "probe.html").write_text(page + PROBE)
    command = ["chromium", "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]
    command += [
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    command += ["--no-sandbox"] * (os.geteuid() == 0) + ["--dump-dom", (tmp_path / "probe.html").as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    seen = json.loads(re.search("PROBE(.*)END", shown)[1])
    assert seen["states"] == ["unconverged", *["converged"] * 4] and not seen["injected"]
    assert seen["drops"] == sorted(seen["drops"], reverse=True)
    assert len(seen["images"]) > 8 and min(seen["images"]) > 100
    assert {"Mesh and fields", "Along the channels", "Convergence", "Calibration"} <= set(seen["sections"])


def test_figures_and_fields_are_saved(out):
    (field,) = out.glob("fields/*.vtu")
    assert 822 < pv.read(field)["T"].min() < pv.read(field)["T"].max() < 1000
    assert len(list(out.glob("figures/*.png"))) == 3 and list(out.glob("figures/*.svg"))


def test_the_rest_is_written_when_nothing_can_render(out, rxpost, tmp_path):
    (tmp_path / "pyvista.py").write_text("import os; os.abort()")
    done = rxpost("report", out, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    page = (out / "report.html").read_text()
    assert "3-D rendering is unavailable" in done.stderr and "3-D rendering is unavailable" in page
    assert "Along the channels" in page
    rxpost("report", out)
