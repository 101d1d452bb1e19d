"""Every built-in search, under every rule and number of threads that it takes."""

import hashlib
import sys

import naive
import numpy as np

import ttpkit
from ttpkit.api.registry import ALGORITHMS
from ttpkit.proof.layers import MOST_CITIES

INSTANCE = naive.random_instance(0, 150, 400)
"""On its small grid, many distances and scores tie, which is where CPUs would part ways."""
PROVABLE = naive.random_instance(0, 24, 60)
"""It stands in for an instance that is too large for the exact solver."""
RULES = dict(
    zip(
        ("fixed", "chebyshev", "hoeffding", "forbid", "conditional", "literal"),
        naive.rules(INSTANCE),
        strict=True,
    )
)
CASES = [
    ("tour", "", "fixed", 1),
    *(
        (entry.command, entry.name, name, threads)
        for entry in ALGORITHMS
        for name, rule in RULES.items()
        if rule is None or type(rule).__name__ in entry.rules
        for threads in (1, 2)[: 1 + ("threads" in entry.options)]
    ),
]


def name_of(case):
    return "-".join(map(str, case))


def within_steps(search, *arguments, **options):
    """Return a search's result, where its steps serve as a limit that it need not reach."""
    try:
        return search(*arguments, **options)
    except ttpkit.ReplayError as error:
        return error.result


def run(case, instance=INSTANCE, progress=lambda moment: None, **options):
    """Return the hash of all that a search would write, and its steps."""
    (command, algorithm, rule, threads), seen = case, []
    if (command, algorithm) == ("solve", "exact") and instance.n_cities > MOST_CITIES:
        instance = PROVABLE
    given = {"tour": (), "pack": (np.arange(instance.n_cities), algorithm)}.get(
        command, (algorithm,)
    )
    options |= {"rule": RULES[rule]} if RULES[rule] else {}
    options |= {"threads": threads} if threads > 1 else {}

    def watch(moment):
        seen.append(moment)
        progress(moment)

    try:
        found = within_steps(getattr(ttpkit, command), instance, *given, progress=watch, **options)
    except ttpkit.Interrupted as stop:
        found = stop.result
    if command == "tour":
        arrays = [found]
    elif command == "front":
        arrays = [found.points, *(array for one in found for array in (one.tour, one.picked))]
    else:
        numbers = np.array([found.objective, found.bound], float)
        arrays = [numbers, found.solution.tour, found.solution.picked]
    assert command == "tour" or found.steps == seen[-1].steps
    return hashlib.sha256(b"".join(a.tobytes() for a in arrays)).hexdigest(), seen[-1].steps


if __name__ == "__main__":  # Replay the lines of standard input.
    for line in sys.stdin:
        index, seconds, steps = line.split()
        print(*run(CASES[int(index)], seconds=float(seconds), steps=int(steps)), flush=True)
