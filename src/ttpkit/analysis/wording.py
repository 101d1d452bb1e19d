"""Names and lists as a sentence gives them."""

import re
from collections.abc import Iterable

_NAMES = {
    "cs2sa": "CS2SA*",
    "ndsbrkga": "NDS-BRKGA",
    "rws exponent 1": "RWS with exponent 1",
    "inver-over": "Inver-over",
    "lin-kernighan": "Lin-Kernighan",
    "ant-colony": "ant colony",
    "optimal": "optimal tours",
    "tandem": "tandem",
    "unc": "uncorrelated items",
    "usw": "similar weights",
    "bsc": "strongly correlated items",
}


def spoken(name: str) -> str:
    """Spell an algorithm's label as the papers do.

    >>> [spoken(name) for name in ("cs2sa", "r3", "hh4", "fps lhv")]
    ['CS2SA*', 'r3', 'HH4', 'FPS under LHV']
    """
    if name in _NAMES or re.fullmatch(r"r\d", name):
        return _NAMES.get(name, name)
    return re.sub(r" (LHV|LSC)$", r" under \1", name.upper())


def listed(words: Iterable[str]) -> str:
    """Join words as a sentence does, and leave out any that are empty.

    >>> listed(["a"]), listed(["a", "", "b", "c"])
    ('a', 'a, b and c')
    """
    parts = list(filter(None, words))
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def plural(count: int, noun: str) -> str:
    """Spell a number of things, such as "1 run" or "1,000 runs"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
