"""Instances on random cities, which the comparison makes from their names."""

from ttpkit.api.generate import generate
from ttpkit.catalogue.names import find_random_name
from ttpkit.catalogue.rebuild import write_instance
from ttpkit.model.instance import Instance


def generated(name: str) -> Instance:
    """Return the instance to which `generate` gives this name."""
    parts = find_random_name(name)
    assert parts
    n, per_city, kind, category, seed = parts
    return generate(n, kind=kind, items_per_city=per_city, category=category, seed=seed)


def write_generated(path: str, name: str) -> None:
    """Write that instance."""
    write_instance(path, generated(name))
