"""Packing for a fixed tour."""
