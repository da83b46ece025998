"""Random Boomerang programs."""
