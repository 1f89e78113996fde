"""Receivers of multilayer plate-fin absorbers, after D'Souza, Montes, Romero and González-Aguilar."""

from rxpost.models.platefin.design import solve_plate_fin
from rxpost.models.platefin.spec import PlateFinSpec

__all__ = ["PlateFinSpec", "solve_plate_fin"]
