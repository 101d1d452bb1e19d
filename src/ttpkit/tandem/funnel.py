"""The search itself: a shrinking population, handed from coarse levels to finer ones."""

import math
from collections.abc import Callable

import numpy as np

from ttpkit.arrays import Ints
from ttpkit.tandem.breeding import bred, fresh
from ttpkit.tandem.effort import Effort
from ttpkit.tandem.levels import Coarsener, Level, refined
from ttpkit.tandem.rates import PER_FRESH_CITY, packing_seconds
from ttpkit.tandem.recipe import TANDEM, Recipe
from ttpkit.tandem.walker import Found, Walker, better

Deliver = Callable[[Found], None]

_COARSE_SHARE = 0.35
_KICKS_PER_CITY = 2.5
"""A level has as many members as its share of the effort can give this many kicks a city."""
_BREEDING_SHARE = 0.75
_HEAT = 0.15
_CITIES_PER_THREAD = 500


class Funnel:
    """Searches one level's problem, and hands each record to `deliver`."""

    def __init__(
        self,
        finest: Level,
        effort: Effort,
        rng: np.random.Generator,
        deliver: Deliver,
        recipe: Recipe = TANDEM,
    ) -> None:
        self._finest, self._effort, self._rng, self._deliver = finest, effort, rng, deliver
        self._recipe, self._record = recipe, -math.inf

    def run(self, until: float, given: Found | None = None) -> Found:
        """Search until the effort's progress reaches `until`, and return the best solution.
        If the search is stopped before it has reached the finest level, raise `Stopped`."""
        effort, finest = self._effort, self._finest
        n, share = len(finest.dwell), max(until - effort.progress, 1e-9)
        smallest = int(min(np.clip(share * effort.kicks / 5000, 40, 150), n / 3.5))
        size = self._members(finest, share * (1 - _COARSE_SHARE))
        discounts = (
            self._recipe.discounts[:size] if smallest >= 15 and share * effort.kicks > n / 3 else ()
        )
        # Fresh tours join in where there is room: on few cities, coarse copies can mislead.
        tours = self._fresh(finest, size // 3 if discounts else size)
        if discounts:
            coarsener, each = (
                Coarsener(finest, effort.budget),
                math.ceil((size - len(tours)) / len(discounts)),
            )
            part = share * _COARSE_SHARE / len(discounts) / (2 if size >= 40 else 1)
            for discount in discounts:
                effort.main.seconds += 2 * packing_seconds(finest.problem)  # To make the levels.
                effort.budget.check()
                tours += self._chain(coarsener.levels(smallest, discount, self._rng), part, each)
        effort.budget.check()
        walkers = self._walkers(finest)
        pool = self._settle(walkers, tours)
        if given:
            pool += [given, *self._settle(walkers, [given.tour])]
        return self._evolve(walkers, pool, 1, until)[0]

    def again(self, best: Found, until: float) -> Found:
        """Anneal once more, with time that the plan has left over."""
        return self._anneal(self._walkers(self._finest), best, until)

    def _fresh(self, level: Level, count: int) -> list[Ints]:
        budget, tours = self._effort.budget, list[Ints]()
        while len(tours) < count and not (tours and budget.spent):
            tours.append(fresh(level, self._rng))
            budget.plan.spend(PER_FRESH_CITY * len(level.dwell))
        return tours

    def _members(self, level: Level, share: float) -> int:
        affordable = share * self._effort.kicks / (_KICKS_PER_CITY * len(level.dwell))
        return int(np.clip(affordable, 1, self._recipe.most_members))

    def _walkers(self, level: Level) -> list[Walker]:
        own = zip(self._rng.spawn(self._effort.threads), self._effort.lanes, strict=True)
        return [Walker(level, rng, lane, self._recipe) for rng, lane in own]

    def _chain(self, levels: list[Level], share: float, wanted: int) -> list[Ints]:
        """Search from the coarsest level down, and return tours for the finest."""
        began, depths = self._effort.progress, len(levels) - 1
        sizes = [
            wanted,
            *(max(self._members(level, share / max(depths, 1)), wanted) for level in levels[1:]),
        ]
        tours = self._fresh(levels[-1], sizes[-1])
        for depth in range(depths, 0, -1):
            self._effort.budget.check()
            walkers, end = self._walkers(levels[depth]), began + share * (1 - (depth - 1) / depths)
            pool = self._evolve(walkers, self._settle(walkers, tours), sizes[depth - 1], end)
            tours = [refined(found.tour, levels[depth], levels[depth - 1]) for found in pool]
        return tours

    def _note(self, walker: Walker, found: Found) -> Found:
        if walker.level is self._finest and found.value > self._record and self._effort.whole:
            self._record = found.value
            self._deliver(found)
        return found

    def _settle(self, walkers: list[Walker], tours: list[Ints]) -> list[Found]:
        """Bring each tour to a local optimum."""

        def settle(walker: Walker, tour: Ints) -> Found:
            walker.start(tour)
            walker.descend()
            return walker.repack()

        pool: list[Found] = []
        while len(pool) < len(tours) and not (pool and self._effort.budget.spent):
            pool += [
                self._note(walkers[0], f)
                for f in self._effort.map(settle, walkers, tours[len(pool) :])
            ]
        self._effort.charge(len(tours) * len(tours[0]) / 10)
        return pool

    def _evolve(
        self, walkers: list[Walker], pool: list[Found], last: int, end: float
    ) -> list[Found]:
        """Breed while the population shrinks to `last` members; then anneal, if one is left."""
        effort, rng = self._effort, self._rng
        began, first = effort.progress, len(pool)
        breeding_ends = (
            end if last > 1 else began + (end - began) * _BREEDING_SHARE * (1 - 1 / first)
        )
        kicks = int(np.clip(len(pool[0].tour) / 5, 20, 1000))
        while (now := effort.progress) < breeding_ends:
            size = first * (min(last, first) / first) ** (
                ((now - began) / (breeding_ends - began)) ** 2
            )
            pool = _distinct(pool)[: math.ceil(size)]
            pairs = rng.integers(len(pool), size=(2, len(walkers)))
            parents, mates = ([pool[k] for k in row] for row in pairs)
            children = effort.map(bred, walkers, parents, mates, [kicks] * len(walkers))
            for k, mate, child in zip(*pairs, children, strict=True):
                if all(abs(child.value - found.value) > 1e-10 * abs(child.value) for found in pool):
                    # A child competes with the parent that it is more like, to keep routes diverse.
                    rival = min((k, mate), key=lambda i: _apart(pool[i].tour, child.tour))
                    if len(pool) < size:
                        pool.append(self._note(walkers[0], child))
                    else:
                        pool[rival] = better(pool[rival], self._note(walkers[0], child))
            effort.charge(kicks * len(walkers))
        pool = _distinct(pool)[:last]
        return pool if last > 1 else [self._anneal(walkers, pool[0], end)]

    def _anneal(self, walkers: list[Walker], best: Found, end: float) -> Found:
        """Kick one tour as the heat falls to nothing. Several threads each take a stretch."""
        effort, n = self._effort, len(best.tour)
        began, current = effort.progress, walkers[0].start(best.tour, best.picked)
        walkers = walkers[: max(1, n // _CITIES_PER_THREAD)]
        while (now := effort.progress) < end:
            heat = _HEAT * (end - now) / (end - began)
            left = (end - now) * effort.kicks / effort.threads
            kicks = int(np.clip(min(n / 4, left / 4), 20, 3000))
            if len(walkers) > 1:
                current = self._kick_in_stretches(walkers, current, kicks, heat)
                effort.charge(kicks * len(walkers))
                kicks = kicks // 4 + 1  # Only one thread can make the moves between stretches.
            walkers[0].kick(kicks, heat)
            effort.charge(kicks)
            current = self._note(walkers[0], walkers[0].repack())
            best = better(best, current)
        return best

    def _kick_in_stretches(
        self, walkers: list[Walker], current: Found, kicks: int, heat: float
    ) -> Found:
        tour, count = current.tour.copy(), len(walkers)
        inner = (np.arange(1, count) + self._rng.uniform(-0.4, 0.4)) / count * len(tour)
        ends = [0, *inner.astype(int).tolist(), len(tour)]

        def work(walker: Walker, low: int, high: int) -> None:
            walker.start(current.tour, current.picked)
            walker.kick(kicks, heat, (low + 1, high - 1))
            stretch = walker.tour[low:high]
            if np.array_equal(np.sort(stretch), np.sort(current.tour[low:high])):
                tour[low:high] = stretch

        self._effort.map(work, walkers, ends[:-1], ends[1:])
        return walkers[0].start(tour, current.picked)


def _distinct(pool: list[Found]) -> list[Found]:
    return sorted({found.value: found for found in pool}.values(), key=lambda found: -found.value)


def _apart(first: Ints, second: Ints) -> int:
    return int(np.abs(np.argsort(first) - np.argsort(second)).sum())
