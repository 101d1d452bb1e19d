"""The ways in which papers and file names spell the benchmark's instances."""

import functools
import re

from ttpkit.catalogue.names import (
    CATEGORIES,
    ITEMS_PER_CITY,
    KINDS,
    Name,
    bases,
    find_name,
    nearest_name,
)
from ttpkit.errors import InputError

PAPERS_CATEGORIES = {
    "A": (1, KINDS["bsc"], 1),
    "B": (5, KINDS["usw"], 5),
    "C": (10, KINDS["unc"], 10),
}
"""The items per city, their kind and the capacity of the three sets that many papers use."""
CATEGORY = re.compile(r"(?i:\bcat(?:egory|\.)?)[ _-]?([ABC])\b")
_KIND = re.compile(r"(?i)kind|correlation|(item|knapsack|kp).*type")
_CLASS = re.compile(r"(?i)(\w+[ _])?cat(egory|\.)?|capacity.*|set|")
_ITEMS = re.compile(r"(?i)item.?factor|items.per.city|(n|#|number of)?.?items|m")
_OF_WU = re.compile(r"_n\d+_m\d+_")
_RULE = re.compile(r"(?i)(capacity.)?rule|overflow|scenarios?(.set)?")
_KINDS = {
    "bsc": r"bsc|b[a-z]*\W?s[a-z]*\W?corr[a-z]*",
    "usw": r"usw|unc[a-z]*\W*(?:with )?s[a-z]*\W?w[a-z]*|similar\W?w[a-z]*",
    "unc": r"unc(?:or[a-z]*)?",
}
_ANY_KIND = "|".join(f"(?P<{kind}>{words})" for kind, words in _KINDS.items())
_WHOLE = re.compile(
    r"(?<![a-z\d])(?P<base>[a-z]+\d+[a-z]?)\W+(?P<total>n)?(?P<items>\d{1,7})\W+"
    rf"(?:{_ANY_KIND})\W+(?P<capacity>\d\d?)(?!\d)"
)
_START = re.compile(r"(?<![a-z\d])[a-z]+\d+[a-z]?[-_]n\d+")
_A_KIND = re.compile(rf"(?<![a-z])(?:{_ANY_KIND})(?![a-z])")
_GOES_ON = re.compile(r"_n\d+[-_ ](?!run|seed)[a-z_-]*[-_]\d|bounded")
"""More of a name follows, in words that are not the benchmark's."""
_AROUND = re.compile(
    r"^[*`]+|^.*[/\\]|\.t[st]p\b[\w.]*$|(\.(txt|sol|gz))+$|, fixed$|[*`†‡ ]+$| \([abc]\)$"
    r"|^\('(?=\S+_\d\d', '\w+'\)$)|(?<=_\d\d)', '\w+'\)$"  # A pair in the index of a DataFrame.
)
_BASES = {base.lower(): base for base in bases()}


@functools.lru_cache(maxsize=2**12)
def base_of(text: str) -> str | None:
    """Return the base that a text names by itself, as "eil76" or "eil76.tsp" does."""
    return _BASES.get(_AROUND.sub("", text.lower()))


def kinds_in(text: str) -> set[str]:
    """Return the kinds of item that a text mentions, abbreviated."""
    return {str(found.lastgroup) for found in _A_KIND.finditer(text.lower().replace("_", " "))}


def starts_a_name(text: str) -> bool:
    """Tell whether a text has a name or the start of one, even if that is misspelt."""
    return bool(base_of(text) or _START.search(text.lower()) or name_within(text))


@functools.lru_cache(maxsize=2**12)
def name_of(text: str) -> Name | None:
    """Return the instance that a text names, with nothing else but a folder or an extension."""
    bare = _AROUND.sub("", text.lower())
    return name_within(bare) if _WHOLE.fullmatch(bare.replace("_", " ")) else find_name(bare)


def name_within(text: str) -> Name | None:
    """Return the instance whose name is in a text. The kind may be abbreviated, and the items may
    be counted per city.

    >>> [str(name_within(t)) for t in ("run3_A280_n279_bsc_1.sol", "a280 05 usw 10")]
    ['a280_n279_bounded-strongly-corr_01', 'a280_n1395_uncorr-similar-weights_10']
    """
    if not (found := _WHOLE.search(text.lower().replace("_", " "))):
        # Without a kind, it may be a name of the 2019 competitions.
        brief = not (kinds_in(text) or _GOES_ON.search(text)) and _START.search(text.lower())
        return find_name(brief[0]) if brief else None
    if not (base := base_of(found["base"])) or ".thop" in text:
        return None
    kind = next(whole for short, whole in KINDS.items() if found[short])
    items = int(found["items"])
    for per_city in ITEMS_PER_CITY:
        name = Name(base, per_city, kind, int(found["capacity"]))
        if items == name.n_items or (items == per_city and not found["total"]):
            return find_name(str(name))
    return None


def instance_in_row(
    cell: str, title: str, row: list[tuple[str, str]], headings: list[str], chosen: str | None
) -> Name:
    """Return the instance of a value, or say why it is not known to be the benchmark's. `row` has
    the titles and cells beside the value. They may complete a name, and must not contradict it."""
    name, base = name_of(cell), base_of(cell)
    if not (name or base):
        hint = ", but one of Wu et al. (2017)" if _OF_WU.search(cell) else nearest_name(cell)
        cause = f"{cell[:60]!r} is not a benchmark instance{hint}"
        raise InputError(cause if cell else "the row names no instance, and continues none")
    whole = name if name and name.short_kind in kinds_in(cell) else None
    for key, said in row:
        if _RULE.fullmatch(key) and said not in ("", "fixed"):
            raise InputError(f"its {key} is {said}, and only a fixed capacity can be checked")
        if whole and key == "set" and said in PAPERS_CATEGORIES:
            cause = f"set {said} may be a scenario set, and only a fixed capacity can be checked"
            raise InputError(f"{cause}. If it is a category, give the column that title")
    return whole or _completed(cell, title, row, headings, chosen)


def _completed(
    cell: str, title: str, row: list[tuple[str, str]], headings: list[str], chosen: str | None
) -> Name:
    """Return the instance that a base, or a name without a kind, stands for in its row."""
    classes = [s.upper() for key, s in row if _CLASS.fullmatch(key) and (key or s[:1].isalpha())]
    letters = CATEGORY.findall(title)
    letters += [said[-1] for said in classes if re.fullmatch(r"(CAT\S* ?)?[ABC]", said)]
    capacities = {int(said) for said in classes if said.isdecimal()} & {*CATEGORIES}
    texts = [" ".join([title, *(said for _, said in row)]), *reversed(headings)]
    kinds = next(filter(None, map(kinds_in, texts)), set())
    if not (name := name_of(cell)):
        category = letters[0] if letters else _category(cell, headings, chosen)
        name = Name(str(base_of(cell)), *PAPERS_CATEGORIES[category])
    elif len(kinds) == len(capacities) == 1:
        name = name._replace(kind=KINDS[min(kinds)], category=min(capacities))
    unknown = any(said and _KIND.fullmatch(key) and not kinds_in(said) for key, said in row)
    counts = {int(said) for key, said in row if _ITEMS.fullmatch(key) and said.isdecimal()}
    counts -= {name.per_city, name.n_items, name.n_items + name.per_city}  # With the first city.
    other_kind = unknown or (kinds and name.short_kind not in kinds)
    if other_kind or counts or capacities - {name.category}:
        raise InputError(f"{cell!r} means {name}, which the table contradicts; give whole names")
    return name


def _category(base: str, headings: list[str], chosen: str | None) -> str:
    stated = set(next(filter(None, map(CATEGORY.findall, reversed(headings))), []))
    if chosen and stated and chosen not in stated:
        raise InputError(f"the table is of category {min(stated)}, and --category says {chosen}")
    if not chosen and len(stated) != 1:
        hint = "or say with --category whether the table is of category A, B or C"
        raise InputError(f"{base!r} has 120 instances. Give whole names, {hint}")
    return chosen or stated.pop()
