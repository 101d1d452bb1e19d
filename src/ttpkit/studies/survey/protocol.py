"""What the survey runs."""

from typing import Any

from ttpkit.catalogue.names import Name, instances, parse_name
from ttpkit.catalogue.rebuild import renting_ratio
from ttpkit.proof.layers import MOST_CITIES
from ttpkit.runs.plan import Request
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import budget, in_memory

FIRST, PROOF = "first", "proof"
"""The stages: single runs of tandem on every instance, with no start, and the exact solver's."""
_SECONDS_PER_ITERATION = 0.045


def _request(name: Name, algorithm: str, stage: str, **limits: Any) -> Request:
    tags = {"instance": str(name), "algorithm": algorithm, "stage": stage}
    return Request("solve", algorithm, tags=tags, **in_memory(name), **limits)


def _tandem(settings: Settings, section: Settings, name: Name) -> Request:
    limits = budget(settings, section, str(name))
    limits["estimate"] = _SECONDS_PER_ITERATION * limits["iterations"]
    return _request(name, "tandem", FIRST, **limits)


def likeliest_proofs(names: list[Name]) -> list[Name]:
    """Return those that the exact solver can search. Without rent only the knapsack is left, so
    these come first. Then come those with more items per city, and those with a larger knapsack,
    since the bounds are the tighter the less a single item matters."""
    plain = [name for name in names if float(renting_ratio(name)) == 0]
    small = [name for name in names if name.n_cities <= MOST_CITIES and name not in plain]
    return plain + sorted(small, key=lambda name: -name.per_city * name.category)


def plan(settings: Settings) -> list[Request]:
    """Run tandem on each instance, and the exact solver on the likeliest proofs."""
    section = settings["survey"]
    listed = instances() if section["instances"] == "all" else section["instances"]
    names = list(map(parse_name, listed))
    requests = [_tandem(settings, section, name) for name in names]
    if proofs := section.get("proofs"):
        memory = {key: proofs[key] for key in ("megabytes",) if key in proofs}
        for name in likeliest_proofs(names)[: proofs["count"]]:
            limits = budget(settings, proofs | {"runs": 1}, str(name))
            requests.append(_request(name, "exact", PROOF, parameters=memory, **limits))
    return requests


def _matching(text: str) -> list[str]:
    return ("*" in text and instances(text)) or [str(parse_name(text))]


def check(changes: Settings, survey: Settings) -> None:
    """Refuse an unknown instance, and spell out the others as the benchmark does."""
    if survey["instances"] != "all":
        names = (name for text in survey["instances"] for name in _matching(text))
        survey["instances"] = list(dict.fromkeys(names))
