"""Instances on random cities, which the comparison makes from their names."""

from ttpkit.api.generate import generate
from ttpkit.catalogue.names import find_random_name
from ttpkit.catalogue.rebuild import write_instance


def write_generated(path: str, name: str) -> None:
    """Write the instance to which `generate` gives this name."""
    parts = find_random_name(name)
    assert parts
    n, per_city, kind, category, seed = parts
    write_instance(
        path, generate(n, kind=kind, items_per_city=per_city, category=category, seed=seed)
    )
