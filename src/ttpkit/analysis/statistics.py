"""The statistical tests of the papers and of experiments. All are two-sided.

A rank test is a permutation test of the ranks as they are, ties included. Each function says from
what size on it takes the usual approximation instead.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy  # Its submodules load on first use, which spares most tables a second.
from numpy.typing import ArrayLike

from ttpkit.analysis import permutations
from ttpkit.arrays import Floats, Ints

LEVEL = 0.05
FEWEST_PAIRS = 6
"""With fewer, Wilcoxon's signed-rank test is above that level even if every pair agrees."""
_PAPERS_RUNS, _MOST_ROWS = 30, 50
_MOST_ADDITIONS, _MOST_SCORES = 10**8, 1000
"""Of an exact Mann-Whitney test. More scores have more subsets than a float can count."""


def _tidy(sample: ArrayLike) -> Floats:
    """Round away summation noise, which rank tests would otherwise take for a difference."""
    return np.array([float(f"{value:.10g}") for value in np.asarray(sample, np.float64)])


def _doubled_ranks(values: ArrayLike) -> Ints:
    return (2 * scipy.stats.rankdata(values, "average", axis=-1)).astype(np.int64)


def mann_whitney(first: ArrayLike, second: ArrayLike) -> tuple[float, float]:
    """Return the p-value, and Vargha and Delaney's A12: the chance that a value of the first sample
    exceeds one of the second, with ties counted half. It is exact up to 60 values each, and beyond
    if most are tied. Otherwise it is normal, corrected for ties and for continuity."""
    a, b = _tidy(first), _tidy(second)
    ranks, n = _doubled_ranks(np.concatenate((a, b))), len(a)
    expected = n * (len(ranks) + 1)
    excess = ranks[:n].sum() - expected
    a12 = float(0.5 + excess / (2 * n * len(b)))
    # The largest tie only fills up the first sample, so just the other ranks need to be dealt.
    commonest = np.bincount(ranks).argmax()
    rest = np.sort(ranks[ranks != commonest])
    if not len(rest):
        return 1.0, a12
    scores, most = rest - rest[0], min(n, len(rest))
    if len(rest) > _MOST_SCORES or len(rest) * most * scores[-most:].sum() > _MOST_ADDITIONS:
        test = scipy.stats.mannwhitneyu(a, b, use_continuity=True, method="asymptotic")
        return float(test.pvalue), a12
    ways, sizes = permutations.subsets(tuple(scores.tolist()), most), np.arange(most + 1)
    sums = (sizes * rest[0] + (n - sizes) * commonest)[:, None] + np.arange(ways.shape[1])
    tied, deals = len(ranks) - len(rest), math.comb(len(ranks), n)
    chances = [math.comb(tied, n - size) / deals for size in range(most + 1)]
    p = (ways * (np.abs(sums - expected) >= abs(excess))).sum(axis=1) @ chances
    return _tidy([p]).item(), a12


def kruskal_rows(first: Floats, second: Floats) -> Floats:
    """Return the Kruskal-Wallis p-value for each pair of rows. With the 30 runs of the papers, it
    is their chi-squared approximation. With fewer it is exact, which makes it Mann-Whitney's."""
    a, b = first.shape[1], second.shape[1]
    if min(a, b) < _PAPERS_RUNS:
        return np.array([mann_whitney(*pair)[0] for pair in zip(first, second, strict=True)])
    both = np.hstack((first, second))
    ranks = _doubled_ranks((both / (np.abs(both).max() or 1)).round(10)) - (a + b + 1)
    between, total = ranks[:, :a].sum(axis=1) ** 2 * (1 / a + 1 / b), (ranks**2).sum(axis=1)
    return scipy.stats.chi2.sf((a + b - 1) * between / np.where(total > 0, total, 1), 1)


def kruskal_dunn(samples: Sequence[ArrayLike]) -> tuple[float, Floats, Floats]:
    """Return the Kruskal-Wallis p-value, Dunn's for each pair, and each pair's gap in mean rank.
    With the 30 runs of the papers, these are their chi-squared and normal approximations."""
    groups = [_tidy(sample) for sample in samples]
    ranks, sizes = _doubled_ranks(np.concatenate(groups)), np.array(list(map(len, groups)))
    means = np.add.reduceat(ranks, sizes.cumsum() - sizes) / sizes - ranks.mean()
    gaps, between = means[:, None] - means, means**2 @ sizes
    if sizes.min() >= _PAPERS_RUNS:
        variance = ranks.var(ddof=1) or 1
        z = np.abs(gaps) / np.sqrt(variance * (1 / sizes[:, None] + 1 / sizes))
        overall = scipy.stats.chi2.sf(between / variance, len(sizes) - 1)
        return overall, 2 * scipy.stats.norm.sf(z), gaps / 2
    null = permutations.among_groups(tuple(np.sort(ranks)), tuple(sizes))
    dealt, pairs = null.sums / sizes - ranks.mean(), np.ones(gaps.shape)
    for i, j in np.ndindex(gaps.shape):
        pairs[i, j] = null.tail(np.abs(dealt[:, i] - dealt[:, j]), abs(gaps[i, j]))
    return null.tail(dealt**2 @ sizes, between), pairs, gaps / 2


def dunn_marks(samples: Sequence[ArrayLike]) -> list[str]:
    """Mark each sample against the others, as in "2(+) 3(*)": better, worse (-) or no different,
    by Kruskal-Wallis and then Dunn's test with Bonferroni's correction. Samples of two get no
    marks, since no pair of them could differ."""
    if max(map(np.size, samples)) < 3:
        return [""] * len(samples)
    overall, pairs, gaps = kruskal_dunn(samples)
    differ = (overall < LEVEL) & (pairs * math.comb(len(samples), 2) < LEVEL)
    return [
        " ".join(f"{j + 1}({mark})" for j, mark in enumerate(row) if j != i)
        for i, row in enumerate(np.where(differ, np.where(gaps > 0, "+", "-"), "*"))
    ]


def ranks(means: pd.DataFrame) -> pd.DataFrame:
    """Rank the columns in each row, 1 for the highest; ties share their ranks, and those
    without a value come last."""
    return means.apply(_tidy).rank(axis=1, ascending=False, na_option="bottom")


def _rank_sums(means: pd.DataFrame) -> tuple[Ints, permutations.Null | None, float]:
    """Return each column's doubled ranks less their mean, summed; their null distribution, unless
    over 50 rows tell the columns apart; and the variance that scales the approximations."""
    k = means.shape[1]
    rows = (2 * ranks(means)).to_numpy(np.int64) - (k + 1)
    telling = tuple(sorted(map(tuple, np.sort(rows[rows.any(axis=1)]).tolist())))
    null = permutations.within_rows(telling, k) if len(telling) <= _MOST_ROWS else None
    return rows.sum(axis=0), null, (rows**2).sum() / max(k - 1, 1)


def friedman(means: pd.DataFrame) -> float:
    """Return Friedman's p-value for rows of instances and columns of algorithms. For many rows
    it is chi-squared, corrected for ties."""
    sums, null, variance = _rank_sums(means)
    if null:
        return null.tail((null.sums.astype(float) ** 2).sum(axis=1), float(sums @ sums))
    return float(scipy.stats.chi2.sf(sums @ sums / variance, len(sums) - 1))


def nemenyi(means: pd.DataFrame, baseline: str) -> pd.Series:
    """Return Nemenyi's p-value for each other column: the chance that the range of all mean ranks
    is as large as its gap to the baseline. For many rows, that range is studentised."""
    sums, null, variance = _rank_sums(means)
    gaps = pd.Series(np.abs(sums - sums[means.columns.get_loc(baseline)]), means.columns)
    if null:
        p = [null.tail(np.ptp(null.sums, axis=1), gap) for gap in gaps]
    else:
        p = scipy.stats.studentized_range.sf(gaps / math.sqrt(variance), len(sums), np.inf)
    return pd.Series(p, means.columns).drop(baseline)


def critical_difference(means: pd.DataFrame) -> float:
    """Return the largest gap in mean rank that `nemenyi` does not find significant."""
    sums, null, variance = _rank_sums(means)
    if null:
        tails = np.bincount(np.ptp(null.sums, axis=1), null.chances)[::-1].cumsum()
        gap = (_tidy(tails) >= LEVEL).sum() - 1
    else:
        gap = scipy.stats.studentized_range.ppf(1 - LEVEL, len(sums), np.inf) * math.sqrt(variance)
    return float(gap / (2 * len(means)))


def sign_test(means: pd.DataFrame) -> float:
    """Return the exact binomial p-value for two columns of algorithms; ties do not count."""
    first = ranks(means).iloc[:, 0]
    wins, losses = int((first == 1).sum()), int((first == 2).sum())
    return float(scipy.stats.binomtest(wins, wins + losses).pvalue) if wins + losses else 1.0


def holm(p: ArrayLike) -> Floats:
    """Return p-values with Holm's correction for their number."""
    values = np.asarray(p, np.float64)
    order = np.argsort(values, kind="stable")
    corrected = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return np.minimum(corrected, 1)[np.argsort(order)]


def wilcoxon_rows(first: Floats, second: Floats) -> Floats:
    """Return the exact signed-rank p-value for each pair of rows. Equal pairs do not count."""
    differences = ((first - second) / (np.abs((first, second)).max() or 1)).round(10)
    zeros = (differences == 0).sum(axis=1, keepdims=True)
    ranked = _doubled_ranks(np.abs(differences)) - 2 * zeros
    above, below = (ranked.sum(axis=1, where=side) for side in (differences > 0, differences < 0))
    kept = (row[row > 0] for row in ranked)
    tails = map(permutations.sum_at_most, kept, np.minimum(above, below))
    return np.minimum(2 * np.fromiter(tails, float), 1)


def signed_ranks(first: ArrayLike, second: ArrayLike) -> tuple[float, float, float]:
    """Return Wilcoxon's p-value for pairs, the share of them that the first wins (a tie is half),
    and the sum of the signed ranks. Minus infinity loses by more than any other difference.
    A pair that repeats, as it does when a tour does, is no new evidence, and is tested once."""
    both = np.array([_tidy(first), _tidy(second)])
    both = np.maximum(both, -4 * np.abs(both[np.isfinite(both)]).max(initial=1))
    share, both = (np.sign(both[0] - both[1]).mean() + 1) / 2, np.unique(both, axis=1)
    gains = both[0] - both[1]
    lead = np.sign(told := gains[gains != 0]) @ _doubled_ranks(np.abs(told))
    return wilcoxon_rows(both[:1], both[1:]).item(), share, lead


def welch(mean: pd.DataFrame, std: pd.DataFrame, runs: pd.DataFrame, baseline: str) -> pd.DataFrame:
    """Return -log10 of Welch's p for each cell against the `baseline` column of its row, with the
    sign of the difference. Where neither varies there is no evidence, and that is 0. This is the
    IBEA paper's score, which assumes normal runs."""
    own = (table.to_numpy(float) for table in (mean, std, runs))
    other = (table[[baseline]].to_numpy(float) for table in (mean, std, runs))
    with np.errstate(all="ignore"):
        p = scipy.stats.ttest_ind_from_stats(*own, *other, equal_var=False).pvalue
    signed = -np.log10(np.maximum(p, 1e-300)) * np.sign(mean.sub(mean[baseline], axis=0))
    varied = std.add(std[baseline], axis=0) > 1e-9 * mean.abs()
    return signed.where(varied | mean.isna(), 0.0).drop(columns=baseline)
