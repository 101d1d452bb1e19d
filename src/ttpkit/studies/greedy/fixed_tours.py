"""The study's tours, and the fixed-tour instances made from them."""

import functools
import lzma
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.catalogue.rebuild import load_instance, write_instance
from ttpkit.catalogue.tables import DATA
from ttpkit.control.budget import Budget
from ttpkit.files import write_file
from ttpkit.formats.tour import write_tour
from ttpkit.model.instance import Instance
from ttpkit.runs.plan import IN_ORDER
from ttpkit.search.fresh_tours import tour_maker
from ttpkit.search.task import Task

TourOf = Callable[[int], Ints]


def stored_tours(name: str) -> list[Ints]:
    """Return linkern's tours of a benchmark instance, by seed. Most bases have none."""
    text = lzma.decompress((DATA / "linkern_tours.txt.xz").read_bytes()).decode()
    lines = (line for line in text.splitlines() if name.startswith(f"{line.partition(' ')[0]}_"))
    return [np.array(line.split()[2:], np.int32) - 1 for line in lines]


@functools.lru_cache(maxsize=16)
def tours_of(name: str, stored: bool, linkern: str | None = None) -> TourOf:
    """Return what gives tour number k. Each has its own seed, so none depends on another."""
    if stored:
        return stored_tours(name).__getitem__
    instance = load_instance(name)
    seed = zlib.crc32(instance.name.encode())
    maker = tour_maker(Task(instance, np.random.default_rng(seed), Budget(), linkern=linkern))
    return functools.cache(lambda index: maker.tour(np.random.default_rng((seed, index))))


def renumbered(instance: Instance, tour: Ints) -> Instance:
    """Number the cities in the order of a tour. Items keep theirs, as Pack breaks ties so."""
    return replace(
        instance,
        coordinates=instance.coordinates[tour],
        item_cities=np.argsort(tour)[instance.item_cities],
    )


def make_tours(name: str, tour_of: TourOf, count: int, tours: str, fixed: str) -> None:
    """Write tours 00, 01, ... into one folder. Into the other, write for each tour the instance
    with its cities renumbered in that order."""
    instance = load_instance(name)
    write_file(Path(fixed, IN_ORDER), "".join(f"{k + 1}\n" for k in range(instance.n_cities)))
    for index in range(count):
        write_tour(Path(tours, f"{index:02}.tour"), instance, tour := tour_of(index))
        write_instance(Path(fixed, f"{index:02}.ttp"), renumbered(instance, tour))
