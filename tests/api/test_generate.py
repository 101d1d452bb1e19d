import json
from dataclasses import replace

import numpy as np
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.api import generate as generating
from ttpkit.cli.main import run
from ttpkit.model.instance import fingerprint

SQUARE = [(0, 0), (0, 400), (300, 400), (300, 0)]
ROWS = "".join(f"{k} {x} {y}\n" for k, (x, y) in enumerate(SQUARE, 1))


def test_the_rule_gives_about_the_benchmarks_own_renting_ratio():
    original = ttpkit.load_instance("a280_n2790_uncorr_10")
    ratio = generating.benchmark_rent(replace(original, renting_ratio=0))
    assert ratio == pytest.approx(original.renting_ratio, rel=0.05)


@pytest.mark.parametrize("kind", ["unc", "usw", "bsc"])
def test_the_items_are_of_the_benchmarks_kinds(kind):
    made = ttpkit.generate(101, kind=kind, items_per_city=5, category=3, seed=7)
    assert np.bincount(made.item_cities).tolist() == [0] + [5] * 100
    assert made.capacity == made.weights.sum() * 3 // 11
    if kind == "bsc":
        copies = (made.profits - made.weights) / 100
        assert set(copies) == {1, 2, 3, 4} and not (made.weights % copies).any()
    else:
        low, high = (1000, 1009) if kind == "usw" else (1, 1000)
        assert low <= made.weights.min() < low + 20 and high - 20 < made.weights.max() <= high
        assert abs(np.corrcoef(made.profits, made.weights)[0, 1]) < 0.15


def test_the_best_knapsack_breaks_even_also_on_a_large_map():
    made = ttpkit.generate(np.array(SQUARE) * 1e5, items_per_city=4, category=5)
    tour = ttpkit.tour(made)
    best = ttpkit.pack(replace(made, renting_ratio=0), tour, "exact")
    assert abs(ttpkit.evaluate(made, best).objective) < 0.005 * best.profit


def test_the_seed_and_nothing_else_decides():
    first, again, other = (ttpkit.generate(20, seed=seed) for seed in (1, 1, 2))
    assert fingerprint(first) == fingerprint(again)
    assert (first.coordinates != other.coordinates).any() and (first.profits != other.profits).any()
    assert fingerprint(ttpkit.generate(first.coordinates, seed=1)) == fingerprint(first)


@pytest.mark.parametrize(
    "text",
    [
        f"NAME: a\nDIMENSION: 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n{ROWS}EOF",
        "y,x\n" + "".join(f"{y},{x}\n" for x, y in SQUARE),
        ROWS,
    ],
)
def test_cities_come_from_files(text, tmp_path, capsys):
    (tmp_path / "four.tsp").write_text(text)
    command = ["generate", str(tmp_path / "four.tsp"), "--category", "9", "--json"]
    assert run([*command, "-o", str(tmp_path / "four.ttp")]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["name"] == "four_n3_uncorr_09_seed0"
    assert "warning" not in printed.err
    made = ttpkit.load_instance(tmp_path / "four.ttp")
    assert fingerprint(made) == fingerprint(ttpkit.generate(SQUARE, category=9))


def test_a_base_gets_new_items():
    made, original = ttpkit.generate("eil51"), ttpkit.load_instance("eil51_n50_uncorr_01")
    assert (made.coordinates == original.coordinates).all()
    assert (made.profits != original.profits).any()


def test_the_renting_ratio_is_that_of_an_optimal_packing():
    assert ttpkit.generate(100, kind="bsc", items_per_city=10, category=5).renting_ratio == 27.71


@pytest.mark.parametrize("scale", [1e-3, 1e-7])
def test_cities_too_close_for_rounding_keep_their_true_distances(scale):
    cities = np.array(SQUARE) * scale
    assert ttpkit.generate(cities, category=9).tour_length(range(4)) == pytest.approx(1400 * scale)
    for metric in ("CEIL_2D", "EUC_2D"):
        with pytest.raises(InputError, match="rounds distances to whole numbers"):
            ttpkit.generate(cities, category=9, edge_weight_type=metric)


@pytest.mark.parametrize(
    ("cities", "options", "words"),
    [
        (1, {}, "at least 2"),
        (9, {"kind": "uncor"}, "did you mean 'uncorr'"),
        (9, {"category": 11}, "at most 10"),
        (9, {"items_per_city": 0}, "at least 1"),
        (9, {"edge_weight_type": "GEO"}, "not supported"),
        ("eil52", {}, "did you mean 'eil51'"),
        ([1, 2, 3], {}, r"one \(x, y\) row"),
        ([(1, 1)] * 30, {}, "no length"),
        (2, {}, "no item fits"),
    ],
)
def test_bad_arguments_are_refused(cities, options, words):
    with pytest.raises(InputError, match=words):
        ttpkit.generate(cities, **options)
