"""Greedy approaches for packing while travelling (Pathirage Don, Neumann and Neumann 2026)."""
