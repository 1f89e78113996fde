import pytest

from rxpost.files import shipped
from rxpost.inputs.sweep import override
from rxpost.inputs.yamlfile import read_yaml
from rxpost.models.run import read_spec, solve


@pytest.fixture(scope="session")
def example():
    """Solve an example file with some keys changed; `a__b` stands for `a.b`, and None removes a key."""

    def run(name, **changes):
        path = shipped("cases") / "models" / f"{name}.yaml"
        data = override(read_yaml(path), {key.replace("__", "."): value for key, value in changes.items()})
        result = solve(read_spec(data, path))
        assert result.converged
        assert result.summary.get("energy_error", 0) < 1e-6
        return result

    return run
