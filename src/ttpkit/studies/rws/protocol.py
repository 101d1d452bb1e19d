"""What the RWS study runs."""

from typing import Any, NamedTuple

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


class Variant(NamedTuple):
    """An algorithm's `label` in the tables, and its `version`."""

    label: str
    version: str

    @property
    def algorithm(self) -> str:
        """Its name in the registry."""
        return {PLAIN_RWS: "rws", EXTRA: "tandem"}.get(self.label, self.label)

    @property
    def parameters(self) -> dict[str, Any]:
        """Those that differ from the defaults."""
        own: dict[str, Any] = {AUTHORS: {"overfill": True}, PRINTED: {"follow": "text"}}
        return ({"exponent": 1} if self.label == PLAIN_RWS else {}) | own.get(self.version, {})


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


def _variants(section: Settings, category: str) -> list[Variant]:
    """Category D serves only the comparison of exponents."""
    labels = ("rws", PLAIN_RWS) if category == "D" else (*RIVALS, PLAIN_RWS, EXTRA)
    theirs = _as_authors(section)
    if category == "D" and PLAIN_RWS not in theirs:
        theirs = []
    return [
        *(Variant(label, LIBRARY) for label in labels),
        *(Variant(label, AUTHORS) for label in labels if label in theirs),
        *[Variant("rws", PRINTED)] * (category != "D"),
    ]


def _request(
    settings: Settings, effort: Settings, name: Name, variant: Variant, **tags: Any
) -> Request:
    limits = budget(settings, effort, str(name), variant.label == EXTRA)
    if variant.version == PRINTED:
        limits["runs"] = effort.get("printed_runs", 0)
    tags |= {"base": name.base, "instance": str(name), "algorithm": variant.label}
    return Request(
        "solve",
        variant.algorithm,
        instance=instance_file(str(name)),
        tags=tags | {"version": variant.version},
        parameters=variant.parameters,
        start=start_file(name.base) if variant.version == AUTHORS else None,
        **limits,
    )


def plan(settings: Settings) -> list[Request]:
    """Run every version at one budget. Then give `category_c` its longer one, for the versions of
    the four rivals on which the verdicts rest."""
    section, requests = settings["rws"], []
    for category, parts in CATEGORIES.items():
        for base in section["bases"]:
            requests += [
                _request(
                    settings,
                    section,
                    Name(base, *parts),
                    variant,
                    category=category,
                    thorough=False,
                )
                for variant in _variants(section, category)
            ]
    for base in section["bases"] if "category_c" in section else ():
        for label in RIVALS:
            variant = Variant(label, AUTHORS if label in _as_authors(section) else LIBRARY)
            name, effort = Name(base, *CATEGORIES["C"]), section["category_c"]
            requests.append(_request(settings, effort, name, variant, category="C", thorough=True))
    return requests
