"""Fluids and alloys, and their property tables."""
