import naive
import numpy as np
import pytest
from tandem_rig import edge_set, level_of, scattered, worker_on

from ttpkit.budget import Budget
from ttpkit.tandem import breeding
from ttpkit.tandem.constants import PLANNED_SHARE
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.levels import coarser_levels, greedy_matching, refined
from ttpkit.tandem.population import Population, apart
from ttpkit.tandem.rounds import round_ends
from ttpkit.tandem.worker import Member


def crew_on(instance, threads=1):
    return Crew(level_of(instance), Effort(Budget(iterations=1), threads, np.random.default_rng(0)))


@pytest.mark.parametrize("seed", range(30))
def test_order_crossover_takes_one_stretch_in_place_and_keeps_the_order_of_the_rest(seed):
    first, second = naive.random_tour(seed, 12), naive.random_tour(seed + 50, 12)
    child = breeding.order_crossover(first, second, np.random.default_rng(seed)).tolist()
    possible = []
    for a in range(1, 13):
        for b in range(a, 13):
            rest = [city for city in first.tolist() if city not in second[a:b]]
            possible.append(rest[:a] + second[a:b].tolist() + rest[a:])
    assert child in possible


def test_mutations_are_tours_from_city_0_and_nearly_all_differ():
    rng, tour = np.random.default_rng(0), naive.random_tour(0, 60)
    children = [breeding.mutation(rng.random((60, 2)), tour, rng) for _ in range(200)]
    assert all(child[0] == 0 and sorted(child) == list(range(60)) for child in children)
    assert len({child.tobytes() for child in children}) > 150


@pytest.mark.parametrize("seed", range(20))
def test_new_legs_and_the_distance_between_tours_are_as_defined(seed):
    tour, *parents = (naive.random_tour(3 * seed + k, 7) for k in range(3))
    known = edge_set(parents[0]) | edge_set(parents[1])
    legs = [frozenset((tour[k], tour[(k + 1) % 7])) for k in range(7)]
    new = breeding.new_legs(tour, [breeding.positions(parent) for parent in parents])
    assert new.tolist() == [leg not in known for leg in legs]
    places = [[one.tolist().index(city) for city in range(7)] for one in parents]
    assert apart(np.argsort(parents[0]), parents[1]) == sum(
        abs(a - b) for a, b in zip(*places, strict=True)
    )


def test_a_child_replaces_only_a_rival_that_it_beats_and_never_repeats_a_score():
    noted = []
    population = Population(crew_on(scattered(0, 12, 5)), noted.append)
    low, high, gone = (Member(score, np.arange(12), 0.0) for score in (1.0, 5.0, 2.0))
    for score, rival, scores in (
        (high, None, [5]),
        (low, None, [5, 1]),
        (4.0, high, [5, 1]),
        (5.05, low, [5, 1]),
        (6.0, high, [6, 1]),
        (1.5, gone, [6, 1]),
        (3.0, gone, [6, 3]),
    ):
        member = score if isinstance(score, Member) else low._replace(score=score)
        population.admit(member, rival, 0.1)
        assert [one.score for one in population.members] == scores
    assert [one.score for one in noted] == [5, 1, 6, 3]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_population_shrinks_to_its_size_gains_and_repeats(threads):
    instance, outcomes = scattered(0, 150, 450), []
    for _ in range(2):
        population = Population(crew_on(instance, threads))
        population.found(0.05, [])
        size, before = len(population.members), population.members[0].score
        population.evolve(0.2, 2)
        assert size > len(population.members) == 2
        assert population.members[0].score > before
        for member in population.members:
            real = naive.objective(instance, member.tour, member.packing.picked)
            assert member.score == pytest.approx(real)
        outcomes.append([member.tour.tolist() for member in population.members])
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("seed", range(3))
def test_two_copies_that_are_flawed_in_different_places_merge_to_one_with_neither_flaw(seed):
    worker = worker_on(scattered(seed, 600, 3000), seed)
    worker.descend()
    good, copies = worker.member(), []
    for at in (150, 450):
        tour = good.tour.copy()
        tour[at : at + 6] = tour[at : at + 6][::-1]
        copies.append(worker.taken_up(tour, good.price))
    assert max(one.score for one in copies) < good.score
    assert worker.merged(copies).tour.tolist() == good.tour.tolist()


def ends(seconds):
    effort, found = Effort(Budget(seconds), 1, np.random.default_rng(0)), []
    for end in round_ends(effort, 2000):
        effort.spend(end - effort.spent)
        found.append(end)
        if end > 2 * seconds:
            return found


def test_rounds_are_the_same_for_any_budget_but_for_the_last_and_then_go_on():
    short, long = ends(3), ends(100)
    last = short.index(pytest.approx(3 * PLANNED_SHARE))
    assert short[:last] == long[:last] != []
    assert short[last - 1] < 0.6 * short[last]
    assert len(short) > last + 1


def test_coarse_levels_keep_all_the_items_and_refine_to_whole_tours():
    instance = scattered(0, 2500, 4000)
    levels = coarser_levels(level_of(instance), np.random.default_rng(0), Budget())
    assert len(levels) >= 3
    tour = naive.random_tour(0, len(levels[-1].dwell))
    for coarse, fine in zip(levels[:0:-1], levels[-2::-1], strict=True):
        assert coarse.problem.profit.sum() == instance.profits.sum()
        finer = refined(tour, coarse, fine)
        assert (finer[0], sorted(finer)) == (0, list(range(len(fine.dwell))))
        assert list(dict.fromkeys(coarse.parent[finer])) == tour.tolist()
        tour = finer


@pytest.mark.parametrize("seed", range(5))
def test_the_matching_is_that_of_taking_the_edges_one_by_one(seed):
    rng = np.random.default_rng(seed)
    pairs, leader, matched = (
        [rng.choice(40, 2, replace=False) for _ in range(70)],
        [*range(40)],
        {0},
    )
    for a, b in pairs:
        if not {a, b} & matched:
            matched |= {a, b}
            leader[b] = a
    assert greedy_matching(*np.transpose(pairs), 40).tolist() == leader
