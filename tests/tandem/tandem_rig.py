"""Workers on random instances, and slow, obvious versions of what their kernels do."""

import naive
import numpy as np

import ttpkit
from ttpkit.model.problem import make_problem
from ttpkit.tandem.worker import Worker, problem_data
from ttpkit.tours.neighbours import neighbours


def scattered(seed, n, m, **changes):
    """Cities that are far enough apart for distances seldom to tie."""
    xy = np.random.default_rng(seed).integers(0, 3000, (n, 2))
    rent = {"renting_ratio": m / np.sqrt(n) / 600}
    return naive.random_instance(seed, n, m, coordinates=xy, **rent | changes)


def data_of(instance):
    problem = make_problem(instance)
    return problem_data(problem, neighbours(problem.plane, 4))


def worker_on(instance, seed=0, tour=None):
    worker = Worker(data_of(instance), np.random.default_rng(seed), naive.NEVER)
    worker.load(ttpkit.tour(instance, iterations=1, seed=seed) if tour is None else tour)
    return worker


def spelt_out(worker, which="candidate"):
    """Return the cities of a list of pieces."""
    count, pieces = worker.work.base.state[which], getattr(worker.work.pieces, which)
    steps = [(p.head, p.tail, 1 if p.tail >= p.head else -1) for p in pieces[:count]]
    return worker.tour[[k for head, tail, step in steps for k in range(head, tail + step, step)]]


def propose(worker, pieces):
    worker.work.base.state["candidate"] = len(pieces)
    worker.work.pieces.candidate[: len(pieces)] = pieces


def edge_set(tour):
    return {frozenset(pair) for pair in zip(tour.tolist(), np.roll(tour, 1).tolist(), strict=True)}


def lagrangian(instance, worker):
    """Equation 1 of docs/tandem.md, from the stops' cities and cargoes alone."""
    stops, state = worker.work.base.stops, worker.work.base.state
    tour, load, time = worker.tour, 0.0, 0.0
    for i, stop in enumerate(stops):
        load += stop.weight
        speed = max(state["max_speed"] - state["slowdown"] * load, state["least_speed"])
        time += naive.distance(instance, tour[i], tour[(i + 1) % len(tour)]) / speed
    multiplier, penalty = state["multiplier"], state["penalty"]
    price = max(0, multiplier + penalty * (load - state["capacity"]))
    return (
        stops["profit"].sum()
        - instance.renting_ratio * time
        - (price**2 - multiplier**2) / 2 / penalty
    )
