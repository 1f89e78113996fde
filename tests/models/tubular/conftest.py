import pytest

from rxpost.files import shipped
from rxpost.inputs.sweep import override
from rxpost.inputs.yamlfile import read_yaml
from rxpost.models.run import read_spec, solve


@pytest.fixture
def spec_of():
    """Read a shipped example as one case, with dotted keys changed."""

    def read(name, changes=None):
        path = shipped("cases") / "models" / f"{name}.yaml"
        return read_spec(override(read_yaml(path), {"sweep": None, **(changes or {})}), path)

    return read


@pytest.fixture
def run(spec_of):
    """Solve a shipped example, and hold every receiver to both of its balances."""

    def solved(name, changes=None):
        result = solve(spec_of(name, changes))
        assert result.converged
        assert result.summary.get("energy_error", 0) < 1e-6
        assert result.summary.get("exergy_error", 0) < 1e-6
        return result

    return solved
