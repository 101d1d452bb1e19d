"""Rebuilds any benchmark instance from its coordinates and its renting ratio."""

import os
from typing import Any

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.catalogue.downloads import coordinates
from ttpkit.catalogue.names import KINDS, Name, find_name, nearest_name
from ttpkit.catalogue.tables import rows_by
from ttpkit.errors import InputError
from ttpkit.files import PathLike, require_no_input, write_file
from ttpkit.formats.ttp import read_instance, ttp_bytes
from ttpkit.model.instance import Instance, fingerprint

_KIND_HEADERS = {
    KINDS["bsc"]: "bounded strongly corr",
    KINDS["usw"]: "uncorrelated, similar weights",
    KINDS["unc"]: "uncorrelated",
}
# Row c splits c copies of an item into bundles of 1, 2, 4, ... and a remainder.
_BUNDLES = np.array(
    [[min(2**k, max(0, copies + 1 - 2**k)) for k in range(4)] for copies in range(11)]
)


def random_stream(count: int) -> Ints:
    """Return the first outputs of lrand48's recurrence, started from zero."""
    # x[k] = 11 (1 + a + ... + a^(k-1)), and overflow at 2^64 leaves the low 48 bits right.
    powers = np.full(count, 0x5DEECE66D, np.uint64)
    powers[0] = 1
    states = np.cumsum(np.cumprod(powers)) * np.uint64(11) & np.uint64(2**48 - 1)
    return (states >> np.uint64(17)).astype(np.int64)


def items(kind: str, stream: Ints) -> tuple[Ints, Ints]:
    """Return the profits and the weights of items of a kind, one for every two random numbers."""
    count = len(stream) // 2
    u, b = stream[0::2] % 1000 + 1, stream[1::2]
    if kind == KINDS["unc"]:
        return b % 1000 + 1, u
    if kind == KINDS["usw"]:
        return u, 1000 + b % 10
    bundles = _BUNDLES[b % 10 + 1]
    origin, slot = (index[:count] for index in np.nonzero(bundles))
    return bundles[origin, slot] * (u[origin] + 100), bundles[origin, slot] * u[origin]


def renting_ratio(name: Name) -> str:
    """Return the renting ratio as the original file spells it."""
    ratios = rows_by("renting_ratios", "base", "items_per_city", "kind")
    return ratios[name.base, str(name.per_city), name.kind][f"{name.category:02}"]


def with_items(xy: Floats, kind: str, category: int, stream: Ints, **rest: Any) -> Instance:
    """Deal items round all cities but the first, and give the knapsack its category's capacity."""
    profits, weights = items(kind, stream)
    return Instance(
        coordinates=xy,
        profits=profits.astype(np.float64),
        weights=weights.astype(np.float64),
        item_cities=np.arange(len(weights)) % (len(xy) - 1) + 1,
        capacity=int(weights.sum()) * category // 11,
        **rest,
    )


def parsed(spelled: list[str]) -> Floats:
    """Return the coordinates of a base as numbers."""
    return np.array("\t".join(spelled).split("\t"), np.float64).reshape(-1, 2)


def assemble(name: Name, xy: Floats) -> Instance:
    """Put the items, the capacity and the rent that a name calls for on the given coordinates."""
    stream, ratio = random_stream(2 * name.n_items), float(renting_ratio(name))
    rest = {"renting_ratio": ratio, "edge_weight_type": "CEIL_2D", "name": str(name)}
    return with_items(xy, name.kind, name.category, stream, **rest)


def identify(instance: Instance) -> Name | None:
    """Return the benchmark instance that this one is a copy of, whatever it is called."""
    row = rows_by("instance_hashes", "instance_hash").get(fingerprint(instance))
    return find_name(row["instance"]) if row else None


def original_bytes(name: Name) -> bytes:
    """Return the benchmark's file, byte for byte."""
    spelled, ratio = coordinates(name.base), renting_ratio(name)
    header = {"name": f"{name.base}-TTP", "kind": _KIND_HEADERS[name.kind], "ratio": ratio}
    return ttp_bytes(assemble(name, parsed(spelled)), spelled, **header)


def names_a_file(source: PathLike) -> bool:
    """Tell a file or a pipe from a name. A folder, as of an instance's results, hides no name."""
    return os.path.exists(source) and not os.path.isdir(source)


def _named(source: Instance | PathLike) -> Name | None:
    """Return the benchmark instance that a source names, unless it is a file."""
    if not isinstance(source, str | os.PathLike) or names_a_file(source):
        return None
    if name := find_name(os.fspath(source)):
        return name
    if os.path.isdir(source):
        raise InputError(f"{source}: cannot be read: it is a directory")
    hint = nearest_name(os.path.basename(source))
    raise InputError(f"{source}: no such file or benchmark instance{hint}")


def load_instance(source: Instance | PathLike) -> Instance:
    """Read an instance, or rebuild one of the benchmark's.

    Args:
        source: a `.ttp` file or, if there is no such file, a benchmark name. An `Instance` is
            returned as it is.

    Returns:
        An `Instance`.

    >>> import ttpkit
    >>> ttpkit.load_instance("eil51_n50_uncorr_01").n_items
    50
    """
    if isinstance(source, Instance):
        return source
    name = _named(source)
    return assemble(name, parsed(coordinates(name.base))) if name else read_instance(source)


def write_instance(path: PathLike, source: Instance | PathLike) -> None:
    """Write a `.ttp` file.

    Args:
        path: the file.
        source: an `Instance`, its file, or a benchmark name, which gives the original file byte for
            byte.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.write_instance("small.ttp", instance)
    >>> ttpkit.load_instance("small.ttp").n_cities
    12
    """
    name = _named(source)
    require_no_input(path, [source], "instance")
    write_file(path, original_bytes(name) if name else ttp_bytes(load_instance(source)), "instance")
