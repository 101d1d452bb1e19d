"""What the greedy study runs."""

from ttpkit.catalogue.names import parse_name
from ttpkit.runs.plan import Request
from ttpkit.studies.base import Settings

REWARDS, MIXES = ("r1", "r2", "r3", "r4", "r5"), ("hh1", "hh2", "hh3", "hh4")
STOCHASTIC = ("r1", "r6", "r7", "hh5", "hh6")
FIXED = 1.0
"""The `alpha` that marks runs under the fixed capacity."""
FIXED_TOURS = "instances/fixed-tour"


def tours_folder(preset: str, instance: str) -> str:
    """Return where an instance's tours are kept."""
    return f"instances/tours/{preset}/{instance}"


def fixed_tour_folder(preset: str, instance: str) -> str:
    """Return where an instance's fixed-tour instances are kept."""
    return f"{FIXED_TOURS}/{preset}/{instance}"


def plan(settings: Settings) -> list[Request]:
    """Run k of every heuristic packs tour k."""
    section, requests = settings["greedy"], []
    settings_of: list[tuple[float, tuple[str, ...]]] = [(FIXED, (*REWARDS, *MIXES, "exact"))]
    settings_of += [(alpha, STOCHASTIC) for alpha in section["alphas"]]
    source = {"tours": "linkern"} if settings.get("linkern") else {}
    for instance in section["instances"]:
        folder = fixed_tour_folder(settings["preset"], instance)
        one_pack = 2e-5 + 1e-9 * parse_name(instance).n_items ** 2
        for alpha, algorithms in settings_of:
            for algorithm in algorithms:
                iterations = section["iterations"] if algorithm.startswith("hh") else None
                requests.append(
                    Request(
                        "pack",
                        algorithm,
                        folder + "/{run}.ttp",
                        section["tours"],
                        {"instance": instance, "alpha": alpha, "algorithm": algorithm, **source},
                        iterations=iterations,
                        parameters={}
                        if algorithm == "exact"
                        else {"return_leg": section["return_leg"]},
                        rule={} if alpha == FIXED else {"alpha": alpha, "delta": section["delta"]},
                        estimate=0.01 + one_pack * (iterations or 1),
                    )
                )
    return requests
