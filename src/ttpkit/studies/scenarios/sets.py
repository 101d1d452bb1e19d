"""Writes the scenario sets A, B and C."""

from ttpkit.catalogue.rules import load_scenarios
from ttpkit.formats.scenarios import write_scenarios


def make_set(source: str, name: str, delta: float, output: str) -> None:
    """Write one set for one instance, in the format of a user's own scenarios."""
    write_scenarios(output, load_scenarios(source, name, delta=delta))
