import naive
import numpy as np
import pytest
from tandem_rig import data_of, edge_set, scattered, worker_on

from ttpkit.control.budget import Budget, Stopped
from ttpkit.tandem.constants import PLANNED_SHARE
from ttpkit.tandem.effort import Crew, Effort
from ttpkit.tandem.population import Population, bred, founded
from ttpkit.tandem.rounds import round_ends
from ttpkit.tandem.worker import Member


def crew_on(instance, threads=1):
    return Crew(data_of(instance), Effort(Budget(iterations=1), threads, np.random.default_rng(0)))


@pytest.mark.parametrize("seed", range(4))
def test_a_child_gains_on_its_parent_and_takes_edges_of_its_mate(seed):
    worker = worker_on(scattered(seed, 600, 3000), seed)
    parent, mate = founded(worker), founded(worker)
    child = bred(parent, mate, worker)
    new = edge_set(child.tour) - edge_set(parent.tour)
    assert (child.tour[0], sorted(child.tour)) == (0, list(range(600)))
    assert child.score > parent.score and len(new & edge_set(mate.tour)) > len(new) / 3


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
        population = Population(crew_on(instance, threads), lambda member: None)
        population.found(0.05)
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


def test_searches_apart_have_their_own_draws_and_take_the_time_of_the_longest():
    crew = crew_on(naive.random_instance(0, 30, 40), threads=2)
    crew.effort.spend(1.0)

    def search(own):
        began = own.effort.spent
        own.effort.spend(draw := own.effort.rng.random())
        return own.effort.threads, began, draw

    threads, began, draws = zip(*crew.apart(search, 2), strict=True)
    assert (threads, began) == ((1, 1), (1.0, 1.0)) and draws[0] != draws[1]
    assert crew.effort.spent == pytest.approx(1 + max(draws))


def test_searches_apart_stop_with_the_run():
    crew = crew_on(naive.random_instance(0, 30, 40), threads=2)

    def endless(own):
        crew.effort.budget.halt()
        while True:
            own.effort.budget.check()

    with pytest.raises(Stopped):
        crew.apart(endless, 2)
