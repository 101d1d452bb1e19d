"""The rank tests, against an enumeration of all that chance could do with the same values."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest
import scipy
from scipy.stats import rankdata

from ttpkit.analysis import permutations, statistics

SEEDS = pytest.mark.parametrize("seed", range(12))


def share(null, observed):
    return np.mean(np.asarray(null) >= observed - 1e-9)


@pytest.mark.parametrize(
    ("first", "second", "p"),
    [
        ([1] * 3, [2] * 3, 0.1),
        ([1] * 10, [1] * 6 + [2] * 4, 2 * math.comb(10, 4) / math.comb(20, 4)),
        ([1] * 500, [1] * 496 + [2] * 4, 2 * math.comb(500, 4) / math.comb(1000, 4)),
        (range(60), range(60, 120), 2 / math.comb(120, 60)),
        ([-np.inf] * 2, [-np.inf, 5], 1),
        ([3], [4], 1),
    ],
)
def test_mann_whitney_where_the_count_is_known(first, second, p):
    assert statistics.mann_whitney(first, second)[0] == pytest.approx(p, rel=1e-9, abs=0)


@SEEDS
def test_mann_whitney_is_exact(seed):
    rng = np.random.default_rng(seed)
    a, b = (rng.integers(2 + seed, size=rng.integers(1, 8)) for _ in "ab")
    ranks = rankdata([*a, *b]) - (len(a) + len(b) + 1) / 2
    null = [abs(sum(some)) for some in itertools.combinations(ranks, len(a))]
    a12 = np.mean(np.sign(a[:, None] - b)) / 2 + 0.5
    assert statistics.mann_whitney(a, b) == pytest.approx((share(null, null[0]), a12))
    assert statistics.kruskal_rows(a[None], b[None]) == pytest.approx([share(null, null[0])])


def test_mann_whitney_is_normal_for_many_runs(monkeypatch):
    a, b = np.random.default_rng(0).integers(30, size=(2, 60)) + np.array([[0], [3]])
    exact = statistics.mann_whitney(a, b)
    monkeypatch.setattr(statistics, "_MOST_ADDITIONS", 0)
    assert exact != statistics.mann_whitney(a, b) == pytest.approx(exact, abs=0.002)


@SEEDS
def test_wilcoxon_is_exact_in_every_row(seed):
    first, second = np.random.default_rng(seed).integers(2 + seed, size=(2, 5, 8))
    expected = []
    for differences in first - second:
        kept = differences[differences != 0]
        signed = np.sign(kept) * rankdata(abs(kept))
        null = [abs(signed @ signs) for signs in itertools.product((1, -1), repeat=len(kept))]
        expected.append(share(null, null[0]))
    # Differences of tenths are tied only after rounding.
    assert statistics.wilcoxon_rows(first / 10, second / 10) == pytest.approx(expected)


@SEEDS
def test_kruskal_wallis_and_dunn_are_exact(seed):
    sizes = np.array([3, 2, 2 + seed % 2])
    labels = np.repeat(range(3), sizes)
    values = np.random.default_rng(seed).integers(1 + seed, size=len(labels)) + labels * (seed > 5)
    deals = np.array([labels, *set(itertools.permutations(labels.tolist()))])
    means = np.column_stack([(deals == k) @ rankdata(values) for k in range(3)]) / sizes
    between, gaps = means**2 @ sizes, abs(means[:, :, None] - means[:, None])
    overall, pairs, _ = statistics.kruskal_dunn([values[labels == k] for k in range(3)])
    assert overall == pytest.approx(share(between[1:], between[0]))
    assert pairs == pytest.approx((gaps[1:] >= gaps[0] - 1e-9).mean(axis=0))


def test_with_the_papers_thirty_runs_kruskal_wallis_is_theirs():
    samples = np.random.default_rng(0).integers(6, size=(3, 30)) * 1.0
    assert statistics.kruskal_dunn(samples)[0] == pytest.approx(scipy.stats.kruskal(*samples)[1])
    p = scipy.stats.kruskal(*samples[:2]).pvalue
    assert statistics.kruskal_rows(samples[:1], samples[1:2]) == pytest.approx([p])
    assert statistics.kruskal_dunn(samples[:2])[1][0, 1] == pytest.approx(p)


@SEEDS
def test_friedman_and_nemenyi_are_exact(seed):
    shape = [(5, 3), (3, 4), (8, 2)][seed % 3]
    values = np.random.default_rng(seed).integers(1 + seed, size=shape) + np.arange(shape[1])
    orders = [itertools.permutations(row) for row in rankdata(values, axis=1)]
    ranks = np.array(list(itertools.product(*orders))).mean(axis=1)
    squares, ranges, means = (ranks**2).sum(axis=1), np.ptp(ranks, axis=1), pd.DataFrame(values)
    assert statistics.friedman(means) == pytest.approx(share(squares, squares[0]))
    expected = [share(ranges, abs(rank - ranks[0, 0])) for rank in ranks[0, 1:]]
    assert statistics.nemenyi(means, 0).tolist() == pytest.approx(expected)
    critical = max(gap for gap in np.unique(ranges) if share(ranges, gap) >= statistics.LEVEL)
    assert statistics.critical_difference(means) == pytest.approx(critical)
    if shape[1] == 2:
        assert statistics.sign_test(means) == pytest.approx(share(squares, squares[0]))


def test_shuffles_stand_in_for_an_enumeration_that_is_too_long(monkeypatch):
    values = np.random.default_rng(1).integers(5, size=(4, 3))

    def tests(table):
        permutations.within_rows.cache_clear()
        permutations.among_groups.cache_clear()
        return statistics.friedman(pd.DataFrame(table)), statistics.kruskal_dunn(table.T)[0]

    with monkeypatch.context() as patch:
        patch.setattr(permutations, "_MOST_SUMS", 0)
        estimated = tests(values)
        assert tests(values[::-1, ::-1]) == estimated
    assert estimated != tests(values) == pytest.approx(estimated, abs=0.005)


def test_many_instances_take_the_approximations_of_friedman_and_nemenyi(monkeypatch):
    means = pd.DataFrame(np.random.default_rng(0).integers(4, size=(80, 3)) + np.array([0, 0, 0.5]))

    def tests():
        p = statistics.nemenyi(means, 0)
        return [statistics.friedman(means), *p, statistics.critical_difference(means)]

    approximate = tests()
    assert approximate[0] == pytest.approx(scipy.stats.friedmanchisquare(*means.T.values).pvalue)
    monkeypatch.setattr(statistics, "_MOST_ROWS", 80)
    assert approximate == pytest.approx(tests(), abs=0.02)
