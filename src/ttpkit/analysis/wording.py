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
    """Join words as a sentence does.

    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    parts = list(words)
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def sentence(words: str) -> str:
    """Give words a capital and a full stop. A name such as r1 keeps its case."""
    first = words[0] if re.match(r"r\d|α", words) else words[0].upper()
    return f"{first}{words[1:]}."
