"""External convection: a fixed coefficient, or natural convection plus wind."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import model_validator

from rxpost.correlations import get, resolve
from rxpost.inputs.units import HeatTransferCoefficient, Velocity
from rxpost.models.spec import correlation_choice
from rxpost.properties.fluid import get_fluid
from rxpost.properties.surface import Surface

_GRAVITY = 9.80665
_AIR_PRESSURE = 101325.0


class OutdoorSurface(Surface):
    """A surface with either `h_external` or `wind_speed`."""

    h_external: HeatTransferCoefficient = 0.0
    wind_speed: Velocity | None = None
    wind_nusselt: Annotated[str, correlation_choice("Nu", "wind")] | None = None
    """By default a flat plate, or a cylinder for a whole receiver."""

    @model_validator(mode="after")
    def _one_convection(self) -> Self:
        if self.wind_speed is None and "h_external" not in self.model_fields_set:
            raise ValueError("add h_external, or wind_speed (0 for still air)")
        if self.wind_speed is not None and self.h_external:
            raise ValueError("h_external and wind_speed both set the convection. Keep one")
        return self


@dataclass(frozen=True)
class Exposure:
    """The outline that the air meets: its height, and its length along the wind."""

    height: float
    length: float
    wind_nusselt: str = "flat-plate"

    def coefficient(self, surface: OutdoorSurface, t_mean: float, *, checked: bool = False) -> float:
        """Return the mean coefficient, in W/(m² K), of a surface whose mean temperature is `t_mean`."""
        if surface.wind_speed is None:
            return surface.h_external
        fluid = get_fluid("air")
        film = min(0.5 * (t_mean + surface.ambient_temperature), fluid.t_max)
        air = fluid.at_temperature(_AIR_PRESSURE, film)
        nu, buoyancy = air.mu / air.rho, _GRAVITY * abs(t_mean - surface.ambient_temperature) / film
        groups = {
            "Ra": buoyancy * self.height**3 * air.Pr / nu**2,
            "Re": surface.wind_speed * self.length / nu,
            "Pr": air.Pr,
        }
        forms = get("churchill-chu"), resolve(surface.wind_nusselt or self.wind_nusselt, "Nu", "wind")
        natural, forced = (form(**groups) if checked else form.unchecked(**groups) for form in forms)
        return float(air.k * ((natural / self.height) ** 3 + (forced / self.length) ** 3) ** (1 / 3))
