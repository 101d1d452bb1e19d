"""The names of the 9,720 instances of Polyakovskiy et al. (2014)."""

import difflib
import fnmatch
import functools
import itertools
import re
import string
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, require_count, suggestion

KINDS = {"bsc": "bounded-strongly-corr", "usw": "uncorr-similar-weights", "unc": "uncorr"}
ITEMS_PER_CITY = (1, 3, 5, 10)
CATEGORIES = range(1, 11)
OWN_NAME = re.compile(r"own-([\w.-]+)-[0-9a-f]{12}")
"""A study's name for a user's instance: that of their file, and a hash of its content."""


class Name(NamedTuple):
    """The parts of a name; `str` puts them together."""

    base: str
    per_city: int
    kind: str
    category: int

    @property
    def n_cities(self) -> int:
        """The number of cities, with which every base's name ends."""
        return int(self.base.lstrip(string.ascii_letters))

    @property
    def n_items(self) -> int:
        """The number of items."""
        return (self.n_cities - 1) * self.per_city

    @property
    def short_kind(self) -> str:
        """The kind as the papers abbreviate it."""
        return next(short for short, kind in KINDS.items() if kind == self.kind)

    def __str__(self) -> str:
        return f"{self.base}_n{self.n_items}_{self.kind}_{self.category:02}"


class RandomName(NamedTuple):
    """The parts of the name that `generate` gives to an instance on random cities."""

    n_cities: int
    per_city: int
    kind: str
    category: int
    seed: int


def find_random_name(text: str) -> RandomName | None:
    """Take apart a name such as random20_n57_uncorr_05_seed1, if `generate` can give it."""
    count, kinds = r"[1-9]\d{0,8}", "|".join(KINDS.values())
    pattern = rf"random({count})_n({count})_({kinds})_(0[1-9]|10)_seed(0|[1-9]\d{{0,18}})"
    if not (parts := re.fullmatch(pattern, text)):
        return None
    n, items, category, seed = (int(parts[k]) for k in (1, 2, 4, 5))
    if n < 2 or items % (n - 1):
        return None
    return RandomName(n, items // (n - 1), parts[3], category, seed)


def bases() -> list[str]:
    """Return the 81 TSPLIB bases, smallest first."""
    return [row["base"] for row in rows("coordinate_sha256")]


def names_of(base: str) -> list[Name]:
    """Return the 120 instances of one base."""
    variants = itertools.product(ITEMS_PER_CITY, KINDS.values(), CATEGORIES)
    return [Name(base, *variant) for variant in variants]


@functools.cache
def find_name(text: str) -> Name | None:
    """Return the instance with this name, which may end in ".ttp", if there is one. The 2019
    competitions' names, such as a280-n279, will do too."""
    wanted = text.lower().removesuffix(".ttp")
    if brief := re.fullmatch(r"([a-z]+\d+)[-_](n\d+)(\.txt)?", wanted):
        known = (row["instance"] for row in rows("competition_2019"))
        wanted = next((name for name in known if name.startswith(f"{brief[1]}_{brief[2]}_")), "")
    return _all_names().get(wanted)


def nearest_name(text: str) -> str:
    """Return the tail of a message about an unknown instance: the name most like it."""
    close = difflib.get_close_matches(text.split("_")[0], bases(), n=1)
    if not close:
        return ""
    for short, kind in KINDS.items():
        text = text.replace(f"_{short}_", f"_{kind}_")
    names, text = names_of(close[0]), re.sub(r"_(\d)$", r"_0\1", text)
    if count := re.search(r"_n(\d{1,9})_", text):
        nearest = min((name.n_items for name in names), key=lambda m: abs(m - int(count[1])))
        names = [name for name in names if name.n_items == nearest]
    candidates = [str(name) for name in names]
    return suggestion(text, candidates) or f"; did you mean {candidates[0]!r}?"


def parse_name(text: str) -> Name:
    """Return the instance with this name, or refuse it with a suggestion."""
    if name := find_name(text):
        return name
    raise InputError(f"{text!r} is not a benchmark instance{nearest_name(text)}")


def instances(
    pattern: str = "",
    *,
    cities: int | tuple[int | None, int | None] | range | None = None,
    kind: str | Iterable[str] | None = None,
    items_per_city: int | Iterable[int] | None = None,
    category: int | Iterable[int] | None = None,
) -> list[str]:
    """List the benchmark's instances, or those that match all that is given.

    Args:
        pattern: what a name must contain, in any case; * is a wildcard.
        cities: their number, or the least and the most as a pair, either of which may be None.
        kind: of the items, as for `generate`; or several.
        items_per_city: 1, 3, 5 or 10; or several.
        category: of the capacity, from 1 to 10; or several.

    Returns:
        The names, smallest base first.

    >>> import ttpkit
    >>> ttpkit.instances("a280_n279_*corr_01")
    ['a280_n279_bounded-strongly-corr_01', 'a280_n279_uncorr_01']
    >>> ttpkit.instances(cities=(None, 52), kind="unc", items_per_city=1, category=3)
    ['eil51_n50_uncorr_03', 'berlin52_n51_uncorr_03']
    """
    sizes = _sizes(cities)
    spelled = _chosen("kind of item", kind, [*KINDS.values(), *KINDS])
    kinds = {KINDS.get(one, one) for one in spelled}
    counts = _chosen("number of items per city", items_per_city, ITEMS_PER_CITY)
    categories = _chosen("capacity category", category, CATEGORIES)
    matches = re.compile(fnmatch.translate(f"*{pattern.lower()}*")).match
    return [
        str(name)
        for text, name in _all_names().items()
        if matches(text)
        and name.kind in kinds
        and name.per_city in counts
        and name.category in categories
        and name.n_cities in sizes
    ]


@functools.cache
def _all_names() -> dict[str, Name]:
    """By their spelling in lower case."""
    return {str(name).lower(): name for base in bases() for name in names_of(base)}


def _chosen(what: str, given: Any, known: Sequence[Any]) -> list[Any]:
    if given is None:
        return list(known)
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for value in values:
        if value not in known:
            raise InputError(f"unknown {what} {value!r}; choose from {', '.join(map(str, known))}")
    return values


def _sizes(cities: Any) -> range:
    if isinstance(cities, range):
        return cities
    ends = cities if isinstance(cities, tuple | list) else (cities, cities)
    if len(ends) != 2:
        raise InputError(f"cities is a number, or the least and the most, not {cities!r}")
    least, most = (None if end is None else require_count("cities", end, 0) for end in ends)
    return range(least or 0, 2**62 if most is None else most + 1)
