"""The ways in which papers and file names spell the benchmark's instances."""

import functools
import re

from ttpkit.catalogue.names import ITEMS_PER_CITY, KINDS, Name, bases, find_name, nearest_name
from ttpkit.errors import InputError

PAPERS_CATEGORIES = {"A": (1, "bsc", 1), "B": (5, "usw", 5), "C": (10, "unc", 10)}
"""The items per city, their kind and the capacity of the three sets that many papers use."""
CATEGORY = re.compile(r"(?i:\bcat(?:egory|\.)?)[ _-]?([ABC])\b")
_PART = re.compile(r"(?i)kind|(\w+[ _])?(type|cat(egory|\.)?)|capacity[ _](class|factor)|set|")
_RULE = re.compile(r"(?i)(capacity.)?rule|overflow|scenarios?(.set)?")
_KINDS = {
    "bsc": r"bsc|b[a-z]*\W?s[a-z]*\W?corr[a-z]*|bounded",
    "usw": r"usw|unc[a-z]*\W*(?:with )?s[a-z]*\W?w[a-z]*|similar",
    "unc": r"unc(?:or[a-z]*)?",
}
_ANY_KIND = "|".join(f"(?P<{kind}>{words})" for kind, words in _KINDS.items())
_WHOLE = re.compile(
    r"(?<![a-z\d])(?P<base>[a-z]+\d+[a-z]?)\W+(?P<total>n)?(?P<items>\d{1,7})\W+"
    rf"(?:{_ANY_KIND})\W+(?P<capacity>\d\d?)(?!\d)"
)
_START = re.compile(r"(?<![a-z\d])[a-z]+\d+[a-z]?[-_]n\d+")
_A_KIND = re.compile(rf"(?<![a-z])(?:{_ANY_KIND})(?![a-z])")
_GOES_ON = re.compile(r"_n\d+[-_ ](?!run|seed)[a-z_-]*[-_]\d")
"""More of a name follows, in words that are not the benchmark's."""
_AROUND = re.compile(r"^.*[/\\]|\.t[st]p\b.*|(\.(txt|sol|gz))+$|, fixed$|[*†‡ ]+$| \([abc]\)$")


@functools.cache
def _bases() -> dict[str, str]:
    return {base.lower(): base for base in bases()}


@functools.lru_cache(maxsize=2**12)
def base_of(text: str) -> str | None:
    """Return the base that a text names by itself, as "eil76" or "eil76.tsp" does."""
    return _bases().get(_AROUND.sub("", text.lower()))


def in_category(base: str, category: str) -> Name:
    """Return a base's instance in one of the `PAPERS_CATEGORIES`."""
    per_city, kind, capacity = PAPERS_CATEGORIES[category]
    return Name(base, per_city, KINDS[kind], capacity)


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
    parts = [said for t, said in row if _PART.fullmatch(t) and (t or said[:1].isalpha())]
    letters = CATEGORY.findall(title) + [
        s.upper()[-1] for s in parts if re.fullmatch(r"(?i)(cat\S* ?)?[ABC]", s)
    ]
    if rules := [
        f"{t} {said}" for t, said in row if _RULE.fullmatch(t) and said not in ("", "fixed")
    ]:
        raise InputError(f"the row has the {rules[0]}, and only a fixed capacity can be checked")
    name, base = name_of(cell), base_of(cell)
    if not (name or base):
        hint = (
            ", but one of Wu et al. (2017)"
            if re.search(r"_n\d+_m\d+_", cell)
            else nearest_name(cell)
        )
        cause = f"{cell[:60]!r} is not a benchmark instance{hint}"
        raise InputError(cause if cell else "the row names no instance, nor does its table's first")
    if name and kinds_in(cell):
        if dict(row).get("set") in PAPERS_CATEGORIES and name != in_category(
            name.base, dict(row)["set"]
        ):
            raise InputError("the row has a scenario set, and only a fixed capacity can be checked")
        return name
    capacities = [int(said) for said in parts if said.isdecimal()]
    kinds = kinds_in(" ".join([title, *(said for _, said in row)]))
    kinds = kinds or next(filter(None, map(kinds_in, reversed(headings))), set())
    if name and len(kinds) == 1 and capacities:
        name = name_of(f"{name.base} n{name.n_items} {min(kinds)} {capacities[0]}") or name
    name = name or in_category(
        str(base), letters[0] if letters else _category(cell, headings, chosen)
    )
    if name.short_kind not in (kinds or [name.short_kind]) or {*capacities} - {name.category}:
        raise InputError(f"{cell!r} means {name}, but the table gives another kind or capacity")
    return name


def _category(base: str, headings: list[str], chosen: str | None) -> str:
    stated = set(next(filter(None, map(CATEGORY.findall, reversed(headings))), []))
    if chosen and stated and chosen not in stated:
        raise InputError(f"the table is of category {min(stated)}, and --category says {chosen}")
    if not chosen and len(stated) != 1:
        hint = "or say with --category whether the table is of category A, B or C"
        raise InputError(f"{base!r} has 120 instances. Give whole names, {hint}")
    return chosen or stated.pop()
