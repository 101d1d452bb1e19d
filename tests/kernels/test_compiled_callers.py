import numba
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError, kernels

NAME, TOUR, EMPTY = "eil51_n50_uncorr_01", np.arange(51), -9641.79
compiled = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="needs Numba's compiler")


@numba.njit
def moved(problem, genes, item, i):
    trip = kernels.make_trip(problem, TOUR, genes)
    kernels.flip(problem, trip, item)
    return kernels.objective(problem, trip) + kernels.reversal_gain(problem, trip, i, 2)


@compiled
def test_compiled_code_refuses_fractions():
    problem, genes = kernels.prepare(NAME), np.eye(50)[3]
    assert moved(problem, genes, 3.0, 2.0) == pytest.approx(EMPTY)
    for scale in (0.02, -1, 2, np.nan):
        with pytest.raises(InputError, match="flags 0 and 1"):
            moved(problem, scale * genes, 3.0, 2.0)
    with pytest.raises(InputError, match="no such item"):
        moved(problem, genes, 3.5, 2.0)
    with pytest.raises(InputError, match="whole positions"):
        moved(problem, genes, 3.0, 1.5)


@compiled
def test_a_captured_problem_or_trip_is_refused():
    problem = kernels.prepare(NAME)
    trip, nested = kernels.make_trip(problem, TOUR), (1, problem)
    for function in (lambda: kernels.spent(problem), lambda: trip.tour, lambda: nested[1].n_items):
        with pytest.raises(numba.TypingError, match="to the compiled function as an argument"):
            numba.njit(function)()


@compiled
def test_compiled_code_refuses_the_trip_of_another_problem():
    value = numba.njit(lambda problem, trip: kernels.objective(problem, trip))
    trip = kernels.make_trip(kernels.prepare(NAME), TOUR)
    assert value(kernels.prepare(NAME), trip) == pytest.approx(EMPTY)
    with pytest.raises(InputError, match="another problem"):
        value(kernels.prepare("eil51_n50_uncorr_02"), trip)


@compiled
def test_a_problem_comes_back_from_compiled_code():
    problem = kernels.prepare(NAME)
    back, count = numba.njit(lambda problem: (problem, problem.n_items))(problem)
    assert isinstance(back, kernels.Problem) and back.meter is problem.meter and count == 50


@pytest.mark.slow
def test_a_parallel_loop_evaluates_a_population():
    @numba.njit(parallel=True)
    def values(problem, tours):
        found = np.empty(len(tours))
        for k in numba.prange(len(tours)):
            found[k] = kernels.objective(problem, kernels.make_trip(problem, tours[k]))
        return found

    assert values(kernels.prepare(NAME), np.tile(TOUR, (2, 1))) == pytest.approx([EMPTY] * 2)


def test_a_population_may_be_an_array_of_objects():
    tours, packings = np.tile(TOUR, (2, 1)).astype(object), np.eye(2, 50, dtype=bool).astype(object)
    found = ttpkit.evaluate_many(NAME, tours, packings).objective
    assert found == pytest.approx([-9526.652, -14813.340], abs=1e-3)
    for wrong in (0.5, None, "1"):
        packings[0, 0] = wrong
        with pytest.raises(InputError, match="only 0 and 1"):
            ttpkit.evaluate_many(NAME, tours, packings)
