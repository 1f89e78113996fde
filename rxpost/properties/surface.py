"""The heat balance of an irradiated surface, shared by every receiver model."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rxpost.inputs.spec import Spec
from rxpost.inputs.units import Fraction, HeatTransferCoefficient, Temperature

Array = NDArray[np.float64]

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m² K⁴)


class Balance(NamedTuple):
    """Where the incident flux goes, in W/m². The four entries sum to it."""

    reflected: Array
    emitted: Array
    convected: Array
    net: Array


class Surface(Spec):
    """A grey surface that radiates and convects to its surroundings. Fluxes are in W/m².

    A method's `h_external` replaces the fixed coefficient, where that varies over the surface.
    """

    absorptivity: Fraction
    emissivity: Fraction
    h_external: HeatTransferCoefficient
    ambient_temperature: Temperature
    sky_temperature: Temperature | None = None
    """What the surface radiates to; by default the ambient temperature."""

    def emitted(self, T: ArrayLike) -> Array:
        """Return the net thermal radiation from the surface at temperature `T`."""
        sky = self.sky_temperature or self.ambient_temperature
        return np.asarray(self.emissivity * STEFAN_BOLTZMANN * (np.square(np.square(T)) - sky**4))

    def convected(self, T: ArrayLike, h_external: ArrayLike | None = None) -> Array:
        """Return the convection from the surface at temperature `T`."""
        return self._h(h_external) * (np.asarray(T, dtype=float) - self.ambient_temperature)

    def net(self, flux: ArrayLike, T: ArrayLike, h_external: ArrayLike | None = None) -> Array:
        """Return what is left of the incident `flux` to enter the wall."""
        absorbed = self.absorptivity * np.asarray(flux, dtype=float)
        return absorbed - self.emitted(T) - self.convected(T, h_external)

    def loss_slope(self, T: ArrayLike, h_external: ArrayLike | None = None) -> Array:
        """Return d(emitted + convected)/dT, in W/(m² K)."""
        T = np.asarray(T, dtype=float)
        return np.asarray(4 * self.emissivity * STEFAN_BOLTZMANN * T * T * T + self._h(h_external))

    def balance(self, flux: ArrayLike, T: ArrayLike, h_external: ArrayLike | None = None) -> Balance:
        """Split the incident `flux` on a surface at temperature `T`."""
        reflected = (1 - self.absorptivity) * np.asarray(flux, dtype=float)
        return Balance(
            reflected, self.emitted(T), self.convected(T, h_external), self.net(flux, T, h_external)
        )

    def temperature(
        self, flux: ArrayLike, t_fluid: ArrayLike, resistance: ArrayLike, h_external: ArrayLike | None = None
    ) -> Array:
        """Return the surface temperature T at which net = (T - t_fluid) / resistance (m² K/W)."""
        t_fluid, resistance = np.asarray(t_fluid, dtype=float), np.asarray(resistance, dtype=float)
        T = t_fluid
        # The residual is convex in T, so after one step Newton's method closes in from above.
        for _ in range(100):
            residual = t_fluid + resistance * self.net(flux, T, h_external) - T
            step = residual / (1 + resistance * self.loss_slope(T, h_external))
            T = T + step
            if not np.any(np.abs(step) > 1e-6):
                break
        return T

    def _h(self, h_external: ArrayLike | None) -> Array:
        return np.asarray(self.h_external if h_external is None else h_external, dtype=float)
