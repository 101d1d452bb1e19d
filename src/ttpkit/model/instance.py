"""A TTP instance, checked once so that kernels need check nothing."""

import functools
import hashlib
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats, Ints, ReadOnlyArrays
from ttpkit.errors import InputError, require_count, require_number, require_positive

TOY_CITIES = 60
MAX_CITIES = 2_000_000
MAX_ITEMS = 20_000_000
MAX_VALUE = 1e15
MAX_COORDINATE = 1e12
"""Beyond this, a tour's length would no longer be exact in a float."""
METRICS = ("CEIL_2D", "EUC_2D", "EXACT_2D")
_SAMPLED_CITIES, _SWAMPED = 16, 0.5
"""Rounding swamps the distances if it changes those to nearest neighbours by this share."""


def checked_array(what: str, values: ArrayLike, low: float, high: float) -> Floats:
    """Return a private copy as floats, refusing anything not finite or not in the range."""
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of numbers") from None
    bad = ~((array >= low) & (array <= high))
    if bad.any():
        raise InputError(
            f"{what} must be finite and from {low:g} to {high:g}, not {array[bad].flat[0]:g}"
        )
    return array


def checked_indices(what: str, values: ArrayLike, count: int) -> Ints:
    """Return a private copy as indices below `count`, refusing anything else."""
    array = checked_array(what, values, 0, count - 1)
    if array.ndim != 1 or (array != np.floor(array)).any():
        raise InputError(f"{what} must be a flat list of whole numbers")
    return array.astype(np.int32)


def checked_coordinates(values: ArrayLike) -> Floats:
    """Return a private copy of some cities' coordinates, refusing anything else."""
    xy = checked_array("coordinates", values, -MAX_COORDINATE, MAX_COORDINATE)
    if xy.ndim != 2 or xy.shape[1] != 2:
        raise InputError("coordinates must have one (x, y) row per city")
    require_count("the number of cities", len(xy), 2, MAX_CITIES)
    return xy


def require_metric(name: str) -> str:
    """Refuse a TSPLIB edge weight type that is not supported."""
    if name not in METRICS:
        raise InputError(f"EDGE_WEIGHT_TYPE {name} is not supported; use {', '.join(METRICS)}")
    return name


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance(ReadOnlyArrays):
    """Cities, items and the knapsack. Cities and items count from 0; the thief starts at city 0.

    The arrays are copied and made read-only; use `dataclasses.replace` for a variant.

    Args:
        coordinates: an (x, y) for each city.
        profits: each item's profit.
        weights: each item's weight.
        item_cities: the city that each item lies in.
        capacity: the most weight that the knapsack holds.
        renting_ratio: the rent per unit of time.
        min_speed: the speed with a full knapsack.
        max_speed: the speed with an empty one.
        edge_weight_type: distances are rounded up ("CEIL_2D"), to nearest ("EUC_2D"), or not at
            all ("EXACT_2D"). The default is the first, which is refused if it swamps them.
        name: what files and messages call the instance.

    >>> Instance(coordinates=[(0, 0), (3, 0), (0, 4)], profits=[9], weights=[2], item_cities=[1],
    ...          capacity=5, renting_ratio=1).tour_length([0, 1, 2])
    12.0
    """

    coordinates: Floats = field(repr=False)
    profits: Floats = field(repr=False)
    weights: Floats = field(repr=False)
    item_cities: Ints = field(repr=False)
    capacity: float
    renting_ratio: float
    min_speed: float = 0.1
    max_speed: float = 1.0
    edge_weight_type: str = ""
    name: str = "unnamed"

    def __post_init__(self) -> None:
        xy = checked_coordinates(self.coordinates)
        metric = require_metric(self.edge_weight_type or METRICS[0])
        if not self.edge_weight_type and (why := rounding_swamps(xy, metric)):
            raise InputError(f"{why}: state the edge weight type, which is EXACT_2D for true ones")
        arrays = {
            "profits": checked_array("profits", self.profits, 0, MAX_VALUE),
            "weights": checked_array("weights", self.weights, 0, MAX_VALUE),
            "item_cities": checked_indices("item_cities", self.item_cities, len(xy)),
        }
        if len({array.shape for array in arrays.values()}) != 1:
            raise InputError("profits, weights and item_cities must have one entry per item")
        require_count("the number of items", len(arrays["profits"]), 0, MAX_ITEMS)
        self._freeze(coordinates=xy, edge_weight_type=metric, **arrays)
        for name in ("min_speed", "max_speed"):
            object.__setattr__(self, name, require_positive(name, getattr(self, name), MAX_VALUE))
        for name in ("capacity", "renting_ratio"):
            object.__setattr__(self, name, require_number(name, getattr(self, name), 0, MAX_VALUE))
        if self.min_speed > self.max_speed:
            raise InputError(f"min_speed {self.min_speed:g} exceeds max_speed {self.max_speed:g}")

    @property
    def n_cities(self) -> int:
        """The number of cities."""
        return len(self.coordinates)

    @property
    def n_items(self) -> int:
        """The number of items."""
        return len(self.profits)

    def tour_length(self, tour: ArrayLike) -> float:
        """Return the length of the round trip through the given cities."""
        return float(leg_lengths(self, checked_indices("a tour", tour, self.n_cities)).sum())


def leg_lengths(instance: Instance, tour: Ints) -> Floats:
    """Return the length of the leg that leaves each position of the tour."""
    xy = instance.coordinates.take(tour, axis=0)
    step = np.roll(xy, -1, axis=0) - xy
    exact = np.sqrt(step[:, 0] ** 2 + step[:, 1] ** 2)
    if instance.edge_weight_type == "EXACT_2D":
        return exact
    return np.ceil(exact) if instance.edge_weight_type == "CEIL_2D" else np.floor(exact + 0.5)


def rounding_swamps(xy: Floats, metric: str) -> str:
    """Say why a metric would make another problem of some cities; empty if it would not."""
    sample = np.unique(np.linspace(0, len(xy) - 1, _SAMPLED_CITIES).astype(int))
    distances = (np.hypot(*(xy - xy[k]).T) for k in sample)
    nearest = np.array([row[row > 0].min() for row in distances if row.any()])
    rounded = {"CEIL_2D": np.ceil(nearest), "EUC_2D": np.floor(nearest + 0.5)}.get(metric, nearest)
    if np.abs(rounded - nearest).sum() <= _SWAMPED * nearest.sum():
        return ""
    return (
        f"{metric} rounds distances to whole numbers, but nearest cities are only "
        f"{nearest.mean():.2g} apart"
    )


def slowdown(instance: Instance) -> float:
    """Return the speed that a unit of weight takes away. Without a capacity none is carried."""
    return (instance.max_speed - instance.min_speed) / (instance.capacity or np.inf)


@functools.lru_cache(maxsize=4)
def fingerprint(instance: Instance) -> str:
    """Hash everything about an instance but its name."""
    scalars = (instance.capacity, instance.renting_ratio, instance.min_speed, instance.max_speed)
    digest = hashlib.sha256(repr((scalars, instance.edge_weight_type)).encode())
    for array in (instance.coordinates, instance.profits, instance.weights, instance.item_cities):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]


@functools.cache
def toy(cities: int = TOY_CITIES) -> Instance:
    """Return a random instance, by default just large enough for every stage of a heuristic."""
    rng = np.random.default_rng(0)
    return Instance(
        coordinates=rng.uniform(0, 100, (cities, 2)),
        profits=rng.uniform(1, 100, cities - 1),
        weights=rng.uniform(1, 100, cities - 1),
        item_cities=np.arange(1, cities),
        capacity=1000,
        renting_ratio=0.5,
    )
