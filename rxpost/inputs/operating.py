"""The part of the `operating` block that studies and the channel and plate models share."""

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

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.mass_flow is None) == (self.reynolds is None):
            raise ValueError("give mass_flow, or else reynolds, but not both")
        if self.heat_flux is None and self.heat is None:
            raise ValueError("heat_flux is missing. Add it, or the total `heat`")
        return self
