"""The IBEA skips most fronts, and must still take the course of the plain algorithm."""

from pathlib import Path

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.compiling.stand_ins import below, shuffle, sort_descending
from ttpkit.control.budget import Budget
from ttpkit.model.problem import make_plane, make_problem, make_route
from ttpkit.model.solution import backwards
from ttpkit.packing import front_bound
from ttpkit.packing.front_dp import front_of
from ttpkit.runs.identity import Inputs
from ttpkit.runs.making import execute, measure
from ttpkit.runs.rows import read_records
from ttpkit.solvers import ibea
from ttpkit.solvers.ibea_generations import SELECTIONS, breed
from ttpkit.tours import inver_over as inver_over_module
from ttpkit.tours.genetic import mutate
from ttpkit.tours.inver_over import inver_over

KINDS = ("unc", "usw", "bsc")


def plain_losses(fronts, indicator, capacity):
    """Take each front away in turn, and see what the others' staircase lacks."""
    weights = np.unique(np.concatenate([front.weights for front in fronts]))
    rewards = np.array([f.objectives[f.weights.searchsorted(weights, "right") - 1] for f in fronts])
    best = rewards.max(axis=0)
    others = np.array([np.delete(rewards, k, 0).max(axis=0) for k in range(len(fronts))])
    tie = 1e-9 * (1 + abs(best))
    if indicator == "lsc":
        points = np.diff(best, prepend=-np.inf) > tie
        return (points & (best - others > tie)).sum(axis=1) / points.sum()
    widths, lost = np.diff(weights, append=capacity), best.clip(0) - others.clip(0)
    return (np.where(lost > tie, lost, 0) * widths).sum(axis=1) / (best.clip(0) @ widths or 1)


def plain_selection(selection, losses, count, rng):
    size, rank = len(losses), np.arange(1.0, len(losses) + 1)
    best_first = np.lexsort((rng.random(size), -losses))
    if selection == "bst":
        return best_first[:count]
    if selection == "ext":
        return np.concatenate((best_first[: count - count // 2], best_first[size - count // 2 :]))
    if selection == "ts":
        return best_first[rng.integers(size, size=(2, count)).min(axis=0)]
    weights = {"exp": 0.5**rank, "iq": rank**-2, "har": 1 / rank}.get(selection, np.ones(size))
    sums = (losses[best_first] if selection == "fps" and losses.any() else weights).cumsum()
    return best_first[sums.searchsorted(rng.random(count) * sums[-1], side="right")]


def plain_ibea(instance, indicator, selection, generations, size):
    """Every tour gets its front, and the losses are taken anew for each removal."""
    problem, rng, brood = make_problem(instance), np.random.default_rng(0), size // 2
    tours, fronts = np.zeros((size + brood, instance.n_cities), np.int32), {}

    def admit(slots):
        fronts.update({slot: front_of(problem, tours[slot]) for slot in slots})

    def losses(slots):
        return plain_losses([fronts[slot] for slot in slots], indicator, instance.capacity)

    for k in range(0, size, 2):
        tours[k] = inver_over(problem.plane, rng, Budget(), patient=True)
        tours[k + 1] = backwards(tours[k])
    admit(range(size))
    for _ in range(generations):
        members, free = np.array(sorted(fronts)), np.setdiff1d(range(len(tours)), list(fronts))
        parents = members[plain_selection(selection, losses(members), brood, rng)]
        breed(tours, parents, free, np.empty((instance.n_cities, 2), np.int32), False, rng)
        admit(free)
        for _ in range(brood):
            del fronts[list(fronts)[losses(fronts).argmin()]]  # A dict has the oldest first.
    return naive.pareto(p for f in fronts.values() for p in zip(*f[:2], strict=True))


@pytest.mark.parametrize("indicator", ibea.INDICATORS)
@pytest.mark.parametrize(("k", "selection"), list(enumerate(SELECTIONS)))
@pytest.mark.slow
def test_it_ends_on_the_front_of_the_plain_version(k, selection, indicator):
    instance = ttpkit.generate(20, kind=KINDS[k % 3], category=1 + k % 4, seed=k)
    setting = {"indicator": indicator, "selection": selection, "population": 8}
    found = ttpkit.front(instance, "ibea", iterations=40, parameters=setting)
    assert found.points.tolist() == list(
        map(list, plain_ibea(instance, indicator, selection, 40, 8))
    )


@pytest.mark.parametrize("indicator", ibea.INDICATORS)
@pytest.mark.parametrize("follow", ibea.READINGS)
@pytest.mark.slow
@pytest.mark.usefixtures("short_searches")
def test_bounds_spare_most_steps_and_change_no_solution(follow, indicator, monkeypatch):
    def run(generations=200):
        setting = {"indicator": indicator, "selection": "uar", "follow": follow}
        return ttpkit.front(
            "eil51_n50_uncorr_01", "ibea", iterations=generations, parameters=setting
        )

    start, fast = run(1), run()
    monkeypatch.setattr(ibea._Run, "start_screening", lambda pool: None)
    slow = run()
    assert list(fast) == list(slow) != list(start)
    assert fast.steps - start.steps < (slow.steps - start.steps) / 2


@pytest.mark.slow
def test_with_the_operators_of_b35b803_it_finds_that_commits_front(monkeypatch):
    monkeypatch.setitem(
        ibea.READINGS, "code", ibea.READINGS["text"]._replace(losses_as_printed=False)
    )
    (path,) = Path(__file__).parents[1].glob("runs/b35b803/results/standard/ibea/rows/*")
    (record,) = read_records(path)
    inputs = Inputs(ttpkit.load_instance(Path(record.instance).stem))
    assert measure(execute(record, inputs), inputs).checksum == record.checksum


def instances():
    yield from (one for one in naive.awkward_instances().values() if one.n_items < 100)
    for seed in range(9):
        yield ttpkit.generate(
            15, kind=KINDS[seed % 3], items_per_city=2, category=1 + seed, seed=seed
        )
        yield naive.random_instance(seed, 9, 14, renting_ratio=10.0 ** (seed % 4 - 2))


def test_no_point_of_a_front_is_above_its_ceiling():
    for instance in instances():
        problem, ceilings = make_problem(instance), np.empty(front_bound.BINS)
        for tour in (naive.random_tour(seed, instance.n_cities) for seed in range(5)):
            screen = front_bound.make_screen(
                problem, *front_of(problem._replace(rent=0.0), tour)[:2]
            )
            front_bound.find_ceilings(problem, make_route(problem, tour), screen, ceilings)
            weights, rewards = front_of(problem, tour)[:2]
            bins = screen.lightest.searchsorted(weights, "right") - 1
            assert (weights <= screen.heaviest[bins]).all()
            assert (rewards <= ceilings[bins] + 1e-10 * (abs(rewards) + screen.profit[-1])).all()
            front_bound.set_limits(screen, weights, rewards)
            assert not front_bound.is_below(screen, ceilings)


def test_the_authors_mutation_leaves_about_a_quarter_unchanged():
    rng, n, unchanged = np.random.default_rng(0), 21, 0
    for _ in range(4000):
        mutate(tour := np.arange(n, dtype=np.int32), rng, False)
        unchanged += tour.tolist() == list(range(n))
        assert tour[0] == 0 and sorted(tour) == list(range(n))
    assert unchanged / 4000 == pytest.approx(1 / 4 + 3 / 4 / (n - 1), abs=0.02)


def test_a_patient_inver_over_stops_10_000_sweeps_after_its_last_record(monkeypatch):
    shortest, sweep = [], inver_over_module._sweep

    def watched(plane, tours, places, lengths, *rest):
        outcome = sweep(plane, tours, places, lengths, *rest)
        shortest.append(lengths.min())
        return outcome

    monkeypatch.setattr(inver_over_module, "_sweep", watched)
    plane = make_plane(naive.random_instance(0, 60))
    inver_over(plane, np.random.default_rng(0), Budget(), patient=True)
    assert 50 * (shortest.count(shortest[-1]) - 1) == 10_000 and shortest[0] > shortest[-1]


@pytest.mark.parametrize("count", [2, 3, 50, 64, 65, 1000])
def test_kernels_draw_the_whole_numbers_that_numpy_does(count):
    ours, theirs = np.random.default_rng(count), np.random.default_rng(count)
    for bound in (count, 2**31 - count * 10**6):
        assert [below(ours, bound) for _ in range(99)] == list(theirs.integers(bound, size=99))
    shuffle(ours, values := np.arange(count))
    assert list(values) == list(theirs.permutation(count)) and ours.random() == theirs.random()


@pytest.mark.parametrize("count", [0, 1, 2, 50])
def test_kernels_sort_by_two_keys_as_numpy_does(count):
    rng, order = np.random.default_rng(count), np.arange(count)
    scores, ties = rng.random(count).round(1), rng.random(count)
    sort_descending(order, scores, ties)
    assert order.tolist() == np.lexsort((-ties, -scores)).tolist()
