"""New instances, made as the benchmark's were (Polyakovskiy et al. 2014)."""

import functools
import math
import os
import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.api.pack import pack
from ttpkit.api.running import generator
from ttpkit.api.tour import tour
from ttpkit.arrays import Floats
from ttpkit.catalogue.downloads import coordinates
from ttpkit.catalogue.names import CATEGORIES, KINDS, bases, find_name, find_random_name
from ttpkit.catalogue.rebuild import load_instance, names_a_file, parsed, with_items
from ttpkit.errors import InputError, SearchWarning, require_choice, require_count, suggestion
from ttpkit.files import PathLike, protect
from ttpkit.formats.text import stem
from ttpkit.formats.tsplib import read_cities
from ttpkit.model.instance import (
    MAX_CITIES,
    MAX_ITEMS,
    Instance,
    checked_coordinates,
    rounding_swamps,
)

_SPACING = 100
"""Random cities lie in a square with this distance squared for each."""


def generate(
    cities: int | PathLike | ArrayLike | Instance,
    *,
    kind: str = "uncorr",
    items_per_city: int = 1,
    category: int = 1,
    seed: int = 0,
    edge_weight_type: str | None = None,
) -> Instance:
    """Make an instance with new items, by the rules of the benchmark.

    The renting ratio makes the best knapsack break even on a short tour.

    Args:
        cities: a number of random ones, an array of (x, y), a TSPLIB or `.ttp` file, an instance,
            or the name of one of the benchmark's bases.
        kind: "uncorr", "uncorr-similar-weights" or "bounded-strongly-corr"; or "unc", "usw" or
            "bsc".
        items_per_city: in every city but the first.
        category: 1 to 10. The knapsack holds so many elevenths of all weight.
        seed: of the random numbers.
        edge_weight_type: "CEIL_2D", "EUC_2D" or "EXACT_2D". By default it is the first, as in the
            benchmark, or the last if the cities' source has it, or if rounding would swamp the
            distances.

    Returns:
        An `Instance`.

    >>> import ttpkit
    >>> ttpkit.generate(30, kind="bsc", items_per_city=3, category=5, seed=1).name
    'random30_n87_bounded-strongly-corr_05_seed1'
    """
    require_choice("kind of item", kind, [*KINDS.values(), *KINDS])
    require_count("category", category, min(CATEGORIES), max(CATEGORIES))
    kind, (for_cities, for_items) = KINDS.get(kind, kind), generator(seed).spawn(2)
    base, xy, metric = _cities(cities, for_cities)
    count = (len(xy) - 1) * require_count("items_per_city", items_per_city)
    require_count("the number of items", count, 1, MAX_ITEMS)
    if (swamped := rounding_swamps(xy, edge_weight_type or "CEIL_2D")) and edge_weight_type:
        raise InputError(f"{swamped}; scale the coordinates up, or use EXACT_2D")
    usual = "EXACT_2D" if swamped or metric == "EXACT_2D" else "CEIL_2D"
    rent_free = with_items(
        xy,
        kind,
        category,
        _random_numbers(for_items, 2 * count),
        renting_ratio=0,
        edge_weight_type=edge_weight_type or usual,
        name=f"{base}_n{count}_{kind}_{category:02}_seed{seed}",
    )
    return replace(rent_free, renting_ratio=benchmark_rent(rent_free))


@functools.lru_cache(maxsize=1)
def instance_named(name: str) -> Instance:
    """Return the instance to which `generate` gives this name, or else load it."""
    if not (parts := find_random_name(name)):
        return load_instance(name)
    n, per_city, kind, category, seed = parts
    return generate(n, kind=kind, items_per_city=per_city, category=category, seed=seed)


def _random_numbers(rng: np.random.Generator, count: int) -> np.ndarray:
    """Return numbers below 2³¹ from the raw bits, which no release of NumPy changes."""
    return (rng.bit_generator.random_raw(count) >> np.uint64(33)).astype(np.int64)


def _cities(
    source: int | PathLike | ArrayLike | Instance, rng: np.random.Generator
) -> tuple[str, Floats, str | None]:
    """Return a name for some cities, their coordinates, and any edge weight type of theirs."""
    if isinstance(source, int | np.integer):
        n = require_count("the number of cities", source, 2, MAX_CITIES)
        side = _SPACING * math.isqrt(n)
        return f"random{n}", 1.0 * (_random_numbers(rng, 2 * n) % side).reshape(n, 2), None
    if isinstance(source, Instance):
        return source.name.partition("_")[0], source.coordinates, source.edge_weight_type
    if not isinstance(source, str | os.PathLike):
        return "cities", checked_coordinates(source), None
    if names_a_file(source):
        xy, metric = read_cities(source)
        protect(source, "cities")
        return stem(source).partition("_")[0], checked_coordinates(xy), metric
    base = name.base if (name := find_name(os.fspath(source))) else os.fspath(source)
    if base not in bases():
        raise InputError(f"{source}: no such file or base{suggestion(stem(base), bases())}")
    return base, parsed(coordinates(base)), None


def benchmark_rent(rent_free: Instance) -> float:
    """Return the optimal knapsack's profit, over the time that it takes to carry that packing
    round a good tour. The benchmark keeps two decimals, which leaves dsj1000 no rent at all; this
    keeps three digits as well."""
    # Where the proof outgrows its memory, the best packing serves.
    with warnings.catch_warnings(action="ignore", category=SearchWarning):
        best = pack(rent_free, tour(rent_free), "exact")
    if not best.time:
        raise InputError(f"{rent_free.name}: a tour has no length, so there is no rent to set")
    if not best.profit:
        raise InputError(f"{rent_free.name}: no item fits; take more items or a higher category")
    ratio = best.profit / best.time
    return round(ratio, max(2, 2 - math.floor(math.log10(ratio))))
