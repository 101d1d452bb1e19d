"""What the RWS study runs."""

from ttpkit.catalogue.names import KINDS, Name
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import EXTRA, Settings
from ttpkit.studies.budgets import budget

CATEGORIES = {
    "A": (1, KINDS["bsc"], 1),
    "B": (5, KINDS["usw"], 5),
    "C": (10, KINDS["unc"], 10),
    "D": (10, KINDS["unc"], 9),
}
RIVALS = ("matls", "s5", "cs2sa", "rws")
PLAIN_RWS = "rws exponent 1"
_ALGORITHMS = {PLAIN_RWS: "rws", EXTRA: "tandem"}
"""Those whose label is not their name."""


def plan(settings: Settings) -> list[Request]:
    """Category D serves only the comparison of exponents."""
    section, requests = settings["rws"], []
    for category, parts in CATEGORIES.items():
        for base in section["bases"]:
            name = str(Name(base, *parts))
            labels = ("rws", PLAIN_RWS) if category == "D" else (*RIVALS, PLAIN_RWS, EXTRA)
            requests += [
                Request(
                    "solve",
                    _ALGORITHMS.get(label, label),
                    instance=instance_file(name),
                    tags={"category": category, "base": base, "instance": name, "algorithm": label},
                    parameters={"exponent": 1} if label == PLAIN_RWS else {},
                    **budget(settings, section, name, label == EXTRA),
                )
                for label in labels
            ]
    return requests
