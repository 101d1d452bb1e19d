"""The study's tours, and the fixed-tour instances made from them."""

import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from ttpkit.budget import Budget
from ttpkit.catalogue.rebuild import write_instance
from ttpkit.formats.tour import read_tour, write_tour
from ttpkit.formats.ttp import read_instance
from ttpkit.runs.plan import IN_ORDER
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task


def make_tours(source: str, folder: str, count: int, linkern: str | None) -> None:
    """Write tours 00, 01, ... Each has its own seed, so more tours leave the first unchanged."""
    instance = read_instance(source)
    name = zlib.crc32(instance.name.encode())
    maker = tour_maker(Task(instance, np.random.default_rng(name), Budget(), linkern=linkern))
    for index in range(count):
        tour = maker.tour(np.random.default_rng((name, index)))
        write_tour(Path(folder, f"{index:02}.tour"), instance, tour)


def make_fixed_tour_instances(source: str, tours: str, folder: str) -> None:
    """Write, for each tour, the instance with its cities renumbered in the order of that tour.

    The items keep their numbers, since Pack breaks ties by them.
    """
    instance = read_instance(source)
    write_tour(Path(folder, IN_ORDER), instance, np.arange(instance.n_cities))
    for path in sorted(Path(tours).glob("*.tour")):
        tour = read_tour(path, instance)
        renumbered = replace(
            instance,
            coordinates=instance.coordinates[tour],
            item_cities=np.argsort(tour)[instance.item_cities],
        )
        write_instance(Path(folder, f"{path.stem}.ttp"), renumbered)
