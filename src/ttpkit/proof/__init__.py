"""Proves a tour and a packing optimal. docs/exact.md explains the method."""
