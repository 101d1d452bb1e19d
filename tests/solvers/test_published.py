import naive
import numpy as np
import pytest

import ttpkit
from ttpkit.model.problem import make_problem
from ttpkit.model.trip import make_trip, value
from ttpkit.packing.flips import first_flips
from ttpkit.packing.insertion import WORST, insert_items, pack_cautiously
from ttpkit.solvers import cs2sa, ma2b, rws
from ttpkit.tours.genetic import kick


def from_stored_tour(data, name, algorithm, **options):
    instance = ttpkit.load_instance(name)
    tour = ttpkit.read_tour(data / f"ttplab-tours/{name.split('_')[0]}.linkern.tour", instance)
    start = ttpkit.Solution(tour, np.zeros(instance.n_items, bool))
    return ttpkit.solve(instance, algorithm, start=start, **options).objective


@pytest.mark.parametrize(
    ("name", "published"),
    [("u574_n2865_uncorr-similar-weights_05", 248584), ("u724_n7230_uncorr_10", 1191819)],
)
def test_the_published_cs2sa_needs_the_faults_of_its_first_packing(data, name, published):
    faulty, sound = (
        from_stored_tour(data, name, "cs2sa", iterations=1, parameters={"overfill": overfill})
        for overfill in (True, False)
    )
    assert faulty == pytest.approx(published, rel=2e-5)
    assert sound < 0.98 * published


def test_the_first_packing_of_rws_is_that_of_its_authors_program(data, monkeypatch):
    """The value is what their program printed."""
    packed = []
    monkeypatch.setattr(rws, "round_beats", lambda search, trip, *_: packed.append(value(trip)))
    from_stored_tour(data, "eil76_n375_uncorr-similar-weights_05", "rws", iterations=1)
    assert packed[-1] == pytest.approx(-12538.945088606677, rel=1e-12)


def test_rws_goes_on_with_a_tour_only_while_its_rounds_beat_the_whole_runs_record(monkeypatch):
    rounds = []

    def noted(search, trip, near, record):
        beats = cs2sa.round_beats(search, trip, near, record)
        rounds.extend([(record, value(trip), beats)] * (len(trip.tour) == 120))
        return beats

    monkeypatch.setattr(cs2sa, "anneal", lambda *_: None)
    monkeypatch.setattr(rws, "round_beats", noted)
    ttpkit.solve(naive.random_instance(0, 120, 200), "rws", iterations=12)
    records, reached, beats = np.transpose(rounds)
    assert records[1:] == pytest.approx(np.maximum.accumulate(reached)[:-1])
    assert (beats == 0).sum() == 12 < len(rounds)


@pytest.mark.parametrize("algorithm", ["cs2sa", "rws"])
def test_the_bugs_are_repeated_by_default_and_never_overload_the_knapsack(algorithm, monkeypatch):
    monkeypatch.setattr(cs2sa, "anneal", lambda *_: None)
    instance = ttpkit.load_instance("eil51_n500_uncorr_05")
    default, faulty, sound = (
        ttpkit.solve(instance, algorithm, iterations=1, parameters=chosen).solution.picked
        for chosen in ({}, {"overfill": True}, {"overfill": False})
    )
    assert default.tolist() == faulty.tolist() != sound.tolist()
    assert instance.weights[default].sum() <= instance.capacity


def test_the_text_of_rws_has_no_overfill():
    with pytest.raises(ttpkit.InputError, match="cannot go with follow=text"):
        ttpkit.solve("eil51_n50_uncorr_01", "rws", parameters={"follow": "text", "overfill": True})


def test_the_two_readings_of_the_ibea_differ():
    text, code = (
        ttpkit.front("eil51_n50_uncorr_01", "ibea", iterations=30, parameters=chosen).points
        for chosen in ({"follow": "text", "population": 10}, {"population": 10})
    )
    assert len(text) > 10 and text.tolist() != code.tolist()


@pytest.mark.parametrize("seed", range(8))
def test_a_child_of_ma2b_inherits_each_citys_items_while_they_fit(seed):
    instance, rng = naive.random_instance(seed, 12, 30), np.random.default_rng(seed)
    problem, pool = make_problem(instance), ma2b.Pool.empty(12, 30)
    pool.tour[:2] = first, second = naive.random_tour(seed, 12), naive.random_tour(seed + 9, 12)
    pool.picked[:2] = rng.random((2, 30)) < 0.95
    tour = first.tolist()
    for at in range(3, 8):  # Swapping each city into place is the partially mapped crossover.
        other = tour.index(second[at])
        tour[at], tour[other] = tour[other], tour[at]
    picked, load = np.zeros(30, bool), 0
    for at, city in enumerate(tour):
        for item in problem.items[problem.first[city] : problem.first[city + 1]]:
            if pool.picked[int(3 <= at < 8), item]:
                load += instance.weights[item]
                picked[item] = load <= instance.capacity
    ma2b.cross(problem, pool, 0, 1, 3, 8, trip := make_trip(problem, first))
    assert (trip.tour.tolist(), trip.picked.tolist()) == (tour, picked.tolist())
    assert load > instance.capacity
    assert value(trip) == pytest.approx(naive.objective(instance, tour, picked))


@pytest.mark.parametrize("items", [1, 2, 7, 60])
def test_the_compiled_insertion_is_the_plain_one(items):
    instance = naive.random_instance(items, 12, items, renting_ratio=0.3)
    problem, pool, tour = (
        make_problem(instance),
        ma2b.Pool.empty(12, items),
        naive.random_tour(0, 12),
    )
    fast, plain = make_trip(problem, tour, np.ones(items, bool)), make_trip(problem, tour)
    pack_cautiously(problem, fast, pool.order, pool.to_go, pool.scores)
    insert_items(problem, plain, estimate=WORST)
    assert fast.picked.tolist() == plain.picked.tolist()
    assert pool.order.tolist() == np.argsort(-pool.scores).tolist()


@pytest.mark.parametrize("most", [0, 3, 99])
def test_first_flips_scan_anew_after_each(most):
    instance, tour = naive.random_instance(2, 12, 30, renting_ratio=0.3), naive.random_tour(0, 12)
    picked = np.zeros(30, bool)
    for _ in range(most):
        now = naive.objective(instance, tour, picked)
        flipped = (picked ^ (np.arange(30) == item) for item in range(30))
        picked = next((p for p in flipped if naive.objective(instance, tour, p) > now), picked)
    problem = make_problem(instance)
    first_flips(problem, trip := make_trip(problem, tour), naive.NEVER, most)
    assert trip.picked.tolist() == picked.tolist() and picked.any() == bool(most)


def test_a_kick_is_a_double_bridge():
    kick(tour := np.arange(41, dtype=np.int32), np.random.default_rng(0))
    b, c = tour[1], tour[np.argmax(tour[1:] < tour[1])]
    a = tour[c - b + 2]
    assert tour.tolist() == [0, *range(b, c + 1), *range(a, b), *range(1, a), *range(c + 1, 41)]
    assert 10 < a <= 20 < b <= 30 <= c


def test_ma2b_ends_by_itself_when_it_stops_improving():
    found = ttpkit.solve(naive.random_instance(0, 6, 6), "ma2b", iterations=10**9)
    assert found.status == "ok" and found.steps > 10_000
