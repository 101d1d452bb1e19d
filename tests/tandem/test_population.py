import types

import naive
import numpy as np
import pytest
from tandem_rig import data_of, edge_set, scattered, worker_on

from ttpkit.control.budget import Budget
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


def timed_effort(seconds, speed, steps=None):
    """An effort on a machine that does so many nominal seconds in one of its own."""

    class Clock:
        elapsed = property(lambda self: budget.plan.spent / speed)

    budget = Budget(seconds, steps=steps)
    budget.clock = Clock()
    return Effort(budget, 1, np.random.default_rng(0))


def ends(effort):
    found = []
    for end in round_ends(effort, 2000):
        effort.spend(end - effort.spent)
        found.append(end)
        if end > 2 * effort.seconds:
            return found


@pytest.mark.parametrize("speed", [0.5, 1, 3])
def test_rounds_are_the_same_for_any_budget_but_the_last_which_suits_the_machine(speed):
    short, long = ends(effort := timed_effort(3, speed)), ends(timed_effort(100, speed))
    last = short.index(effort.seconds)
    assert 0.9 * 3 * speed * PLANNED_SHARE < effort.seconds < 3 * speed
    assert short[:last] == long[:last] != []
    assert short[last - 1] < 0.6 * short[last]
    assert len(short) > last + 1


def test_a_replay_has_the_runs_rounds_on_a_machine_of_any_speed():
    rounds = ends(effort := timed_effort(3, 2.5))
    assert ends(again := timed_effort(3, 0.01, effort.budget.steps)) == rounds
    assert again.budget.steps == effort.budget.steps == float(effort.budget.steps)
    assert ends(timed_effort(3, 2.5, steps=100)) == ends(timed_effort(3, 1))


@pytest.mark.parametrize("elapsed", [7.0, 3.0], ids=["late", "early"])
def test_a_search_whose_speed_changes_moves_in_its_plan_and_its_replay_does_too(elapsed):
    def left_after_reading(effort):
        effort.spend(1.0)
        effort.replan()
        effort.spend(4.0)
        effort.budget.clock = types.SimpleNamespace(elapsed=elapsed)
        effort.before(np.inf)
        return effort.seconds - effort.spent

    left, affordable = left_after_reading(effort := timed_effort(10, 1)), 4 / (elapsed - 1)
    assert 0 < (10 - elapsed) * affordable - left < 1.5
    assert left_after_reading(timed_effort(10, 5, effort.budget.steps)) == left


def test_a_large_instance_starts_anew_in_its_last_round_however_long_that_is():
    effort, lengths = timed_effort(1e6, 1), []
    for end in round_ends(effort, 3000):
        lengths.append(end - effort.spent)
        effort.spend(lengths[-1])
        if end == effort.seconds:
            break
    assert lengths[-1] > 3 * sum(lengths[:-1])
