"""Random Quetzal programs."""
