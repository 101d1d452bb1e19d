"""The ways in which papers and file names spell the benchmark's instances."""

import functools
import re

from ttpkit.catalogue.names import ITEMS_PER_CITY, KINDS, Name, bases, find_name

PAPERS_CATEGORIES = {"A": (1, "bsc", 1), "B": (5, "usw", 5), "C": (10, "unc", 10)}
"""The items per city, their kind and the capacity of the three sets that many papers use."""
_KINDS = {
    "bsc": r"bsc|b[a-z]*\W?s[a-z]*\W?corr[a-z]*",
    "usw": r"usw|unc[a-z]*\W*s[a-z]*\W?w[a-z]*",
    "unc": r"unc[a-z]*",
}
_WHOLE = re.compile(
    r"(?<![a-z\d])(?P<base>[a-z]+\d+[a-z]?)\W+(?P<total>n)?(?P<items>\d{1,7})\W+"
    rf"(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in _KINDS.items())})\W+"
    r"(?P<capacity>\d\d?)(?!\d)"
)
_START = re.compile(r"(?<![a-z\d])[a-z]+\d+[a-z]?[-_]n\d+")
_A_KIND = re.compile(r"(?<![a-z])(unc|bounded|bsc|usw)")


@functools.cache
def _bases() -> dict[str, str]:
    return {base.lower(): base for base in bases()}


def base_of(text: str) -> str | None:
    """Return the base that a text names by itself, as "eil76" or "eil76.tsp" does."""
    return _bases().get(re.sub(r"\.t[st]p$", "", text.lower()))


def in_category(base: str, category: str) -> Name:
    """Return a base's instance in one of the `PAPERS_CATEGORIES`."""
    per_city, kind, capacity = PAPERS_CATEGORIES[category]
    return Name(base, per_city, KINDS[kind], capacity)


def starts_a_name(text: str) -> bool:
    """Tell whether a text has a name or the start of one, even if that is misspelt."""
    return bool(base_of(text) or _START.search(text.lower()) or name_within(text))


def name_within(text: str) -> Name | None:
    """Return the instance whose name is in a text. The kind may be abbreviated, and the items may
    be counted per city.

    >>> [str(name_within(t)) for t in ("run3_A280_n279_bsc_1.sol", "a280 05 usw 10")]
    ['a280_n279_bounded-strongly-corr_01', 'a280_n1395_uncorr-similar-weights_10']
    """
    if not (found := _WHOLE.search(text.lower().replace("_", " "))):
        # Without a kind, it may be a name of the 2019 competitions.
        brief = not _A_KIND.search(text.lower()) and _START.search(text.lower())
        return find_name(brief[0]) if brief else None
    if not (base := base_of(found["base"])):
        return None
    kind = next(whole for short, whole in KINDS.items() if found[short])
    items = int(found["items"])
    for per_city in ITEMS_PER_CITY:
        name = Name(base, per_city, kind, int(found["capacity"]))
        if items == name.n_items or (items == per_city and not found["total"]):
            return find_name(str(name))
    return None
