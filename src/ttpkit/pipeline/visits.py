"""The search for better solutions of one base. A *visit* to an instance packs the tours of the
others, and runs tandem from the best.

An instance's *promise* is the percentage that it has lately gained, plus that by which it is behind
the published value. It decides which instance is visited, and nothing else.
"""

import math
from collections.abc import Mapping, Sequence
from operator import attrgetter
from time import monotonic

import numpy as np

from ttpkit.api.pack import pack
from ttpkit.api.solve import solve
from ttpkit.arrays import Floats
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.names import Name, names_of, parse_name
from ttpkit.catalogue.solutions import Stored, load
from ttpkit.pipeline.adding import add_solutions, instance_named

SOURCE = "tandem"
_LENGTHS = 2.0 ** np.arange(7)
"""Of visits, in units of the shortest. Each length gets the same time in all."""
_SCREENING = 0.3
"""The most time for packing the others' tours, as a share of a visit's length."""
_FRESH = 0.5
"""The chance that the longest visit has no start. It falls to 0 for the shortest."""
_BORROWED = 0.3
"""The chance that a start is another instance's tour, even if the instance's own is better."""
_EVEN = 0.3
"""The share of the time that is given out regardless of promise."""
_MOST_PROMISE, _SAVING_SECONDS = 2.0, 60.0
_value = attrgetter("value")


def shortest_visit(name: Name) -> float:
    """Return the seconds in which tandem can begin to improve a start."""
    return 0.15 + name.n_cities / 45_000


def shares(even: Sequence[float], promises: Sequence[float]) -> Floats:
    """Divide the time partly in some `even` proportions, and mostly by promise."""
    earned = np.array(promises) / (sum(promises) or 1)
    return (mixed := _EVEN * np.array(even) / sum(even) + (1 - _EVEN) * earned) / mixed.sum()


def _unlikeness(one: Name, other: Name) -> int:
    """A tour is fitted to the items. The ten capacities have the same ones, and an instance with
    more items of a kind has all those of one with fewer."""
    items = 6 * (one.kind != other.kind) + 4 * (one.per_city != other.per_city)
    return items + abs(one.category - other.category)


def _promises(best: Mapping[str, Stored], gains: Mapping[str, float]) -> dict[str, float]:
    """Those that are proved optimal are left out."""
    promises = {}
    for name, (value, *_) in best.items():
        known = look_up(name)
        if known.upper_bound is None or Printed(value).against(Printed(known.upper_bound)) < 0:
            behind = _gain(value, known.published) * (known.against_published(value) < 0)
            promises[name] = min(gains.get(name, 0) + behind, _MOST_PROMISE)
    return promises


def _gain(old: float, new: float) -> float:
    return 100 * (new - old) / max(abs(new), abs(old), 1)


def _visit(
    name: Name, best: Mapping[str, Stored], tried: set, left: float, rng: np.random.Generator
) -> Stored:
    """Return the best that one visit finds. `tried` has the tours that the instance has packed."""
    drawn = rng.choice(_LENGTHS, p=1 / _LENGTHS / sum(1 / _LENGTHS))
    length = max(1.0, min(drawn, left / shortest_visit(name)))
    instance, seconds = instance_named(name), length * shortest_visit(name)
    until, packed = monotonic() + _SCREENING * seconds, list[Stored]()
    own = [best[str(name)]] if str(name) in best else []
    tried.update(hash(one.solution.tour.tobytes()) for one in own)
    for other in sorted(best, key=lambda other: _unlikeness(name, parse_name(other))):
        tour = best[other].solution.tour
        if (key := hash(tour.tobytes())) not in tried and (not packed or monotonic() < until):
            tried.add(key)
            result = pack(instance, tour)
            packed.append(Stored(result.objective, SOURCE, result.solution))
    starts = packed if packed and rng.random() < _BORROWED else own + packed
    if left > 0 or not starts:
        is_fresh = rng.random() < _FRESH * math.log(length, _LENGTHS[-1])
        start = None if is_fresh or not starts else max(starts, key=_value).solution
        result = solve(instance, seconds=seconds, start=start, seed=int(rng.integers(2**63)))
        packed.append(Stored(result.objective, SOURCE, result.solution))
    return max(own + packed, key=_value)


def improve(
    base: str, seconds: float, seed: int, earlier: Mapping[str, float] | None = None
) -> dict[str, float]:
    """Visit a base's instances for some seconds, and until each has a solution. Save as it goes,
    and return the promises. Those of an `earlier` pass count until an instance is visited."""
    end, rng, names = monotonic() + seconds, np.random.default_rng(seed), names_of(base)
    best, saved_at = load(base), monotonic()
    saved, tried = dict(best), {name: set[int]() for name in names}
    gains, recent = dict.fromkeys(map(str, names), 0.0), dict(earlier or {})

    def save() -> None:
        new = [(name, one.solution) for name, one in best.items() if one is not saved.get(name)]
        print(f"{base}: saved {len(add_solutions(new, SOURCE))} better solutions", flush=True)
        saved.update(best)

    try:
        while True:
            if missing := [name for name in names if str(name) not in best]:
                name = missing[0]
            elif monotonic() < end and (promises := _promises(best, recent)):
                chances = shares([1] * len(promises), list(promises.values()))
                name = parse_name(str(rng.choice(list(promises), p=chances)))
            else:
                return _promises(best, gains)
            left, old = (end - monotonic()) / (1 + len(missing)), best.get(text := str(name))
            best[text] = _visit(name, best, tried[name], left, rng)
            gain = _gain(old.value, best[text].value) if old else _MOST_PROMISE
            gains[text], recent[text] = gains[text] + gain, (recent.get(text, 0) + gain) / 2
            if monotonic() > saved_at + _SAVING_SECONDS + 100 * shortest_visit(name):
                save()
                saved_at = monotonic()
    finally:
        save()
