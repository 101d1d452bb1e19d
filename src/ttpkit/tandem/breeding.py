"""The jobs that make a new member of the population from none, one or two others."""

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints
from ttpkit.model.problem import Plane
from ttpkit.model.solution import backwards, from_home
from ttpkit.tandem import constants as c
from ttpkit.tandem.worker import Member, Worker
from ttpkit.tours.construct import greedy_tour
from ttpkit.tours.neighbours import Neighbours


def fresh_tour(plane: Plane, near: Neighbours, rng: np.random.Generator) -> Ints:
    """Return a greedy tour, in either direction."""
    tour = from_home(greedy_tour(plane, near, rng))
    return backwards(tour) if rng.random() < 0.5 else tour


def positions(tour: Ints) -> Ints:
    """Return each city's position."""
    place = np.empty(len(tour), np.int32)
    place[tour] = np.arange(len(tour), dtype=np.int32)
    return place


def order_crossover(tour: Ints, other: Ints, rng: np.random.Generator) -> Ints:
    """Give a tour a stretch of another, at the same time of the trip; often the last stretch,
    where legs cost most."""
    n = len(tour)
    start, stop = np.sort(rng.integers(1, n + 1, 2))
    stop = n if rng.random() < c.AT_THE_END else stop
    taken = np.zeros(n, np.bool_)
    taken[other[start:stop]] = True
    rest = tour[~taken[tour]]
    return np.concatenate((rest[:start], other[start:stop], rest[start:]))


def mutation(xy: Floats, tour: Ints, rng: np.random.Generator) -> Ints:
    """Reverse a long stretch, swap two, or give a whole region another time of the trip."""
    n, kind = len(tour), rng.integers(3)
    first, second, third = np.sort(rng.integers(1, n + 1, 3))
    at_start, at_end = rng.random(2) < c.AT_THE_END
    if kind == 0:
        first, third = 1 if at_start else first, n if at_end else third
        return np.concatenate((tour[:first], tour[first:third][::-1], tour[third:]))
    if kind == 1:
        return np.concatenate((tour[:first], tour[second:third], tour[first:second], tour[third:]))
    x, y = (xy[tour] - xy[rng.integers(n)]).T
    far, size = x * x + y * y, int(c.LARGEST_REGION * n * rng.random() * rng.random())
    region = far <= np.partition(far, size)[size]
    region[0] = False
    rest = tour[~region]
    at = len(rest) if at_end else rng.integers(1, len(rest) + 1)
    return np.concatenate((rest[:at], tour[region][:: 1 if at_start else -1], rest[at:]))


def new_legs(tour: Ints, parents: list[Ints]) -> Bools:
    """Mark the legs that no parent has. The parents are given by their cities' positions."""
    new = np.ones(len(tour), np.bool_)
    for place in parents:
        at = place[tour]
        new[:-1] &= np.abs(at[1:] - at[:-1]) != 1
        new[-1] &= at[-1] not in (1, len(tour) - 1)
    return new


def founded(tour: Ints | None, worker: Worker) -> Member:
    """Bring a tour, or a fresh one, to a local optimum, and anneal it briefly."""
    level, n = worker.level, len(worker.level.dwell)
    if tour is None:
        tour = fresh_tour(level.problem.plane, level.near, worker.rng)
        worker.charge(c.PER_FRESH_CITY * n)
    worker.load(tour)
    worker.descend()
    worker.kick(c.FOUNDING_KICKS * n * c.PER_KICK, c.FOUNDING_TEMPERATURE)
    return worker.member()


def bred(parent: Member, mate: Member, worker: Worker) -> Member:
    """Return a child that has a new route, or the parent's with some of the mate's edges."""
    if worker.rng.random() < c.REROUTED:
        _reroute(worker, parent, mate)
    else:
        _take_up(worker, parent.tour, parent.price, mate)
        worker.assemble(mate.tour)
        worker.kick(_seconds(c.MUTATION_KICKS, parent))
    child = worker.member(min(parent.score, mate.score))
    if child.packing and child.packing.bound - child.score > c.LUMPY_GAP * worker.leg_cost:
        worker.hold(child.packing.picked)
        worker.descend()
        if not np.array_equal(worker.tour, child.tour):
            return worker.member()
    return child


def _seconds(kicks: int, parent: Member) -> float:
    return min(kicks, len(parent.tour) / c.CITIES_PER_KICK) * c.PER_KICK


def _take_up(worker: Worker, tour: Ints, price: float, mate: Member) -> None:
    """Load a tour. With few, heavy items the relaxed packing leads every search to the same
    tours, so often hold a real one instead: the tour's own, the mate's, or that with a flip."""
    worker.load(tour, price)
    if mate.packing and worker.rng.random() < c.HELD:
        problem, kind = worker.level.problem, worker.rng.integers(3)
        picked = (mate.packing if kind else worker.packed(tour, c.WIDTHS[0])).picked.copy()
        if kind == 2:
            room = problem.capacity - problem.weight[picked].sum()
            if len(flippable := np.flatnonzero(picked | (problem.weight <= room))):
                picked[worker.rng.choice(flippable)] ^= True
        worker.hold(picked)


def _reroute(worker: Worker, parent: Member, mate: Member) -> None:
    """Change the parent's route, by crossover or mutation, and search around the new legs."""
    rng, n = worker.rng, len(parent.tour)
    if rng.random() < c.ORDER_CROSSOVERS:
        tour, parents = order_crossover(parent.tour, mate.tour, rng), [parent, mate]
    else:
        tour, parents = mutation(worker.level.problem.plane.xy, parent.tour, rng), [parent]
    places, rival = [positions(one.tour) for one in parents], min(one.score for one in parents)
    new = new_legs(tour, places)
    _take_up(worker, tour, parent.price, mate)
    worker.descend(tour[new | np.roll(new, 1)])
    # Each stage is twice as long as the last, and only for a child that is half as far behind.
    for stage in range(c.REPAIR_STAGES):
        new, allowed = new_legs(worker.tour, places), c.HOPELESS_CHILD * n / 2**stage
        if not new.any() or (stage and rival - worker.score > allowed * worker.leg_cost):
            return
        worker.kick(_seconds(c.REPAIR_KICKS, parent) * 2**stage, c.REPAIR_TEMPERATURE, 0.0, new)
    worker.assemble(parent.tour)
