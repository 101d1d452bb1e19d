"""What the survey runs."""

from typing import Any

from ttpkit.catalogue.names import Name, instances, parse_name
from ttpkit.catalogue.rebuild import renting_ratio
from ttpkit.proof.layers import MOST_CITIES
from ttpkit.runs.plan import Request
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import budget, in_memory

FIRST, LONGER, PROOF = "first", "longer", "proof"
"""The stages: runs of tandem on every instance, longer ones on some, and the exact solver's."""
_SECONDS_PER_ITERATION = 0.045


def _request(name: Name, algorithm: str, stage: str, **limits: Any) -> Request:
    tags = {"instance": str(name), "algorithm": algorithm, "stage": stage}
    return Request("solve", algorithm, tags=tags, **in_memory(name), **limits)


def _tandem(settings: Settings, section: Settings, name: Name, stage: str, first: int) -> Request:
    limits = budget(settings, section, str(name))
    limits["estimate"] = _SECONDS_PER_ITERATION * limits["iterations"]
    return _request(name, "tandem", stage, first=first, **limits)


def likeliest_proofs(names: list[Name]) -> list[Name]:
    """Return those that the exact solver can search. Without rent only the knapsack is left, so
    these come first. Then come those with more items per city, and those with a larger knapsack,
    since the bounds are the tighter the less a single item matters."""
    plain = [name for name in names if float(renting_ratio(name)) == 0]
    small = [name for name in names if name.n_cities <= MOST_CITIES and name not in plain]
    return plain + sorted(small, key=lambda name: -name.per_city * name.category)


def plan(settings: Settings) -> list[Request]:
    """Later runs on an instance are numbered on from its earlier ones, and so have other seeds."""
    section = settings["survey"]
    listed = instances() if section["instances"] == "all" else section["instances"]
    done = dict.fromkeys(map(parse_name, listed), section["runs"])
    requests = [_tandem(settings, section, name, FIRST, 0) for name in done]
    for longer in section.get("longer", ()):
        for name in (name for name in map(parse_name, longer["instances"]) if name in done):
            requests.append(_tandem(settings, longer, name, LONGER, done[name]))
            done[name] += longer["runs"]
    if proofs := section.get("proofs"):
        memory = {key: proofs[key] for key in ("megabytes",) if key in proofs}
        for name in likeliest_proofs(list(done))[: proofs["count"]]:
            limits = budget(settings, proofs | {"runs": 1}, str(name))
            requests.append(_request(name, "exact", PROOF, parameters=memory, **limits))
    return requests


def _matching(text: str) -> list[str]:
    return ("*" in text and instances(text)) or [str(parse_name(text))]


def check(changes: Settings, survey: Settings) -> None:
    """Refuse an unknown instance, and spell out the others as the benchmark does."""
    for section in (survey, *survey.get("longer", ())):
        if section["instances"] != "all":
            names = (name for text in section["instances"] for name in _matching(text))
            section["instances"] = list(dict.fromkeys(names))
