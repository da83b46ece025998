"""Random Qalo programs."""
