"""The surface balance is in `rxpost.properties.surface`, where the CFD shares it."""

from rxpost.properties.surface import STEFAN_BOLTZMANN, Balance, Surface

__all__ = ["STEFAN_BOLTZMANN", "Balance", "Surface"]
