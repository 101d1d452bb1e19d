"""Which runs to replay: a quick look for `make verify`, and a stratified sample for adoption."""

import math
import os
import random
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from ttpkit.catalogue.names import find_name, find_random_name
from ttpkit.pipeline.schedule import size
from ttpkit.runs.plan import instance_name
from ttpkit.runs.record import Record
from ttpkit.verify.inputs import needs_the_web
from ttpkit.verify.kept import Kept

_SET_UP = 0.3
"""The seconds allowed for making a run's instance."""
_SHORT = 15.0
"""The longest run that a quick look takes."""
_FEW_VALUES = 8
"""A parameter with more numbers than this has two strata: its lower and its upper half."""
_LEAST_SECONDS = 10.0
"""A stratified sample that is quicker than this is filled up at random."""


def cost(kept: Kept) -> float:
    """Return the seconds that a replay should take."""
    return (kept.record.took or 0.0) + _SET_UP


def quick_look(runs: list[Kept], seconds: float, rng: random.Random) -> list[Kept]:
    """Draw short runs that need no web, of each algorithm in turn, until they take so long. Each
    outdated algorithm gets one in any case, from among its quickest."""
    local = [one for one in runs if cost(one) <= _SHORT and not needs_the_web(one.record)]
    rng.shuffle(local)
    longest = max(seconds, min(map(cost, local), default=0))
    short = [one for one in local if cost(one) <= longest]
    drawn: Counter[str] = Counter()
    turns = []
    for one in short:
        drawn[one.record.algorithm] += 1
        turns.append(drawn[one.record.algorithm])
    chosen: list[Kept] = []
    for k in sorted(range(len(short)), key=turns.__getitem__):
        seconds -= cost(short[k])
        if chosen and seconds < -cost(short[k]) / 2:
            break
        chosen.append(short[k])
    outdated = {one.code for one in local if not one.current}
    for code in sorted(outdated - {one.code for one in chosen}):
        chosen.append(_a_quick_one([one for one in local if one.code == code], rng))
    return chosen


def _a_quick_one(runs: list[Kept], rng: random.Random) -> Kept:
    limit = 1.25 * min(map(cost, runs)) + 1
    return rng.choice([one for one in runs if cost(one) <= limit])


def _size(run: Record) -> dict[str, int]:
    name = instance_name(run.instance)
    if os.path.isfile(name):
        return {"entries": size(name)}
    parts = find_name(name) or find_random_name(name)
    return {"cities": parts.n_cities, "entries": size(name)} if parts else {}


def _strata(runs: list[Kept]) -> Iterator[tuple[Any, Kept]]:
    """Yield each run with each stratum that it belongs to."""
    sizes = {
        run.instance: _size(run) for run in {k.record.instance: k.record for k in runs}.values()
    }
    largest: Counter[str] = Counter()
    for own in sizes.values():
        largest |= Counter(own)
    numbers = defaultdict(set)
    for name, value in (pair for one in runs for pair in one.record.parameters.items()):
        if isinstance(value, int | float):
            numbers[name].add(value)
    middle = {
        name: statistics.median(all) for name, all in numbers.items() if len(all) > _FEW_VALUES
    }
    longest = max(map(cost, runs))
    for one in runs:
        run = one.record
        strata: list[Any] = [
            ("rule", repr({**run.rule, "scenarios": "scenarios" in run.rule})),
            ("parameters", bool(run.start), *sorted(run.parameters)),
            ("limit", run.seconds is None, run.iterations is None, run.status),
            ("kind", getattr(find_name(instance_name(run.instance)), "kind", None)),
            ("long", cost(one) >= longest / 2),
        ]
        for name, value in run.parameters.items():
            halved = name in middle and isinstance(value, int | float)
            strata.append(("parameter", name, value > middle[name] if halved else repr(value)))
        for name, count in sizes[run.instance].items():
            strata.append((name, "most" if count == largest[name] else int(math.log10(count + 1))))
        yield from ((stratum, one) for stratum in strata)


def stratified(runs: list[Kept], rng: random.Random) -> list[Kept]:
    """Draw from one algorithm's runs, the quickest first, so that each stratum has a run.

    There is a stratum for each rule, value of a parameter, kind of limit, status and kind of items;
    for each power of ten of the size, and the largest; and for the runs that took at least half as
    long as the longest. The dearest stratum is drawn first, as its run also serves others.
    """
    members: dict[Any, list[Kept]] = defaultdict(list)
    for stratum, one in _strata(runs):
        members[stratum].append(one)
    chosen: dict[str, Kept] = {}
    for own in sorted(members.values(), key=lambda own: -min(map(cost, own))):
        if not any(one.record.key in chosen for one in own):
            one = _a_quick_one(own, rng)
            chosen[one.record.key] = one
    left = _LEAST_SECONDS - sum(map(cost, chosen.values()))
    for one in rng.sample(runs, len(runs)):
        if one.record.key not in chosen and cost(one) <= left:
            chosen[one.record.key], left = one, left - cost(one)
    return sorted(chosen.values(), key=cost)
