"""A worker, with the tables that all of them read and one solution under search."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Bools, Ints
from ttpkit.control.budget import STEPS, Budget, Meter
from ttpkit.model.problem import Plane, Problem, items_by_city, make_route
from ttpkit.packing.threshold import Priced, refine, threshold_packing
from ttpkit.tandem import constants as c
from ttpkit.tandem.annealing import anneal, make_draws
from ttpkit.tandem.base import Supply, make_base, make_supply, repack, sum_up
from ttpkit.tandem.chain import make_chain, read_order
from ttpkit.tandem.edge_assembly import assemble, make_assembly
from ttpkit.tandem.local_search import improve, kick
from ttpkit.tandem.moves import Workspace
from ttpkit.tandem.pieces import make_pieces, take_tour
from ttpkit.tandem.regions import Order, Regions
from ttpkit.tours.delaunay import quick_neighbours
from ttpkit.tours.moves import make_queue, queue_all
from ttpkit.tours.neighbours import Neighbours, neighbours

_NONE = np.arange(0)


class ProblemData(NamedTuple):
    """A problem with its tables. If it is `lumpy`, single items matter, and tours are scored with
    whole ones. Each of the `heavy_items` and `heavy_cities` can be much of the load. Every leg is
    longer by the `near.price` of both its ends, which is zero unless they are cells."""

    problem: Problem
    near: Neighbours
    supply: Supply
    lumpy: bool = False
    heavy_items: Ints = _NONE
    heavy_cities: Ints = _NONE

    @property
    def n_cities(self) -> int:
        """The number of cities."""
        return len(self.near.price)


def candidate_edges(plane: Plane, budget: Budget) -> Neighbours:
    """On few cities, compiling the quick version would take longer than it ever saves."""
    if len(plane.xy) < c.MANY_CITIES:
        return neighbours(plane, c.NEAREST, budget)
    budget.before_set_up(len(plane.xy))
    budget.plan.spend(c.PER_TRIANGULATED_CITY * len(plane.xy))
    return quick_neighbours(plane, c.NEAREST)


def problem_data(problem: Problem, near: Neighbours) -> ProblemData:
    """Tabulate a problem's items."""
    n, weight = len(problem.plane.xy), problem.weight * (problem.weight <= problem.capacity)
    much = c.HEAVY_ITEM * min(problem.capacity, weight.sum())
    items = np.flatnonzero(weight > much)
    cities = np.flatnonzero(np.bincount(problem.city, weight, n)[1:] > much) + 1
    lumpy = len(items) > 0 or n <= c.FEW_CITIES
    return ProblemData(problem, near, make_supply(problem), lumpy, items, cities)


def with_heavy_items(data: ProblemData, taken: Ints) -> Problem:
    """Return the problem with profits at which these heavy items are picked, and no others."""
    problem, profit = data.problem, data.problem.profit.copy()
    reach = 2 * data.n_cities * (np.ptp(problem.plane.xy, axis=0).sum() + problem.plane.unit)
    dearest = problem.rent * problem.slowdown * reach / problem.min_speed**2
    profit[data.heavy_items] = 0.0
    profit[taken] = problem.profit.sum() + dearest * problem.weight[taken]
    items = items_by_city(profit, problem.weight, problem.city)
    return problem._replace(profit=profit, items=items)


class Member(NamedTuple):
    """A tour and its `score`: the objective with `packing`, or if it has none, with items that
    may be split. `price` is the first price of weight, from which re-packing starts."""

    score: float
    tour: Ints
    price: float
    packing: Priced | None = None


def better(first: Member, second: Member) -> Member:
    """Return the one of higher score; the first on a tie."""
    return second if second.score > first.score else first


class Worker:
    """Searches one tour at a time. What it does after `load` depends on nothing that came before,
    so any worker can take any job."""

    def __init__(self, data: ProblemData, rng: np.random.Generator, meter: Meter) -> None:
        n = data.n_cities
        self.data, self.rng, self.meter = data, rng, meter
        base = make_base(data.problem, data.supply, data.near.price)
        self._work_on(Workspace(base, make_pieces(n), data.near, make_queue(n)))
        self._assembly = make_assembly(n)
        self._cuts = np.zeros(4, np.int64)
        self._held: Bools | None = None
        self.score = 0.0

    def _work_on(self, work: Workspace) -> None:
        self.work, self._state, self._totals = work, work.base.state, work.base.sums[-1]
        self._cities, self._times = work.base.stops["city"], work.base.sums["time"]

    @property
    def tour(self) -> Ints:
        """A copy of the tour as it stands."""
        return self._cities.astype(np.int32)

    @property
    def leg_cost(self) -> float:
        """The rent of a mean leg, which is the unit of temperatures and tolerances."""
        return float(self._state["leg_cost"])

    @property
    def bound(self) -> float:
        """A Lagrangian bound on any packing of the tour, unless one is held."""
        room = self._state["capacity"] - self._totals["load"]
        return self._objective + float(self._state["multiplier"] * room)

    @property
    def _objective(self) -> float:
        return float(self._totals["profit"] - self._state["rent"] * self._totals["time"])

    def charge(self, seconds: float) -> None:
        """Count nominal seconds of work that no kernel counts."""
        self._state["seconds"] += seconds

    def take_seconds(self) -> float:
        """Return the nominal seconds of the work since the last call."""
        seconds, self._state["seconds"] = float(self._state["seconds"]), 0.0
        return seconds

    def load(self, tour: Ints, price: float = 0.0) -> None:
        """Take up a tour from city 0, and pack it."""
        self._state["rent"], self._state["first_price"] = self.data.problem.rent, price
        self._state["held"], self._held = False, None
        take_tour(self.work.base, self.work.pieces, tour)
        self.charge(c.PER_LOADED_STOP * len(tour))
        self._repack()

    def taken_up(self, tour: Ints, price: float = 0.0) -> Member:
        """Load a tour, and return it as a member."""
        self.load(tour, price)
        return self.member()

    def reorder(self, tour: Ints) -> None:
        """Change to another tour, with the packing that is held, if any."""
        held = self._held
        self.load(tour, float(self._state["first_price"]))
        if held is not None:
            self.hold(held)

    def within(self, regions: Regions, k: int, search: Callable[["Worker"], None]) -> Order:
        """Search a region of some worker's tour, and return its new order."""
        whole, region = self.work, regions.workspace(k)
        self._work_on(region)
        try:
            search(self)
        finally:
            self._work_on(whole)
        self.charge(region.base.state["seconds"])
        self.charge(c.PER_REGION + c.PER_REGION_CITY * len(region.base.stops))
        return regions.order_of(k, region)

    def _repack(self) -> None:
        self.charge(c.PER_CALL)
        if self._held is None and not self._totals["gaps"]:
            self.score = repack(self.work.base)

    def hold(self, picked: Bools) -> None:
        """Fix a feasible packing, so that moves are judged with exactly these items."""
        problem, stops, n = self.data.problem, self.work.base.stops, len(self._cities)
        for field, values in (("weight", problem.weight), ("profit", problem.profit)):
            stops[field] = np.bincount(problem.city[picked], values[picked], n)[self._cities]
        stops["adds_below"], stops["drops_above"] = -np.inf, np.inf
        self._state["held"], self._held = True, picked
        sum_up(self.work.base, 0)
        self.charge(2 * c.PER_CALL)

    def hold_if_misled(self, member: Member) -> None:
        """Given the tour in hand as a member, hold its packing if that is far from the relaxed
        one, as when a heavy item is taken whole."""
        packing, heavy = member.packing, self.data.heavy_items
        if packing and len(heavy) and packing.bound - member.score > c.MISLED * self.leg_cost:
            self.hold(packing.picked)
        elif self._held is not None:
            self.load(member.tour, member.price)

    def descend(self, cities: Ints | None = None) -> None:
        """Make moves from these cities, or from all, and from those they touch, while any gains."""
        queue_all(self.work.queue, self._cities if cities is None else cities)
        improve(self.work, 0.0, True, self.meter)
        self._repack()

    def kick(self, seconds: float, hot: float = 0.0, cold: float = 0.0) -> None:
        """Search for some nominal seconds while the temperature falls. Kicks are aimed at legs
        in proportion to their rent."""
        times = self._times[1:]
        if self._totals["gaps"]:
            times = np.cumsum(np.diff(self._times) * (self.work.base.stops["gap"] == 0))
        draws = self.rng.random(math.ceil(2 * seconds / c.PER_KICK) + 1)
        at = np.searchsorted(times, draws * times[-1]) + (self.rng.random(len(draws)) < 0.5)
        centres = self._cities[at % len(times)]
        schedule = seconds, float(hot), float(cold)
        kick(self.work, centres, self._cuts, schedule, self.rng, self.meter)
        self._repack()

    def anneal(self, seconds: float, hot: float, cold: float) -> None:
        """Anneal for some nominal seconds at the present prices, while the temperature falls."""
        base, order = self.work.base, np.empty(len(self._cities), np.int64)
        chain, schedule = make_chain(base, self.work.near), (seconds, float(hot), float(cold))
        anneal(chain, base, make_draws(self.rng), schedule, self.meter)
        read_order(chain, order)
        take_tour(base, self.work.pieces, self.tour[order])
        self.charge(c.PER_CALL + c.PER_CHAINED_CITY * len(order))
        self._repack()

    def assemble(self, other: Ints) -> None:
        """Take from another tour each set of edges that gains."""
        assemble(self.work, self._assembly, other, self.rng, self.meter)
        self.charge(c.PER_LOADED_STOP * len(other))
        self._repack()

    def merged(self, members: list[Member]) -> Member:
        """Return the first member, with all that it gains from the others."""
        self.load(members[0].tour, members[0].price)
        for other in members[1:]:
            self.assemble(other.tour)
        return self.member()

    def member(self, rival: float = -math.inf) -> Member:
        """Return the solution as it stands. Where single items matter, pack it with whole ones,
        unless it cannot beat a `rival` score."""
        if self._held is not None and not self.data.lumpy:  # It is scored with split items.
            self.load(self.tour, float(self._state["first_price"]))
        tour, price = self.tour, float(self._state["first_price"])
        if not self.data.lumpy or (self._held is None and self.bound <= rival):
            return Member(self.score, tour, price)
        width = int(np.clip(c.MEMBER_STATES // len(tour) ** 2, *c.WIDTHS[:2]))
        packing, heavy = self.packed(tour, width), self.data.heavy_items
        if self._held is not None:
            options = [(packing.picked, packing.value), (self._held, self._objective)]
            if len(self._held) > width and (self._held[heavy] != packing.picked[heavy]).any():
                options.append(self.packed_around(heavy[self._held[heavy]]))
            picked, value = max(options, key=lambda option: option[1])
            packing = packing._replace(picked=picked, value=value)
        return Member(packing.value, tour, price, packing)

    def packed(self, tour: Ints, width: int, known: Priced | None = None) -> Priced:
        """Pack a tour with whole items, by a dynamic programme of some width, and at least as
        well as is `known`."""
        return self._packed(self.data.problem, tour, width, known)

    def packed_around(self, heavy: Ints) -> tuple[Bools, float]:
        """Pack the tour in hand with just these of the heavy items, and return the objective too.
        Left to itself, a narrow programme may fill the room that one of them needs."""
        problem = with_heavy_items(self.data, heavy)
        best = self._packed(problem, self.tour, c.WIDTHS[0], None)
        self.charge(packing_seconds(problem))
        extra = problem.profit - self.data.problem.profit
        return best.picked, best.value - extra[best.picked].sum()

    def _packed(self, problem: Problem, tour: Ints, width: int, known: Priced | None) -> Priced:
        route = make_route(problem, tour)
        best = known or threshold_packing(problem, route, 1e-6)
        before = self.meter.item(STEPS)
        best = refine(problem, route, best, width, self.meter)
        self.charge(
            packing_seconds(problem) + (self.meter.item(STEPS) - before) * c.PER_PROGRAMME_STEP
        )
        return best


def packing_seconds(problem: Problem) -> float:
    """Return the time of laying out a tour and packing it by the threshold rule."""
    cities, items = len(problem.plane.xy), len(problem.profit)
    return c.PER_PACKING + c.PER_PACKED_CITY * cities + c.PER_PACKED_ITEM * items
