import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.budget import Budget
from ttpkit.model.problem import make_problem
from ttpkit.tandem import appraisal
from ttpkit.tandem.effort import Lane
from ttpkit.tandem.levels import Coarsener, Level, finest, refined
from ttpkit.tandem.walker import Walker
from ttpkit.tours.neighbours import neighbour_lists
from ttpkit.tours.pieces import CURRENT


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_optimum_of_up_to_eight_cities_under_the_fixed_capacity(seed):
    instance = naive.random_instance(seed, 3 + seed % 6, 7)
    found = ttpkit.solve(instance, iterations=1)
    assert (found.objective, found.bound) == pytest.approx((naive.optimum(instance),) * 2)


@pytest.mark.parametrize("seed", range(3))
def test_the_search_finds_the_optimum_of_nine_cities_too(seed):
    instance = naive.random_instance(seed, 9, 5)
    assert ttpkit.solve(instance, iterations=5).objective == pytest.approx(naive.optimum(instance))


def test_it_solves_the_knapsack_of_dsj1000(data):
    assert ttpkit.solve("dsj1000_n999_bounded-strongly-corr_01", iterations=100).objective == 144426


@pytest.mark.parametrize("threads", [1, 2])
def test_it_beats_s5_and_repeats_on_any_number_of_threads(threads):
    name = "rl1304_n1303_bounded-strongly-corr_01"
    first, second = (ttpkit.solve(name, iterations=6, threads=threads) for _ in "12")
    assert first.solution == second.solution
    assert first.objective > ttpkit.solve(name, "s5", iterations=3).objective
    assert (
        first.objective - 1e-6
        <= ttpkit.pack(name, first.solution.tour, "exact").objective
        <= first.bound + 1e-6
    )


def test_it_never_returns_less_than_its_start():
    start = ttpkit.solve("a280_n279_uncorr_01", iterations=10)
    assert (
        ttpkit.solve("a280_n279_uncorr_01", iterations=1, seed=1, start=start.solution).objective
        >= start.objective
    )


@pytest.mark.parametrize("name", naive.awkward_instances())
def test_every_rule_is_kept_on_awkward_instances(name):
    instance = naive.awkward_instances()[name]
    for rule in naive.rules(instance)[1:]:
        found = ttpkit.solve(instance, rule=rule, iterations=1)
        assert found.objective == pytest.approx(
            naive.objective(instance, found.solution.tour, found.solution.picked, rule)
        )


@pytest.mark.parametrize("repacking", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_an_appraisal_is_the_change_in_the_objective(seed, repacking):
    instance, rng = (
        naive.random_instance(seed, 400, 1500, capacity=1e6, renting_ratio=60),
        np.random.default_rng(seed),
    )
    walker = Walker(finest(make_problem(instance)), rng, Lane(naive.NEVER))
    before = walker.start(ttpkit.tour(instance, iterations=1))
    work = walker._work
    if not repacking:
        walker.hold(before.picked)
    for _ in range(20):
        a = rng.integers(1, 300)
        b = a + rng.integers(1, 40)
        c = rng.integers(b + 1, 399)
        work.pieces.span[CURRENT, :4] = [(0, a - 1), (b, c - 1), (b - 1, a), (c, 399)]
        work.pieces.used[CURRENT] = 4
        old = ttpkit.evaluate(instance, ttpkit.Solution(walker.tour, work.base.picked))
        gain = appraisal.appraise(work.problem, work.base, work.pieces, CURRENT, 400, False)
        appraisal.commit(work.problem, work.base, work.pieces, 400)
        new = ttpkit.evaluate(instance, ttpkit.Solution(walker.tour, work.base.picked))
        assert gain == pytest.approx(new.objective - old.objective, abs=0.02 * walker.leg_cost)
    assert (work.base.picked != before.picked).any() == repacking


def test_coarse_levels_keep_all_the_items_and_refine_to_whole_tours():
    instance = naive.random_instance(
        0, 600, 2000, coordinates=np.random.default_rng(0).random((600, 2)) * 1e4
    )
    levels = Coarsener(finest(make_problem(instance)), Budget()).levels(
        20, 0.5, np.random.default_rng(0)
    )
    assert len(levels) >= 3
    tour = naive.random_tour(0, len(levels[-1].dwell))
    for coarse, fine in zip(levels[:0:-1], levels[-2::-1], strict=True):
        assert coarse.problem.profit.sum() == instance.profits.sum()
        finer = refined(tour, coarse, fine)
        assert (finer[0], sorted(finer)) == (0, list(range(len(fine.dwell))))
        assert list(dict.fromkeys(coarse.parent[finer])) == tour.tolist()
        tour = finer


def test_its_front_beats_wsms():
    name, box = "a280_n1395_uncorr-similar-weights_05", ((6572.6, 0), (2613, 489194))
    ours, theirs = (
        ttpkit.front(name, a, iterations=k, max_solutions=50)
        for a, k in (("tandem", 20), ("wsm", 5))
    )
    assert ttpkit.hypervolume(ours.points, *box) > ttpkit.hypervolume(theirs.points, *box)


def test_a_descent_on_over_a_million_cities_keeps_within_its_list_of_pieces():
    n, tangles = 1_200_000, 2000 + 500 * np.arange(150)
    line = np.column_stack((10 * np.arange(n), np.zeros(n)))
    problem = make_problem(naive.random_instance(0, n, 1, coordinates=line, renting_ratio=1))
    a, b = np.arange(n - 1), np.arange(1, n)
    near = neighbour_lists(problem.plane, np.r_[a, b], np.r_[b, a], np.zeros(n))
    walker = Walker(
        Level(problem, near, np.zeros(n), a), np.random.default_rng(0), Lane(naive.NEVER)
    )
    tour = np.arange(n)
    tour[tangles], tour[tangles + 1] = tangles + 1, tangles
    walker.start(tour)
    pieces = walker._work.pieces
    guarded = np.full((len(pieces.span), 1000, 2), -7, np.int32)
    guarded[:, : pieces.span.shape[1]] = pieces.span
    walker._work = walker._work._replace(pieces=pieces._replace(span=guarded))
    walker.descend(tangles)
    assert (guarded[:, pieces.span.shape[1] :] == -7).all()
    assert (walker.tour == np.arange(n)).all()
