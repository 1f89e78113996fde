"""The plate as a network: two headers, and a heated channel between each pair of junctions."""

from rxpost.models.plate.solve import solve_plate
from rxpost.models.plate.spec import PlateSpec

__all__ = ["PlateSpec", "solve_plate"]
