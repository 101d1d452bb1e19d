"""Planned runs: their identity, execution and storage."""
