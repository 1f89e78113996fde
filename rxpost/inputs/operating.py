"""The part of the `operating` block that studies and the channel and plate models share."""

import math
from typing import Any, Self

from pydantic import model_validator

from rxpost.inputs.spec import Spec
from rxpost.inputs.units import MassFlow, Positive, Power, Pressure, Temperature


class OperatingPoint(Spec):
    """The inlet state, and the flow and heat of the whole part."""

    pressure: Pressure
    inlet_temperature: Temperature
    mass_flow: MassFlow | None = None
    reynolds: Positive | None = None
    """Instead of `mass_flow`: the mean channel's Re at the inlet temperature."""
    heat_flux: Any = None  # a subclass says which kinds it takes
    heat: Power | None = None
    """The total incident heat. It scales `heat_flux`; alone it is spread evenly."""
    wall_temperature: Temperature | None = None
    """Instead of `heat_flux` and `heat`: that of all heated walls. Below the inlet's, it cools the fluid."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.mass_flow is None) == (self.reynolds is None):
            raise ValueError("give mass_flow, or else reynolds, but not both")
        heating = [key for key in ("heat_flux", "heat") if getattr(self, key) is not None]
        if self.wall_temperature is None:
            if not heating:
                raise ValueError("heat_flux is missing. Add it, or the total `heat`, or a `wall_temperature`")
        elif heating:
            given = " and ".join(heating)
            raise ValueError(
                f"wall_temperature and {given} are two kinds of heating. Remove wall_temperature, or {given}"
            )
        elif math.isclose(self.wall_temperature, self.inlet_temperature):
            raise ValueError(
                f"wall_temperature equals inlet_temperature ({self.inlet_temperature:g} K), so no heat flows "
                "and h is undefined. Raise it to heat the fluid, or lower it to cool"
            )
        return self
