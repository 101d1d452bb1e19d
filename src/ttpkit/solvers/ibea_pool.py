"""The IBEA's population: its tours, and the exact fronts of those that can matter.

Most children are far worse than the population. Their loss is zero, and they change no other's,
whatever their front is. So a front is computed and kept only once a bound no longer shows that.
Until then its size is 0. This changes no result.
"""

import math

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.compiling.jit import halted, kernel
from ttpkit.control.meter import NEVER, Meter
from ttpkit.errors import TooLargeError
from ttpkit.model.front import Packed
from ttpkit.model.problem import Problem
from ttpkit.packing.front_bound import (
    BINS,
    Screen,
    exact_ceilings,
    find_ceilings,
    is_below,
    make_screen,
    set_limits,
)
from ttpkit.packing.front_dp import HALTED, Lists, fill_front, front_of, make_lists
from ttpkit.packing.route import Route, lay_out, make_route
from ttpkit.pareto.archive import non_dominated
from ttpkit.pareto.surface import (
    Fronts,
    drop_redundant,
    envelop,
    hypervolume_losses,
    make_envelope,
    printed_losses,
    surface_losses,
)
from ttpkit.search.front import FrontSearch

_MOST_POINTS, _MOST_KNAPSACK_POINTS = 20_000_000, 2**17
_QUICK_TO_TRACE = 50_000_000
"""The items times the points of all fronts that can be traced in about a tenth of a second."""


class Pool:
    """The tours of the population and its children, in slots, with their fronts."""

    def __init__(self, search: FrontSearch, size: int, indicator: str, as_printed: bool) -> None:
        self._search, self._by_area, self._as_printed = search, indicator == "lhv", as_printed
        self.tours = np.zeros((size, search.instance.n_cities), np.int32)
        self._route = make_route(search.problem, np.arange(self.tours.shape[1], dtype=np.int32))
        empty = np.empty((size, 0))
        self.fronts = Fronts(empty, empty, np.zeros(size, np.int64), np.zeros(size, np.bool_))
        self._traced: dict[tuple[bytes, int], Packed] = {}
        self._born, self._births = np.zeros(size, np.int64), 1
        self._ceilings = np.full((size, BINS), np.inf)
        self._screen = make_screen(search.problem, np.zeros(1), np.zeros(1))
        self._screening = False
        self._widen(256)

    def _widen(self, points: int) -> None:
        if points * len(self.tours) > _MOST_POINTS:
            raise TooLargeError("the exact fronts of this instance are too large for ibea")
        more = ((0, 0), (0, points - self.fronts.weight.shape[1]))
        weight, reward = (np.pad(values, more) for values in self.fronts[:2])
        self.fronts = self.fronts._replace(weight=weight, reward=reward)
        self._lists, self._envelope = make_lists(points, 0), make_envelope(self.fronts)
        self._last, self._news = (b"", (0, 0)), np.ones(1, np.bool_)
        self._shared = np.empty(weight.size + 1, np.int32)

    def start_screening(self) -> None:
        """Bound all later tours first. This needs the front of the knapsack problem alone, so it
        is left out where fronts are large."""
        if self.slow_to_publish:
            return
        problem, lists = self._search.problem, make_lists(_MOST_KNAPSACK_POINTS, 0)
        size = fill_front(problem._replace(rent=0.0), self._route, lists, self._search.budget.meter)
        if size > 0:
            self._screen = make_screen(problem, lists.weight[0, :size], lists.value[0, :size])
            self._screening = True

    def admit(self, slots: Ints) -> bool:
        """Take in the tours in these slots; return False if halted first."""
        self._born[slots] = np.arange(self._births, self._births + len(slots))
        self._births += len(slots)
        try:
            return self._take(slots, self._search.budget.meter)
        except TooLargeError:
            self.publish()
            raise

    def _take(self, slots: Ints, meter: Meter) -> bool:
        problem, state = self._search.problem, (self.tours, self._ceilings, self._route)
        while shortage := _take(
            problem, slots, *state, self._screen, self._lists, self.fronts, self._news, meter
        ):
            if shortage == HALTED:
                return False
            self._widen(2 * self.fronts.weight.shape[1])
        return True

    def _merged(self) -> tuple[int, int]:
        """Return the envelope's row and size. It is kept for as long as its fronts stay."""
        members = (self._born * (self.fronts.alive & (self.fronts.size > 0))).tobytes()
        if members != self._last[0]:
            self._last = members, envelop(self.fronts, self._envelope)
            self._news[0] = False
        return self._last[1]

    def _settle(self, second_best: bool, meter: Meter) -> tuple[int, int] | None:
        """Compute each front that could reach the best reward at some weight, or the second best.
        Return the row and the size of the envelope, or None if halted first."""
        row, size = self._merged()
        if not self._screening:
            return row, size
        levels = (self._envelope.second if second_best else self._envelope.best)[row, :size]
        set_limits(self._screen, self._envelope.weight[row, :size], levels)
        if not _any_doubtful(self.fronts, self._screen, self._ceilings):
            return row, size
        if not self._take(np.flatnonzero(self.fronts.alive), meter):
            return None
        return self._merged()

    def losses(self) -> Floats:
        """Return each slot's indicator value. Only a loss of area depends on the second best."""
        loss, capacity = np.empty(len(self.tours)), self._search.instance.capacity
        merged = self._settle(self._by_area and not self._as_printed, NEVER)
        assert merged
        if self._as_printed:
            printed_losses(self.fronts, self._envelope, *merged, capacity, self._by_area, loss)
        elif self._by_area:
            hypervolume_losses(self._envelope, *merged, capacity, loss)
        else:
            surface_losses(self._envelope, *merged, loss)
        return loss

    def cull(self, count: int, oldest_first: bool) -> None:
        """Remove the tour with the least loss, `count` times, with losses taken anew each time. Of
        equals, the oldest goes, or else a random one."""

        def order() -> Ints:
            members = np.flatnonzero(self.fronts.alive)
            if oldest_first:
                return members[np.argsort(self._born[members], kind="stable")]
            return self._search.rng.permutation(members)

        if not self._as_printed:
            floor = 0.0 if self._by_area else -math.inf
            # Copies of members leave the best rewards as they were, and only those matter here.
            merged = self._merged() if self._news[0] else self._last[1]
            count -= drop_redundant(
                self.fronts, self._envelope, *merged, floor, order(), count, self._shared
            )
        for _ in range(count):
            members = order()
            self.fronts.alive[members[self.losses()[members].argmin()]] = False

    @property
    def slow_to_publish(self) -> bool:
        """Whether publishing cannot wait for the stop, and so must follow every change."""
        points = int(self.fronts.size[self.fronts.alive].sum())
        return points * self._search.instance.n_items > _QUICK_TO_TRACE

    def _surface(self) -> tuple[Ints, Ints, Floats]:
        """Return the points that no other dominates, with the slot and the index of each."""
        fronts = self.fronts
        slot, index = np.nonzero(
            fronts.alive[:, None] & (np.arange(fronts.weight.shape[1]) < fronts.size[:, None])
        )
        points = np.column_stack((fronts.weight[slot, index], fronts.reward[slot, index]))
        surface = non_dominated(points)
        return slot[surface], index[surface], points[surface]

    def publish(self) -> None:
        """Make the population's surface the search's front, tracing each new point's packing.
        If that is slow, a stop ends it, and the front stays as it was."""
        meter = self._search.budget.meter if self.slow_to_publish else NEVER
        if not self._settle(False, meter):
            return
        slot, index, points = self._surface()
        solutions, known, self._traced = {}, self._traced, {}
        for k in np.unique(slot):
            tour, traced = self.tours[k].copy(), None
            name = tour.tobytes()
            for point in np.flatnonzero(slot == k).tolist():
                if (packed := known.get(key := (name, int(index[point])))) is None:
                    if not (traced := traced or front_of(self._search.problem, tour, meter)):
                        return
                    packed = Packed.of(tour, traced.packing(index[point]))
                solutions[point] = self._traced[key] = packed
        self._search.archive.add(points, solutions.__getitem__, afresh=True)


@kernel
def _any_doubtful(fronts: Fronts, screen: Screen, ceilings: Floats) -> bool:
    for slot in range(len(fronts.size)):
        if fronts.alive[slot] and fronts.size[slot] == 0 and not is_below(screen, ceilings[slot]):
            return True
    return False


@kernel
def _twin(tours: Ints, fronts: Fronts, slot: int) -> int:
    """Return a slot that has the same tour and its front, or -1."""
    n = tours.shape[1]
    for other in range(len(tours)):
        if fronts.alive[other] and fronts.size[other] > 0:
            k = 0
            while k < n and tours[other, np.uint32(k)] == tours[slot, np.uint32(k)]:
                k += 1
            if k == n:
                return other
    return -1


@kernel
def _take(
    problem: Problem,
    slots: Ints,
    tours: Ints,
    ceilings: Floats,
    route: Route,
    screen: Screen,
    lists: Lists,
    fronts: Fronts,
    news: Bools,
    meter: Meter,
) -> int:
    """Make each slot alive, with its front unless that is below the screen's staircase. Return 0,
    or what the programme was short of. Set `news` for a front that no member had."""
    for slot in slots:
        if fronts.alive[slot] and (fronts.size[slot] > 0 or is_below(screen, ceilings[slot])):
            continue
        if halted(meter):
            return HALTED
        own, twin, size = ceilings[slot], _twin(tours, fronts, slot), 0
        if twin >= 0:
            size = fronts.size[twin]
        else:
            lay_out(problem, tours[slot], route)
            find_ceilings(problem, route, screen, own)
            if not is_below(screen, own):
                size = fill_front(problem, route, lists, meter)
                if size < 0:
                    return size
                exact_ceilings(screen, lists.weight[0, :size], lists.value[0, :size], own)
                size = 0 if is_below(screen, own) else size
                news[0] |= size > 0
        weight = fronts.weight[twin] if twin >= 0 else lists.weight[0]
        reward = fronts.reward[twin] if twin >= 0 else lists.value[0]
        for k in range(size):
            fronts.weight[slot, k], fronts.reward[slot, k] = weight[k], reward[k]
        fronts.size[slot], fronts.alive[slot] = size, True
    return 0
