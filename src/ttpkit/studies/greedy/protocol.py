"""What the greedy study runs."""

import itertools
from typing import Any

from ttpkit.catalogue.names import parse_name
from ttpkit.runs.plan import Request
from ttpkit.studies.base import Settings

REWARDS, MIXES = ("r1", "r2", "r3", "r4", "r5"), ("hh1", "hh2", "hh3", "hh4")
STOCHASTIC = ("r1", "r6", "r7", "hh5", "hh6")
FROM_R1, CONTROL = ("hh1", "hh3", "hh5"), "hh2"
"""The hyper-heuristics that start from r1, and one that does not. These get the `other_rate`."""
AT_OTHER_RATE = " at another rate"
"""Ends the label of such a run."""
FIXED = 1.0
"""The `alpha` that marks runs under the fixed capacity."""
FIXED_TOURS = "instances/fixed-tour"


def _source(settings: Settings) -> str:
    """An archived run is found by the name of its instance, so other tours need another name."""
    return settings["preset"] + "-linkern" * bool(settings.get("linkern"))


def tours_folder(settings: Settings, instance: str) -> str:
    """Return where an instance's tours are kept."""
    return f"instances/tours/{_source(settings)}/{instance}"


def fixed_tour_folder(settings: Settings, instance: str) -> str:
    """Return where an instance's fixed-tour instances are kept."""
    return f"{FIXED_TOURS}/{_source(settings)}/{instance}"


def _variants(section: Settings, algorithm: str) -> dict[str, dict[str, Any]]:
    """Return the parameters of each label under which an algorithm runs."""
    usual = {} if algorithm == "exact" else {"return_leg": section["return_leg"]}
    if algorithm.startswith("hh") and "mutation_rate" in section:
        usual["mutation_rate"] = section["mutation_rate"]
    if algorithm in (*FROM_R1, CONTROL) and section.get("other_rate"):
        other = usual | {"mutation_rate": section["other_rate"]}
        return {algorithm: usual, algorithm + AT_OTHER_RATE: other}
    return {algorithm: usual}


def plan(settings: Settings) -> list[Request]:
    """Run k of every heuristic packs tour k."""
    section, requests = settings["greedy"], []
    cells = [(FIXED, algorithm) for algorithm in (*REWARDS, *MIXES, "exact")]
    cells += [(alpha, algorithm) for alpha in section["alphas"] for algorithm in STOCHASTIC]
    source = {"tours": "linkern"} if settings.get("linkern") else {}
    for instance, (alpha, algorithm) in itertools.product(section["instances"], cells):
        one_pack = 2e-5 + 1e-9 * parse_name(instance).n_items ** 2
        iterations = section["iterations"] if algorithm.startswith("hh") else None
        for label, parameters in _variants(section, algorithm).items():
            tags = {"instance": instance, "alpha": alpha, "algorithm": label, **source}
            requests.append(
                Request(
                    "pack",
                    algorithm,
                    fixed_tour_folder(settings, instance) + "/{run}.ttp",
                    section["tours"],
                    tags | {"mutation_rate": parameters.get("mutation_rate")},
                    iterations=iterations,
                    parameters=parameters,
                    rule={} if alpha == FIXED else {"alpha": alpha, "delta": section["delta"]},
                    estimate=0.01 + one_pack * (iterations or 1),
                )
            )
    return requests
