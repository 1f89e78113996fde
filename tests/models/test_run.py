import pytest

from rxpost.errors import InputError
from rxpost.models.run import check_model, run_model

CHANNEL = """
model: channel
geometry: {kind: tube, length: 40 mm, diameter: 1 mm}
fluid: CO2
operating: {pressure: 8.5 MPa, inlet_temperature: 823 K, mass_flow: 0.2 g/s, heat_flux: 10 kW/m^2}
"""


@pytest.fixture
def model_file(tmp_path):
    def write(text):
        (path := tmp_path / "model.yaml").write_text(text)
        return path

    return write


def test_a_sweep_is_tabulated_in_si_and_plotted(model_file):
    sweep = "sweep: {operating.mass_flow: [0.1 g/s, 0.2 g/s, 0.3 g/s], geometry.diameter: [1 mm, 2 mm]}"
    result = run_model(model_file(CHANNEL + sweep)).result
    table = result.tables["summary"]
    assert table["operating.mass_flow"].tolist() == table["mass_flow_kg_s"].tolist()
    assert table["dp_Pa"][2] == run_model(model_file(CHANNEL)).result.summary["dp_Pa"]
    plot = result.plots["dp_Pa"]
    assert (plot.x_label, len(plot.series)) == ("operating.mass_flow, kg/s", 2)


def test_one_case_without_a_solution_does_not_stop_a_sweep(model_file):
    result = run_model(model_file(CHANNEL + "sweep: {operating.mass_flow: [1 kg/s, 0.2 g/s]}")).result
    assert result.tables["summary"]["status"].tolist() == ["failed", "converged"]
    assert "pressure drop" in result.warnings[0] and not result.converged


def test_published_uncertainty_is_carried_on_request(model_file):
    result = run_model(model_file(CHANNEL + "nusselt: gnielinski\nintervals: all")).result
    h = result.summary["h_W_m2K"]
    assert result.intervals["h_W_m2K"] == pytest.approx((h / 1.1, h * 1.1))
    assert "leave out churchill" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("model: chanel", "Did you mean 'channel'"),
        ("fluid: CO2", "model: is missing"),
        (CHANNEL + "sweep: {geometry.diameter: [1 mm, -1 mm]}", "case diameter--1mm: geometry.diameter"),
        (CHANNEL + "friction: absent.json", "absent.json"),
    ],
)
def test_checking_names_the_file_and_the_fault(model_file, text, message):
    with pytest.raises(InputError, match=f"model.yaml.*{message}"):
        check_model(model_file(text))
