"""Instances on random cities, which the workflow makes from their names."""

import functools

from ttpkit.api.generate import generate
from ttpkit.catalogue.names import find_random_name
from ttpkit.catalogue.rebuild import load_instance, write_instance
from ttpkit.model.instance import Instance


@functools.lru_cache(maxsize=1)
def instance_named(name: str) -> Instance:
    """Return the instance to which `generate` gives this name, or else load it."""
    if not (parts := find_random_name(name)):
        return load_instance(name)
    n, per_city, kind, category, seed = parts
    return generate(n, kind=kind, items_per_city=per_city, category=category, seed=seed)


def write_generated(path: str, name: str) -> None:
    """Write that instance."""
    write_instance(path, instance_named(name))
