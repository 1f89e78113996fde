import pytest

from rxpost.correlations import RangeWarning, get, registered, resolve, track
from rxpost.errors import InputError


def test_every_record_names_its_source_and_has_ascending_ranges():
    for record in registered().values():
        assert record.source and record.families and record.inputs
        assert all(low < high for low, high in record.valid.values())


def test_many_excursions_make_one_warning_that_spans_them():
    with track() as usage:
        get("blasius")(Re=[1000, 5000])
        get("blasius")(Re=2000)
        get("petukhov")(Re=1e4)
        get("petukhov").unchecked(Re=100)
    (message,) = usage.warnings()
    assert "blasius" in message and "1,000 to 5,000" in message and "3,000 to 200,000" in message


def test_an_untracked_excursion_is_a_python_warning():
    with pytest.warns(RangeWarning, match="Pr is 0.01"):
        get("gnielinski")(Re=1e4, Pr=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("gnielinsky", "Nu", "duct"), "Did you mean 'gnielinski'"),
        (("petukhov", "Nu", "duct"), "gives f_darcy"),
        (("laminar-h1", "Nu", "tube"), "geometry family"),
        (("gnielinski", "Nu", "duct", [("pin-diameter", "minimum-gap")]), "length scale"),
    ],
)
def test_a_correlation_that_does_not_fit_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        resolve(*arguments)


def test_a_missing_group_or_constant_is_named():
    with pytest.raises(InputError, match="needs Pr"):
        get("gnielinski")(Re=1e4)
    with pytest.raises(InputError, match="no constant z"):
        get("blasius").with_constants(z=1)
