"""Random Quoi programs."""
