"""What the RWS study runs."""

import itertools
from typing import Any

from ttpkit.catalogue.names import KINDS, Name, bases
from ttpkit.catalogue.tables import rows
from ttpkit.errors import require_choice
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import EXTRA, LIBRARY, Settings
from ttpkit.studies.budgets import budget

CATEGORIES = {
    "A": (1, KINDS["bsc"], 1),
    "B": (5, KINDS["usw"], 5),
    "C": (10, KINDS["unc"], 10),
    "D": (10, KINDS["unc"], 9),
}
RIVALS = ("matls", "s5", "cs2sa", "rws")
PLAIN_RWS = "rws exponent 1"
AUTHORS, PRINTED = "authors", "printed"
"""The versions of an algorithm besides the library's: as its authors ran it, from their stored tour
and with their two bugs, and as the paper prints it."""
_PARAMETERS: dict[str, dict[str, Any]] = {AUTHORS: {"overfill": True}, PRINTED: {"follow": "text"}}


def start_file(base: str) -> str:
    """Return where a base's stored tour is kept, as a solution."""
    return f"instances/stored-tours/{base}.txt"


def check(changes: Settings, section: Settings) -> None:
    """Refuse an unknown base."""
    for base in section["bases"]:
        require_choice("base", base, bases())


def _as_authors(section: Settings) -> list[str]:
    """The authors stored tours of their own twenty bases only."""
    known = {row["base"] for row in rows("stored_tour_sha256")}
    return section.get("as_authors", []) if known.issuperset(section["bases"]) else []


def _variants(section: Settings, category: str) -> list[tuple[str, str]]:
    """Return each label and version. Category D serves only the comparison of exponents."""
    labels = ("rws", PLAIN_RWS) if category == "D" else (*RIVALS, PLAIN_RWS, EXTRA)
    theirs = _as_authors(section)
    if category == "D" and PLAIN_RWS not in theirs:
        theirs = []
    return [
        *((label, LIBRARY) for label in labels),
        *((label, AUTHORS) for label in labels if label in theirs),
        *[("rws", PRINTED)] * (category != "D"),
    ]


def _request(
    settings: Settings, category: str, base: str, label: str, version: str, thorough: bool = False
) -> Request:
    instance = str(Name(base, *CATEGORIES[category]))
    effort = settings["rws"]["category_c"] if thorough else settings["rws"]
    limits = budget(settings, effort, instance, label == EXTRA)
    if version == PRINTED:
        limits["runs"] = effort.get("printed_runs", 0)
    tags = {"category": category, "thorough": thorough, "base": base, "instance": instance}
    return Request(
        "solve",
        {PLAIN_RWS: "rws", EXTRA: "tandem"}.get(label, label),
        instance=instance_file(instance),
        tags=tags | {"algorithm": label, "version": version},
        parameters=({"exponent": 1} if label == PLAIN_RWS else {}) | _PARAMETERS.get(version, {}),
        start=start_file(base) if version == AUTHORS else None,
        **limits,
    )


def plan(settings: Settings) -> list[Request]:
    """Run every version at one budget. Then give `category_c` its longer one, for the versions of
    the four rivals on which the verdicts rest."""
    section, requests = settings["rws"], []
    for category, base in itertools.product(CATEGORIES, section["bases"]):
        requests += [_request(settings, category, base, *v) for v in _variants(section, category)]
    for base, label in itertools.product(section["bases"], RIVALS):
        if "category_c" in section:
            version = AUTHORS if label in _as_authors(section) else LIBRARY
            requests.append(_request(settings, "C", base, label, version, thorough=True))
    return requests
