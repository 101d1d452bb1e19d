import dataclasses

import naive
import numpy as np
import pytest
from tandem_rig import edge_set, scattered

import ttpkit
from ttpkit.packing.threshold import bisect_price
from ttpkit.tandem import ahead, constants
from ttpkit.tandem.edge_assembly import assemble


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_optimum_of_up_to_eight_cities_under_the_fixed_capacity(seed):
    instance = naive.random_instance(seed, 3 + seed % 6, 7)
    found = ttpkit.solve(instance, iterations=1)
    assert (found.objective, found.bound) == pytest.approx((naive.optimum(instance),) * 2)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_the_search_finds_the_optimum_of_nine_cities_too(seed):
    instance = naive.random_instance(seed, 9, 5)
    found = ttpkit.solve(instance, iterations=5)
    assert (found.objective, found.bound) == pytest.approx((naive.optimum(instance),) * 2)


def test_it_solves_the_knapsack_of_dsj1000(data):
    assert ttpkit.solve("dsj1000_n999_bounded-strongly-corr_01", iterations=100).objective == 144426


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.slow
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


@pytest.mark.slow
def test_its_front_beats_wsms():
    name, box = "a280_n1395_uncorr-similar-weights_05", ((6572.6, 0), (2613, 489194))
    ours, theirs = (
        ttpkit.front(name, a, iterations=k, max_solutions=50)
        for a, k in (("tandem", 20), ("wsm", 5))
    )
    assert ttpkit.hypervolume(ours.points, *box) > ttpkit.hypervolume(theirs.points, *box)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.slow
def test_a_longer_run_passes_through_the_records_of_a_shorter_one_until_its_last_round(threads):
    name = "u724_n2169_uncorr_04"
    short, long = (ttpkit.solve(name, iterations=k, threads=threads).trace[:, 1] for k in (20, 60))
    assert short[:3].tolist() == long[:3].tolist()
    assert long[-1] > short[2]


def test_a_stop_loses_no_record_that_was_waiting_to_be_offered(monkeypatch):
    name = "u724_n2169_uncorr_04"
    first = ttpkit.solve(name, iterations=8).trace[0, 1]
    monkeypatch.setattr(constants, "OFFERING_SHARE", 1e-9)
    assert ttpkit.solve(name, iterations=8, steps=2500).objective > first


def test_a_well_packed_start_comes_back_with_a_bound_and_the_last_packing_is_exact():
    name = "eil51_n150_bounded-strongly-corr_05"
    found = ttpkit.solve(name, iterations=8)
    exact = ttpkit.pack(name, found.solution.tour, "exact")
    again = ttpkit.solve(name, iterations=1, seed=1, start=exact.solution)
    assert (found.objective, found.bound) == pytest.approx((exact.objective,) * 2)
    assert exact.objective <= again.objective <= again.bound


def test_a_front_of_one_point_on_a_vast_map_has_a_finite_rent():
    xy = np.random.default_rng(0).integers(0, 10**7, (20, 2))
    instance = naive.random_instance(0, 20, 40, coordinates=xy, min_speed=1.0)
    (profit,) = ttpkit.front(instance, iterations=1).points[:, 1]
    assert profit == ttpkit.solve(dataclasses.replace(instance, renting_ratio=0)).profit


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.slow
def test_a_large_run_that_is_stopped_at_any_stage_replays_and_has_no_less_on_offer(threads):
    instance = scattered(0, 9000, 9000)
    whole = ttpkit.solve(instance, iterations=6, threads=threads)
    values = []
    for share in (0.2, 0.5, 0.8, 0.95):
        options = {"iterations": 6, "threads": threads, "steps": int(share * whole.steps)}
        first, second = (ttpkit.solve(instance, **options) for _ in "12")
        assert first.checksum == second.checksum
        values.append(first.objective)
    assert values[0] < whole.objective and values == sorted(values)


@pytest.mark.slow
def test_a_large_timed_run_replays_wherever_the_clock_stops_it():
    instance = scattered(0, 3000, 3000)
    for seconds in (0.4, 1.2):
        first = ttpkit.solve(instance, seconds=seconds, threads=2)
        again = ttpkit.solve(instance, seconds=seconds, threads=2, steps=first.steps)
        assert first.checksum == again.checksum


@pytest.mark.parametrize(
    "changes",
    [
        {"coordinates": np.c_[np.arange(3000) * 7 % 3000, np.zeros(3000)]},
        {"coordinates": np.r_[[(9, 9)], np.zeros((2999, 2))]},
        {"profits": [], "weights": [], "item_cities": []},
        {"weights": np.zeros(3000)},
        {"capacity": 1},
    ],
    ids=["a line", "two places", "no items", "no weights", "no room"],
)
@pytest.mark.slow
def test_a_route_through_cells_copes_with_degenerate_instances(changes):
    instance = dataclasses.replace(scattered(0, 3000, 3000), **changes)
    found = ttpkit.solve(instance, iterations=8, threads=2)
    assert found.status == "ok" and found.objective >= found.trace[0, 1]
    assert found.objective == pytest.approx(naive.objective(instance, found.tour, found.picked))


def test_the_second_compiler_calls_the_kernels_with_the_types_of_a_search():
    ttpkit.solve("a280_n279_uncorr_01", iterations=2)
    known = [len(one.signatures) for one in (assemble, bisect_price)]
    ahead.compile_kernels()
    assert [len(one.signatures) for one in (assemble, bisect_price)] == known


@pytest.mark.slow
def test_a_good_start_on_a_large_instance_is_itself_improved():
    instance = scattered(0, 4000, 4000)
    tour = ttpkit.solve(instance, iterations=25).tour.copy()
    tour[100::100], tour[101::100] = tour[101::100].copy(), tour[100::100].copy()
    start = ttpkit.pack(instance, tour, "threshold")
    found = ttpkit.solve(instance, iterations=1, seed=1, start=start.solution)
    assert found.objective > start.objective
    assert len(edge_set(found.tour) & edge_set(tour)) > 0.9 * 4000


@pytest.mark.slow
def test_a_tour_for_another_capacity_is_a_good_start_and_a_random_one_does_little_harm():
    instance, sibling = scattered(0, 4000, 4000), scattered(0, 4000, 4000, capacity=70_000)
    alone, *others = (
        ttpkit.solve(instance, iterations=8, start=start).objective
        for start in (
            None,
            ttpkit.pack(instance, ttpkit.solve(sibling, iterations=40).tour, "threshold").solution,
            ttpkit.pack(instance, np.arange(4000), "threshold").solution,
        )
    )
    assert others[0] > alone and others[1] == pytest.approx(alone, rel=0.03)


@pytest.mark.slow
def test_threads_that_wait_use_up_no_iterations():
    instance = scattered(0, 6000, 0, renting_ratio=1)
    one, many = (ttpkit.solve(instance, iterations=10, threads=k).objective for k in (1, 7))
    assert many == pytest.approx(one, rel=0.005)


def test_a_search_that_cannot_set_up_in_time_still_returns_a_packed_tour():
    found = ttpkit.solve(scattered(0, 30_000, 30_000), seconds=0.01, steps=2)
    assert found.status == "ok" and found.picked.any()


def test_the_steps_of_a_timed_run_end_another_algorithms_replay_with_an_error():
    with pytest.raises(ttpkit.ReplayError, match="ended after 500 of"):
        ttpkit.solve("eil51_n50_uncorr_01", "ea", seconds=1, steps=4444 * 10**12 + 500)
