"""Tubular receivers, after Zheng 2023. `design.solve_design` solves one; `model` reports it."""
