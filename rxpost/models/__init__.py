"""Fast 1-D models. `rxpost.models.run.run_model` solves a model file."""
