import naive
import numpy as np
import pytest
from searches import within_steps

import ttpkit
from ttpkit import InputError
from ttpkit.model.front import front_faults
from ttpkit.solvers.ibea_generations import SELECTIONS, make_selection, select

LISTED = ttpkit.algorithms()
AWKWARD = naive.awkward_instances()
MEDIUM = naive.random_instance(0, 40, 1500)
"""With this many items, the annealing schedule is short."""


def budget(algorithm):
    if algorithm in ("rws", "cs2sa"):  # A whole annealing takes seconds.
        return {"seconds": 0.02, "steps": 3000}
    return {"iterations": 300 if algorithm == "ea" else 1}


def assert_solves(instance, algorithm):
    found = within_steps(ttpkit.solve, instance, algorithm, **budget(algorithm))
    solution, empty = found.solution, np.zeros(instance.n_items, bool)
    assert found.status == "ok"
    assert sorted(solution.tour) == list(range(instance.n_cities))
    assert found.objective == pytest.approx(
        naive.objective(instance, solution.tour, solution.picked)
    )
    # It has packed something, if anything pays on its own.
    alone = [
        naive.objective(instance, solution.tour, one) for one in np.eye(len(empty), dtype=bool)
    ]
    if max(alone, default=-np.inf) > naive.objective(instance, solution.tour, empty) + 1e-9:
        assert solution.picked.any()


pytestmark = pytest.mark.usefixtures("short_searches")


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("algorithm", LISTED["solve"])
def test_every_solver_solves_the_awkward_instances(algorithm, name):
    assert_solves(AWKWARD[name], algorithm)


@pytest.mark.filterwarnings("ignore:.*found no solution")
@pytest.mark.parametrize("name", AWKWARD)
def test_a_solver_that_does_nothing_fails_on_each_of_them(name):
    with pytest.raises(AssertionError):
        assert_solves(AWKWARD[name], lambda search: None)


def test_so_does_one_that_never_packs():
    with pytest.raises(AssertionError):
        assert_solves(AWKWARD["no rent"], lambda search: search.offer(range(14), [0] * 20))


@pytest.mark.parametrize("name", AWKWARD)
def test_every_packer_is_feasible_on_awkward_instances(name):
    instance, tour = AWKWARD[name], naive.random_tour(0, AWKWARD[name].n_cities)
    best = ttpkit.pack(instance, tour, "exact").objective
    for algorithm in LISTED["pack"]:
        found = ttpkit.pack(instance, np.roll(tour, 1), algorithm, iterations=3)
        assert found.solution.tour.tolist() == tour.tolist()
        assert -np.inf < naive.objective(instance, tour, found.solution.picked) <= best + 1e-7


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("algorithm", LISTED["front"])
def test_every_front_is_sound_on_awkward_instances(algorithm, name):
    front = ttpkit.front(AWKWARD[name], algorithm, iterations=2)
    assert front_faults(AWKWARD[name], front) == ([], [])
    assert list(map(tuple, front.points)) == naive.pareto(front.points)


@pytest.mark.parametrize("algorithm", LISTED["solve"])
@pytest.mark.slow
def test_a_seed_fixes_the_result_and_the_trace_rises_to_it(algorithm):
    iterations = 3000 if algorithm == "ea" else 1
    first, second = (ttpkit.solve(MEDIUM, algorithm, iterations=iterations, seed=5) for _ in "12")
    assert first.solution == second.solution
    assert (np.diff(first.trace, axis=0) > 0).all()
    assert first.trace[-1, 1] == first.objective
    best_for_its_tour = ttpkit.pack(MEDIUM, first.solution.tour, "threshold")
    assert best_for_its_tour.objective - first.objective < 0.2 * best_for_its_tour.profit


@pytest.mark.parametrize("algorithm", LISTED["front"])
@pytest.mark.slow
def test_a_seed_fixes_the_front_and_the_limit_holds(algorithm):
    instance = naive.random_instance(1, 20, 40, renting_ratio=0.3)
    iterations = 51 if algorithm == "ndsbrkga" else 3
    first, second = (
        ttpkit.front(instance, algorithm, iterations=iterations, max_solutions=6) for _ in "12"
    )
    assert (len(first), list(first), front_faults(instance, first)) == (6, list(second), ([], []))


@pytest.mark.parametrize("algorithm", ["ea", "s5", "c5", "tandem"])
def test_the_rules_are_kept(algorithm):
    instance = naive.random_instance(2, 15, 25, renting_ratio=0.2)
    for rule in naive.rules(instance):
        found = ttpkit.solve(
            instance, algorithm, rule=rule, iterations=500 if algorithm == "ea" else 2
        )
        assert found.solution.picked.any()
        assert found.objective == pytest.approx(
            naive.objective(instance, found.solution.tour, found.solution.picked, rule)
        )


def test_c5_is_at_least_s5_and_more_passes_do_no_harm():
    values = [
        ttpkit.solve("pr152_n151_uncorr_01", name, iterations=4, parameters=parameters).objective
        for name, parameters in (("s5", {}), ("c5", {"passes": 1}), ("c5", {}))
    ]
    assert values[0] < values[1] <= values[2]


@pytest.mark.parametrize("indicator", ["lhv", "lsc"])
def test_the_ibea_finds_the_whole_front_of_six_cities(indicator):
    instance = naive.random_instance(4, 6, 7, renting_ratio=0.3)
    everything = np.concatenate(
        [np.column_stack(naive.all_values(instance, t)) for t in naive.tours(6)]
    )
    front = ttpkit.front(instance, "ibea", iterations=150, parameters={"indicator": indicator})
    corner = (instance.capacity, 0)
    assert naive.area(front.points, corner) == pytest.approx(naive.area(everything, corner))


@pytest.mark.parametrize("selection", SELECTIONS)
def test_each_selection_has_its_distribution(selection):
    rng, losses, rank = np.random.default_rng(0), np.array([4.0, 3, 2, 1]), np.arange(1.0, 5)
    weights = {
        "exp": 2**-rank,
        "iq": rank**-2,
        "har": 1 / rank,
        "fps": losses,
        "uar": np.ones(4),
        "ts": np.array([7, 5, 3, 1]),
        "bst": np.array([1, 1, 0, 0]),
        "ext": np.array([1, 0, 0, 1]),
    }[selection]
    choice, chosen = make_selection(selection, 4), []
    for _ in range(3000):
        select(choice, losses, rng)
        chosen += choice.parents.tolist()
    np.testing.assert_allclose(
        np.bincount(chosen, minlength=4) / 6000, weights / weights.sum(), atol=0.02
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "s55"}, "did you mean 's5'"),
        ({"algorithm": "wsm"}, "for 'front'"),
        ({"algorithm": "rws", "parameters": {"exponant": 1}}, "did you mean 'exponent'"),
        ({"algorithm": "rws", "parameters": {"beta": 7}}, "beta must be from 0 to 1"),
        ({"algorithm": "rws", "parameters": {"overfill": "no"}}, "must be true or false"),
        ({"algorithm": "rws", "rule": ttpkit.TailBound(0.9)}, "does not handle"),
        ({"algorithm": "s5", "threads": 2}, "does not take"),
        ({"rule": ttpkit.Scenarios([[1, 2]], [1])}, "have 2 items"),
        ({"seconds": -1}, "above 0"),
        ({"seconds": float("nan")}, "finite"),
        ({"seconds": 1, "iterations": 1}, "not both"),
        ({"seed": -1}, "at least 0"),
        ({"start": ttpkit.Solution([0, 1], np.zeros(1500))}, "not feasible"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        ttpkit.solve(MEDIUM, **options)
