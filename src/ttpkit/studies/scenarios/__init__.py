"""Weighted scenarios for the chance-constrained TTP (Pathirage Don, Neumann and Neumann 2025)."""
