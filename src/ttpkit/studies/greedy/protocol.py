"""What the greedy study runs."""

import itertools
from collections.abc import Iterator
from typing import Any

from ttpkit.analysis.wording import YOURS
from ttpkit.errors import InputError
from ttpkit.packing.own_rewards import name_of
from ttpkit.runs.plan import OWN_REWARDS, Request
from ttpkit.search.users_code import users_file
from ttpkit.solvers.greedy import HYPER_HEURISTICS
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import check_instances, named, sized
from ttpkit.studies.greedy.fixed_tours import stored_tours

REWARDS, MIXES = ("r1", "r2", "r3", "r4", "r5"), ("hh1", "hh2", "hh3", "hh4")
STOCHASTIC = ("r1", "r6", "r7", "hh5", "hh6")
AT_OTHER_RATE, ON_MORE_TOURS = " at another rate", " on more tours"
"""These end the labels of the runs that the paper does not have."""
STATED_RATE, INFERRED_RATE = 0.1, 0.01
"""The mutation rate that the paper states, and the one that we chose to fit HH1's means."""
FIXED = 1.0
"""The `alpha` that marks runs under the fixed capacity."""
FIXED_TOURS, STORED = "instances/fixed-tour", "stored"


def folder(settings: Settings, instance: str, top: str = FIXED_TOURS) -> str:
    """Return where an instance's fixed-tour instances are kept, or under another `top` its tours.
    An archived run is found by the name of its instance, so other tours need another name."""
    own = "-linkern" * bool(settings.get("linkern"))
    source = f"/{STORED}" if settings["greedy"].get("stored_tours") else own
    return f"{top}/{settings['preset']}{source}/{instance}"


def tour_count(section: Settings, instance: str) -> int:
    """Return how many tours of an instance any run packs."""
    return max(section["tours"], section.get("more_tours", {}).get(instance, 0))


def _own(section: Settings) -> dict[str, dict[str, Any]]:
    """Return the parameters of the user's rewards and mixes, by their labels."""
    rewards = section.get("rewards", [])
    own = {YOURS + name_of(one): {"rewards": [one]} for one in rewards}
    if len(own) < len(rewards) or own.keys() & {YOURS + mix for mix in HYPER_HEURISTICS}:
        raise InputError("config: each of greedy.rewards needs its own name, and not hh1 to hh6")
    for one in rewards:
        users_file(one)
    return own | {YOURS + mix: {"rewards": rewards, "mix": mix} for mix in section.get("mixes", ())}


def check(changes: Settings, section: Settings) -> None:
    """Refuse settings that ask for tours which the study does not have."""
    check_instances(changes, section)
    if more := section.get("more_tours"):
        section["more_tours"] = {named(text): count for text, count in more.items()}
    if others := sorted(section.get("more_tours", {}).keys() - section["instances"]):
        raise InputError(f"config: greedy.more_tours has {others[0]}, but its study has not")
    for name in section["instances"] if section.get("stored_tours") else ():
        if (count := len(stored_tours(name))) < tour_count(section, name):
            cause = f"only {count} tours of {name} are stored"
            raise InputError(f"config: {cause}; set greedy.stored_tours to false, or set linkern")


def _variants(
    section: Settings, instance: str, algorithm: str
) -> Iterator[tuple[str, dict[str, Any], range]]:
    """Yield each label under which an algorithm runs, with its parameters and its tours."""
    usual = {} if algorithm == "exact" else {"return_leg": section["return_leg"]}
    if algorithm.removeprefix(YOURS) in HYPER_HEURISTICS and "mutation_rate" in section:
        usual["mutation_rate"] = section["mutation_rate"]
    yield algorithm, usual, (tours := range(section["tours"]))
    if algorithm in (*MIXES, "hh5") and section.get("other_rate"):
        yield algorithm + AT_OTHER_RATE, usual | {"mutation_rate": section["other_rate"]}, tours
    if algorithm in ("hh5", "hh6"):
        yield algorithm + ON_MORE_TOURS, usual, range(tours.stop, tour_count(section, instance))


def plan(settings: Settings) -> Iterator[Request]:
    """Run k of every heuristic packs tour k."""
    section = settings["greedy"]
    cells = [(FIXED, algorithm) for algorithm in (*REWARDS, *MIXES, "exact")]
    cells += [(alpha, algorithm) for alpha in section["alphas"] for algorithm in STOCHASTIC]
    for label, given in (own := _own(section)).items():  # A mix runs where the paper's does.
        cells += [(alpha, label) for alpha, name in cells if name == given.get("mix", "r1")]
    stored, program = section.get("stored_tours"), settings.get("linkern")
    if stored and program:
        raise InputError("config: set either linkern or greedy.stored_tours, but not both")
    source = {"tours": "linkern"} if stored or program else {}
    for instance, (alpha, algorithm) in itertools.product(section["instances"], cells):
        one_pack = 2e-5 + 1e-9 * sized(instance).n_items ** 2
        is_mix, is_own = algorithm.removeprefix(YOURS) in HYPER_HEURISTICS, algorithm in own
        iterations = section["iterations"] if is_mix else None
        for label, parameters, tours in _variants(section, instance, algorithm):
            tags = {"instance": instance, "alpha": alpha, "algorithm": label, **source}
            yield Request(
                "pack",
                OWN_REWARDS if is_own else algorithm,
                folder(settings, instance) + "/{run}.ttp",
                len(tours),
                tags | {"mutation_rate": parameters.get("mutation_rate")},
                first=tours.start,
                iterations=iterations,
                parameters=parameters | own.get(algorithm, {}),
                rule={} if alpha == FIXED else {"alpha": alpha, "delta": section["delta"]},
                estimate=(0.01 + one_pack * (iterations or 1)) * (10 if is_own else 1),
            )
