"""The energy and exergy accounts of a solved receiver, with its pump and power block."""

from rxpost.models.exergy import ExergyAccount, flow_exergy, sunlight_factor
from rxpost.models.exergy import exergy_account as shared_account
from rxpost.models.tubular.solver import Flow, Port


def energy_flows(flow: Flow, inlet: Port, outlet: Port) -> dict[str, float]:
    """Where the field's output goes, in W. The fluid's part comes from its end states alone."""
    faces = flow.network.faces
    rise = float(outlet.state.h - inlet.state.h) + outlet.kinetic - inlet.kinetic
    return {
        "spilt": flow.network.spilt,
        "reflected": float((faces.incident - faces.absorbed).sum()),
        "emitted": float(flow.wall.emitted.sum()),
        "convected": float(flow.wall.convected.sum()),
        "fluid": float(flow.path_flow.sum()) * rise,
    }


def exergy_account(flow: Flow, inlet: Port, outlet: Port) -> ExergyAccount:
    """The receiver's account, from the field's output to the fluid."""
    faces, wall, t_dead = flow.network.faces, flow.wall, flow.spec.surface.ambient_temperature
    return shared_account(
        incident=faces.incident,
        absorbed=faces.absorbed,
        emitted=wall.emitted,
        convected=wall.convected,
        net=wall.net,
        t_surface=wall.t_outer,
        t_wall=wall.t_inner,
        t_fluid=flow.t_fluid,
        gained=flow.path_flow.sum() * (_exergy(outlet, t_dead) - _exergy(inlet, t_dead)),
        t_dead=t_dead,
        spilt=flow.network.spilt,
    )


def system_summary(flow: Flow, inlet: Port, outlet: Port, account: ExergyAccount) -> dict[str, float]:
    """The pump and the power block; nothing if the file has no pump."""
    spec, mass_flow = flow.spec, float(flow.path_flow.sum())
    if spec.pump is None:
        return {}
    t_dead = spec.surface.ambient_temperature
    kinetic = outlet.kinetic if spec.pump.inlet_velocity == "receiver-outlet" else inlet.kinetic
    supplied = _exergy(Port(flow.supply, kinetic), t_dead)
    work, raised = mass_flow * flow.pump_work, mass_flow * (_exergy(inlet, t_dead) - supplied)
    gross = spec.pump.power_block_efficiency * mass_flow * (_exergy(outlet, t_dead) - supplied)
    basis = {
        "field": account.supplied,
        "incident": sunlight_factor(t_dead) * flow.network.faces.incident.sum(),
        "absorbed-heat": account.absorbed_heat,
    }[spec.conventions.exergy_basis]
    return {
        "pump_power_W": work,
        "pump_exergy_destroyed_W": work - raised,
        **({"pump_exergy_efficiency": raised / work} if work else {}),
        "gross_power_W": gross,
        "net_power_W": gross - work,
        "system_exergy_efficiency": (gross - work) / float(basis),
    }


def _exergy(port: Port, t_dead: float) -> float:
    return float(flow_exergy(port.state.h, port.state.s, t_dead)) + port.kinetic
