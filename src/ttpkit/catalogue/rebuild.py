"""Rebuilds any benchmark instance from its coordinates and its renting ratio."""

import os

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.catalogue.coordinates import coordinates
from ttpkit.catalogue.names import KINDS, Name, find_name, nearest_name
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError
from ttpkit.files import PathLike, write_file
from ttpkit.formats.ttp import instance_bytes, read_instance, ttp_bytes
from ttpkit.model.instance import Instance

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


def items(kind: str, count: int) -> tuple[Ints, Ints]:
    """Return the profits and the weights of the first `count` items of a kind."""
    stream = random_stream(2 * count)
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
    wanted = (name.base, str(name.per_city), name.kind)
    row = next(
        r for r in rows("renting_ratios") if (r["base"], r["items_per_city"], r["kind"]) == wanted
    )
    return row[f"{name.category:02}"]


def assemble(name: Name, spelled: list[str], ratio: float) -> Instance:
    """Put the items and the capacity that a name calls for on the given coordinates."""
    profits, weights = items(name.kind, name.n_items)
    return Instance(
        coordinates=np.array("\t".join(spelled).split("\t"), np.float64).reshape(-1, 2),
        profits=profits.astype(np.float64),
        weights=weights.astype(np.float64),
        item_cities=np.arange(name.n_items) % (name.n_cities - 1) + 1,
        capacity=int(weights.sum()) * name.category // 11,
        renting_ratio=ratio,
        name=str(name),
    )


def original_bytes(name: Name) -> bytes:
    """Return the benchmark's file, byte for byte."""
    spelled, ratio = coordinates(name.base), renting_ratio(name)
    header = {"name": f"{name.base}-TTP", "kind": _KIND_HEADERS[name.kind], "ratio": ratio}
    return ttp_bytes(header, spelled, assemble(name, spelled, float(ratio)))


def load_instance(source: Instance | PathLike) -> Instance:
    """Return the instance in a file or, if there is no such file, of that benchmark name."""
    if isinstance(source, Instance):
        return source
    if not isinstance(source, str) or os.path.exists(source):
        return read_instance(source)
    if name := find_name(source):
        return assemble(name, coordinates(name.base), float(renting_ratio(name)))
    hint = nearest_name(os.path.basename(source))
    raise InputError(f"{source}: no such file or benchmark instance{hint}")


def write_instance(path: PathLike, source: Instance | PathLike) -> None:
    """Write a `.ttp` file. For a benchmark name, it is the original file byte for byte."""
    name = find_name(source) if isinstance(source, str) and not os.path.exists(source) else None
    write_file(path, original_bytes(name) if name else instance_bytes(load_instance(source)))
