"""The statistical tests of the five papers, with their degenerate cases settled."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy  # Its submodules load on first use, which spares most tables a second.
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats

LEVEL = 0.05


def _tidy(sample: ArrayLike) -> Floats:
    """Round away summation noise, which rank tests would otherwise take for a difference."""
    return np.array([float(f"{value:.10g}") for value in np.asarray(sample, np.float64)])


def kruskal(*samples: ArrayLike) -> float:
    """Return the Kruskal-Wallis p-value; 1 if all values are equal, where it is undefined."""
    groups = [_tidy(sample) for sample in samples]
    return float(scipy.stats.kruskal(*groups).pvalue) if np.ptp(np.concatenate(groups)) else 1.0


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


def wilcoxon(first: ArrayLike, second: ArrayLike) -> float:
    """Return the signed-rank p-value of paired samples; 1 if no pair differs."""
    differences = _tidy(first) - _tidy(second)
    return float(scipy.stats.wilcoxon(differences).pvalue) if differences.any() else 1.0
