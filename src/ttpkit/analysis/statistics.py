"""The statistical tests of the papers and of experiments, with degenerate cases settled."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy  # Its submodules load on first use, which spares most tables a second.
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats

LEVEL = 0.05
FEWEST_PAIRS = 6
"""With fewer, Wilcoxon's signed-rank test is above that level even if every pair agrees."""


def _tidy(sample: ArrayLike) -> Floats:
    """Round away summation noise, which rank tests would otherwise take for a difference."""
    return np.array([float(f"{value:.10g}") for value in np.asarray(sample, np.float64)])


def kruskal(*samples: ArrayLike) -> float:
    """Return the Kruskal-Wallis p-value; 1 if all values are equal, where it is undefined."""
    groups = [_tidy(sample) for sample in samples]
    return float(scipy.stats.kruskal(*groups).pvalue) if np.ptp(np.concatenate(groups)) else 1.0


def kruskal_rows(first: Floats, second: Floats) -> Floats:
    """Return `kruskal` for each pair of rows, at once."""
    both = np.hstack((first, second))
    ranks = scipy.stats.rankdata((both / (np.abs(both).max() or 1)).round(10), axis=1)
    ranks -= ranks.mean(axis=1, keepdims=True)
    a, b = first.shape[1], second.shape[1]
    between, total = ranks[:, :a].sum(axis=1) ** 2 * (1 / a + 1 / b), (ranks**2).sum(axis=1)
    return scipy.stats.chi2.sf((a + b - 1) * between / np.where(total > 0, total, 1), 1)


def dunn_marks(samples: Sequence[ArrayLike]) -> list[str]:
    """Mark each sample against the others, as in "2(+) 3(*)": better, worse (-) or no different,
    by Kruskal-Wallis and then Dunn's test with Bonferroni's correction."""
    import scikit_posthocs  # It is slow to import.

    groups = [_tidy(sample) for sample in samples]
    p = np.ones((len(groups), len(groups)))
    if kruskal(*groups) < LEVEL:
        p = scikit_posthocs.posthoc_dunn(groups, p_adjust="bonferroni").to_numpy()
    ends = np.cumsum([len(group) for group in groups])[:-1]
    ranks = [part.mean() for part in np.split(scipy.stats.rankdata(np.concatenate(groups)), ends)]
    return [
        " ".join(
            f"{j + 1}({'*' if p[i, j] >= LEVEL else '+' if ranks[i] > ranks[j] else '-'})"
            for j in range(len(groups))
            if j != i
        )
        for i in range(len(groups))
    ]


def ranks(means: pd.DataFrame) -> pd.DataFrame:
    """Rank the columns in each row, 1 for the highest; ties share their ranks, and those
    without a value come last."""
    return means.apply(_tidy).rank(axis=1, ascending=False, na_option="bottom")


def friedman(means: pd.DataFrame) -> float:
    """Return Friedman's p-value for rows of instances and columns of algorithms."""
    ranked = ranks(means)
    if min(ranked.shape[0] + 1, ranked.shape[1]) < 3 or (ranked.nunique(axis=1) == 1).all():
        return 1.0
    return float(scipy.stats.friedmanchisquare(*ranked.to_numpy().T).pvalue)


def sign_test(means: pd.DataFrame) -> float:
    """Return the exact two-sided p-value for two columns of algorithms; ties do not count."""
    first = ranks(means).iloc[:, 0]
    wins, losses = int((first == 1).sum()), int((first == 2).sum())
    return float(scipy.stats.binomtest(wins, wins + losses).pvalue) if wins + losses else 1.0


def critical_difference(algorithms: int, instances: int) -> float:
    """Return the gap in mean rank that Nemenyi's test finds significant (Demšar 2006)."""
    q = scipy.stats.studentized_range.ppf(1 - LEVEL, algorithms, np.inf) / math.sqrt(2)
    return float(q * math.sqrt(algorithms * (algorithms + 1) / (6 * instances)))


def mann_whitney(first: ArrayLike, second: ArrayLike) -> tuple[float, float]:
    """Return the two-sided p-value, and Vargha and Delaney's A12: the chance that a value of the
    first sample exceeds one of the second, with ties counted half."""
    a, b = _tidy(first), _tidy(second)
    if len(np.unique(np.concatenate((a, b)))) == 1:
        return 1.0, 0.5
    test = scipy.stats.mannwhitneyu(a, b)
    return float(test.pvalue), float(test.statistic) / (len(a) * len(b))


def holm(p: ArrayLike) -> Floats:
    """Return p-values with Holm's correction for their number."""
    values = np.asarray(p, np.float64)
    order = np.argsort(values, kind="stable")
    corrected = np.maximum.accumulate(values[order] * np.arange(len(values), 0, -1))
    return np.minimum(corrected, 1)[np.argsort(order)]


def nemenyi(means: pd.DataFrame) -> pd.DataFrame:
    """Return Nemenyi's p-value for each pair of columns, by their ranks in the rows. With under
    three columns or two rows there is no such test, and it is NaN."""
    names, p = means.columns, np.nan
    if means.shape[1] > 2 and len(means) > 1:
        import scikit_posthocs  # It is slow to import.

        p = scikit_posthocs.posthoc_nemenyi_friedman(ranks(means).to_numpy()).to_numpy()
    return pd.DataFrame(p, names, names)


def wilcoxon(first: ArrayLike, second: ArrayLike) -> float:
    """Return the signed-rank p-value of paired samples; 1 if no pair differs."""
    differences = _tidy(first) - _tidy(second)
    return float(scipy.stats.wilcoxon(differences).pvalue) if differences.any() else 1.0


def wilcoxon_rows(first: Floats, second: Floats) -> Floats:
    """Return `wilcoxon` for each pair of rows; for several, by the normal approximation."""
    if len(first) == 1:
        return np.array([wilcoxon(first[0], second[0])])
    signs = np.sign(first - second)
    ranks = scipy.stats.rankdata(np.abs(first - second), axis=1)
    signed = signs * (ranks - (signs == 0).sum(axis=1, keepdims=True))
    spread = np.sqrt((signed**2).sum(axis=1))
    return 2 * scipy.stats.norm.sf(np.abs(signed.sum(axis=1)) / np.where(spread > 0, spread, 1))


def welch(mean: pd.DataFrame, std: pd.DataFrame, runs: pd.DataFrame, baseline: str) -> pd.DataFrame:
    """Return -log10 of Welch's p for each cell against the `baseline` column of its row, with the
    sign of the difference. Where neither varies there is no evidence, and that is 0."""
    own = (table.to_numpy(float) for table in (mean, std, runs))
    other = (table[[baseline]].to_numpy(float) for table in (mean, std, runs))
    with np.errstate(all="ignore"):
        p = scipy.stats.ttest_ind_from_stats(*own, *other, equal_var=False).pvalue
    signed = -np.log10(np.maximum(p, 1e-300)) * np.sign(mean.sub(mean[baseline], axis=0))
    varied = std.add(std[baseline], axis=0) > 1e-9 * mean.abs()
    return signed.where(varied | mean.isna(), 0.0).drop(columns=baseline)
