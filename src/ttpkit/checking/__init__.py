"""Checks other people's results against the best known values: `ttpkit check`."""
