"""The jobs that make a new member of the population from nothing, or from two others."""

import numpy as np

from ttpkit.arrays import Bools, Ints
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


def founded(worker: Worker) -> Member:
    """Bring a fresh tour to a local optimum, and anneal it briefly."""
    tour = fresh_tour(worker.data.problem.plane, worker.data.near, worker.rng)
    worker.charge(c.PER_FRESH_CITY * len(tour))
    worker.load(tour)
    worker.descend()
    worker.kick(c.FOUNDING_KICKS * len(tour) * c.PER_KICK, c.FOUNDING_TEMPERATURE)
    return worker.member()


def bred(parent: Member, mate: Member, worker: Worker) -> Member:
    """Return the parent with what it gains from the mate's edges, and from a few kicks."""
    worker.load(parent.tour, parent.price)
    if mate.packing and worker.rng.random() < c.HELD:
        worker.hold(_some_packing(worker, parent, mate))
    worker.assemble(mate.tour)
    worker.kick(min(c.MUTATION_KICKS, len(parent.tour) / c.CITIES_PER_KICK) * c.PER_KICK)
    child = worker.member(min(parent.score, mate.score))
    if child.packing and child.packing.bound - child.score > c.LUMPY_GAP * worker.leg_cost:
        worker.hold(child.packing.picked)
        worker.descend()
        if not np.array_equal(worker.tour, child.tour):
            return worker.member()
    return child


def _some_packing(worker: Worker, parent: Member, mate: Member) -> Bools:
    """With few, heavy items the relaxed packing leads every search to the same tours, so a child
    is often made with a real one: the parent's, the mate's, or that with a flip."""
    problem, kind = worker.data.problem, worker.rng.integers(3)
    packing = (mate if kind else parent).packing or worker.packed(parent.tour, c.WIDTHS[0])
    picked = packing.picked.copy()
    if kind == 2:
        room = problem.capacity - problem.weight[picked].sum()
        if len(flippable := np.flatnonzero(picked | (problem.weight <= room))):
            picked[worker.rng.choice(flippable)] ^= True
    return picked
