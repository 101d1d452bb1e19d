"""What the RWS study runs."""

import itertools
from collections.abc import Iterator
from typing import Any

from ttpkit.catalogue.names import KINDS, Name, bases
from ttpkit.catalogue.spellings import PAPERS_CATEGORIES
from ttpkit.catalogue.tables import rows
from ttpkit.errors import require_choice
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import EXTRA, LIBRARY, Settings
from ttpkit.studies.budgets import budget
from ttpkit.studies.counts import counted, fitted

CATEGORIES = PAPERS_CATEGORIES | {"D": (10, KINDS["unc"], 9)}
RIVALS = ("matls", "s5", "cs2sa", "rws")
PLAIN_RWS = "rws exponent 1"
AUTHORS, PRINTED = "authors", "printed"
"""The versions of an algorithm besides the library's: as its authors ran it, from their stored tour
and with their bugs, and as the paper prints it."""
_PARAMETERS: dict[str, dict[str, Any]] = {AUTHORS: {"overfill": True}, PRINTED: {"follow": "text"}}
_EXPONENT: dict[str, dict[str, Any]] = {PLAIN_RWS: {"exponent": 1}}
_ALGORITHMS = {PLAIN_RWS: "rws", EXTRA: "tandem"}
_WITH_PROGRAM = ("s5", "cs2sa", "rws")
_ROUNDS = 100
"""CS2SA* needs no count: its authors' program stops by itself within 600 s, after a few rounds."""


def start_file(base: str) -> str:
    """Return where a base's stored tour is kept, as a solution."""
    return f"instances/stored-tours/{base}.txt"


def check(changes: Settings, section: Settings) -> None:
    """Refuse an unknown base."""
    for base in section["bases"]:
        require_choice("base", base, bases())


def _variants(section: Settings, category: str) -> list[tuple[str, str]]:
    """Return each label and version. Category D serves only the comparison of exponents, which
    always have the same version. The authors stored tours of their own twenty bases only."""
    labels = ("rws", PLAIN_RWS) if category == "D" else (*RIVALS, PLAIN_RWS, EXTRA)
    stored = {row["base"] for row in rows("stored_tour_sha256")}.issuperset(section["bases"])
    theirs = {_ALGORITHMS.get(label, label) for label in section.get("as_authors", ()) if stored}
    return [
        *((one, AUTHORS if _ALGORITHMS.get(one, one) in theirs else LIBRARY) for one in labels),
        *[("rws", PRINTED)] * (category != "D"),
    ]


def plan(settings: Settings) -> Iterator[Request]:
    """An algorithm whose authors' program we have gets any `share` of that program's counts. The
    others get the study's limit."""
    section = settings["rws"]
    for category, base in itertools.product(CATEGORIES, section["bases"]):
        instance = str(Name(base, *CATEGORIES[category]))
        tags = {"category": category, "base": base, "instance": instance}
        for label, version in _variants(section, category):
            algorithm = _ALGORITHMS.get(label, label)
            limits = budget(settings, section, instance, label == EXTRA)
            is_counted = algorithm in _WITH_PROGRAM and version != PRINTED
            share = section.get("share") if is_counted else None
            if share and algorithm == "cs2sa":
                rounds = 3 * fitted("rws", instance, "our_seconds")
                limits |= {"seconds": None, "iterations": _ROUNDS, "estimate": rounds}
            elif share:
                limits |= {"seconds": None, **counted(algorithm, instance, share)}
            if version == PRINTED:
                limits["runs"] = section.get("printed_runs", 0)
            yield Request(
                "solve",
                algorithm,
                instance=instance_file(instance),
                tags=tags | {"algorithm": label, "version": version, "share": share},
                parameters=_EXPONENT.get(label, {}) | _PARAMETERS.get(version, {}),
                start=start_file(base) if version == AUTHORS else None,
                **limits,
            )
