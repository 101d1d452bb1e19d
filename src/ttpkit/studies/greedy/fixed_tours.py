"""The study's tours, and the fixed-tour instances made from them."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.catalogue.rebuild import write_instance
from ttpkit.control.budget import Budget
from ttpkit.formats.tour import write_tour
from ttpkit.formats.ttp import read_instance
from ttpkit.model.instance import Instance
from ttpkit.runs.plan import IN_ORDER
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task


def tours_of(instance: Instance, linkern: str | None = None) -> Callable[[int], Ints]:
    """Return what gives tour number k. Each has its own seed, so none depends on another."""
    name = zlib.crc32(instance.name.encode())
    maker = tour_maker(Task(instance, np.random.default_rng(name), Budget(), linkern=linkern))
    return lambda index: maker.tour(np.random.default_rng((name, index)))


def renumbered(instance: Instance, tour: Ints) -> Instance:
    """Number the cities in the order of a tour. Items keep theirs, as Pack breaks ties so."""
    return replace(
        instance,
        coordinates=instance.coordinates[tour],
        item_cities=np.argsort(tour)[instance.item_cities],
    )


def make_tours(source: str, count: int, linkern: str | None, tours: str, fixed: str) -> None:
    """Write tours 00, 01, ... into one folder. Into the other, write for each tour the instance
    with its cities renumbered in that order."""
    instance = read_instance(source)
    tour_of = tours_of(instance, linkern)
    write_tour(Path(fixed, IN_ORDER), instance, np.arange(instance.n_cities))
    for index in range(count):
        write_tour(Path(tours, f"{index:02}.tour"), instance, tour := tour_of(index))
        write_instance(Path(fixed, f"{index:02}.ttp"), renumbered(instance, tour))
