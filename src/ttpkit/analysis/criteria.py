"""The kinds of thing that papers claim, each checked in every draw of some evidence."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from ttpkit.analysis.calibration import BAND
from ttpkit.analysis.evidence import DRAW, NEARLY_ALL, RESAMPLES, ROUNDS, generator_for
from ttpkit.analysis.wording import listed, plural, spoken
from ttpkit.arrays import Floats

ALL, ALMOST_ALL, MOST = 1.0, 0.8, 0.5 + 1e-6
"""The shares of cases that a paper's words ask for. With no such word, it is taken to mean most."""


class Count(NamedTuple):
    """A claim is `true` in so many `cases`, and asks for at `least` a share of them.

    Resampling cannot tell whether a sample is too small for such a count: a claim that is true on
    every instance of the sample is true in every resample.
    """

    true: int
    cases: int
    least: float

    @property
    def by_luck(self) -> float:
        """How often a sample would lie so far to this side, if the share among all instances were
        just the one that the claim asks for. This is the exact binomial test.

        >>> round(Count(6, 6, 0.5).by_luck, 3), round(Count(12, 12, 0.8).by_luck, 3)
        (0.016, 0.069)
        """
        chance = scipy.stats.binom(self.cases, self.least)
        enough = self.true >= self.least * self.cases - 1e-9
        return float(chance.sf(self.true - 1) if enough else chance.cdf(self.true))


class Outcome(NamedTuple):
    """Whether a claim `holds`, and whether it `fails`, by draw; it may do neither. `words` say what
    the first draw shows. `size` is the difference that the claim is about, in percent. A claim
    about a share of the cases has the first draw's `tally`.

    A draw `ties` if the claim turns on a difference too small to matter. The first draw is `bare`
    if its cases split as a coin's would. `repeats` replaces the share of the resamples in the
    words, for a claim that is judged by their spread.
    """

    holds: pd.Series
    fails: pd.Series
    words: str
    size: float
    tally: Count | None = None
    ties: pd.Series | bool = False
    bare: bool = False
    repeats: str = ""

    @property
    def shares(self) -> Floats:
        """The shares of the draws in which it holds, fails and ties."""
        return np.array([np.mean(one) for one in (self.holds, self.fails, self.ties)])

    def noting(self, words: str) -> "Outcome":
        """Add the count under a stricter reading of a claim, which is not the one judged."""
        return self if self.holds.empty else self._replace(words=f"{self.words}; {words}")


NO_CASES = Outcome(pd.Series(dtype=bool), pd.Series(dtype=bool), "our runs cannot test it", np.nan)


def lead(one: pd.Series, other: pd.Series) -> pd.Series:
    """Return by how many percent one is above the other, where both are known, without the noise
    of summation."""
    return (100 * (one - other) / other.abs()).mask(one.eq(other), 0.0).dropna().round(7)


def leads(table: pd.DataFrame, winners: Sequence[str], losers: Sequence[str]) -> pd.Series:
    """Return the lead of the worst of some columns over the best of some others."""
    known = table.reindex(columns=[*winners, *losers]).dropna()
    return lead(known[list(winners)].min(axis=1), known[list(losers)].max(axis=1))


def ranks(table: pd.DataFrame) -> pd.DataFrame:
    """Rank the columns in each row, from 1 for the highest. Those within the band share a rank."""
    values = table.to_numpy()
    gaps = values[:, None, :] - values[:, :, None]
    band = BAND / 100 * np.maximum(abs(values[:, None, :]), abs(values[:, :, None]))
    behind = (gaps > band).sum(axis=2) + ((abs(gaps) <= band).sum(axis=2) + 1) / 2
    return pd.DataFrame(behind, table.index, table.columns).where(table.notna())


def _is_bare(for_it: int, against: int, least: float) -> bool:
    """A majority is bare if it is within one standard deviation of a coin's.

    >>> [_is_bare(*split, MOST) for split in ((37, 35), (5, 5), (6, 4), (7, 3), (2, 0), (0, 0))]
    [True, True, True, False, False, False]
    """
    return least == MOST and (for_it - against) ** 2 < for_it + against


def counted(cases: pd.Series, least: float, size: float, unit: str = "cases") -> Outcome:
    """Check that at least a share of the cases are true."""
    if not len(cases):
        return NO_CASES
    by_draw = cases.groupby(level=DRAW)
    holds = by_draw.mean() >= least - 1e-9
    true, count = int(by_draw.sum().iloc[0]), int(by_draw.size().iloc[0])
    words, bare = f"in {true} of {count} {unit}", _is_bare(true, count - true, least)
    return Outcome(holds, ~holds, words, size, Count(true, count, least), bare=bare)


def centred(cases: pd.Series, percent: pd.Series, least: float = MOST) -> Outcome:
    """As `counted`, for instances that count because of some leads in `percent`, if resampling
    distorts that count. Resamples find too many significant results and too few records, so their
    counts are centred on that of the runs as they are.

    Another share than `MOST` is a count that a paper found, which a repeat need not meet exactly.
    """
    outcome = counted(cases, least, deciding(percent, least), "instances")
    if not outcome.tally or len(outcome.holds) == 1:
        return outcome
    counts = cases.groupby(level=DRAW).mean() * outcome.tally.cases
    if least != MOST:
        return _by_spread(outcome, counts.to_numpy(), round(least * outcome.tally.cases))
    holds = counts - round(counts.mean() - counts.iloc[0]) > outcome.tally.cases / 2
    return outcome._replace(holds=holds, fails=~holds)


def _by_spread(outcome: Outcome, counts: Floats, stated: int) -> Outcome:
    """Our count is the first. It holds unless it is further below the `stated` one than nearly
    any repeat is below another. A spread that would let half of the count pass shows nothing."""
    spread = round(np.quantile(counts[:, None] - counts, NEARLY_ALL, method="inverted_cdf"))
    fails = pd.Series(counts[0] < stated - spread - 1e-9, outcome.holds.index)
    holds = ~fails & (2 * spread < stated)
    words = f"Two exact repeats would differ by up to {spread}."
    return outcome._replace(holds=holds, fails=fails, tally=None, repeats=words)


def steadily_ahead(percent: pd.Series) -> pd.Series:
    """Say for each draw whether wins exceed losses by over two standard deviations of a coin's."""
    wins, losses = ((side > BAND).groupby(level=DRAW).sum() for side in (percent, -percent))
    return wins - losses > 2 * np.sqrt(wins + losses)


def ahead(percent: pd.Series, least: float = MOST, ties: bool = False) -> Outcome:
    """Check that at least a share of some leads are above the band or, with `ties`, not below it.
    Without, a draw ties if the claim would hold with them, unless it loses steadily."""
    size, won, lost = deciding(percent, least), percent > BAND, percent < -BAND
    outcome = counted(~lost, least, size)
    if not len(percent):
        return outcome
    wins, losses, tied = (int(one.xs(0, level=DRAW).sum()) for one in (won, lost, ~won & ~lost))
    if not ties:
        fails, outcome = outcome.fails | steadily_ahead(-percent), counted(won, least, size)
        bare = _is_bare(wins, losses, least)
        outcome = outcome._replace(fails=fails, ties=~fails & ~outcome.holds, bare=bare)
    note = f" ({'counting' if ties else 'without'} {plural(tied, 'tie')})" if tied else ""
    return outcome._replace(words=outcome.words + note)


def falls(means: pd.DataFrame, low: float, high: float) -> Outcome:
    """Check that almost all means are lower at a `high` α than at a `low` one."""
    by_alpha = means.stack().unstack("alpha").rename(columns=str)
    return ahead(leads(by_alpha, [str(low)], [str(high)]), ALMOST_ALL)


def deciding(percent: pd.Series, least: float = MOST) -> float:
    """Return the size of the lead that decides whether a share of the first draw's are positive:
    an error of that size in every case would overturn the outcome. A tie is passed over."""
    if not len(percent):
        return np.nan
    first = np.sort(percent.xs(0, level=DRAW).to_numpy())[::-1]
    needed = first[: max(1, math.ceil(least * len(first) - 1e-9))]
    clear = abs(needed[abs(needed) > BAND])
    return clear[-1] if len(clear) else 0.0


def each(outcomes: dict[str, Outcome]) -> Outcome:
    """Check that all of several named things hold."""
    if any(outcome.holds.empty for outcome in outcomes.values()):
        return NO_CASES
    parts = outcomes.values()
    holds = pd.concat([one.holds for one in parts], axis=1).all(axis=1)
    at_worst_ties = pd.concat([one.holds | one.ties for one in parts], axis=1).all(axis=1)
    lost = any(one.fails.iloc[0] and not one.bare for one in parts)
    return Outcome(
        holds,
        pd.concat([one.fails for one in parts], axis=1).any(axis=1),
        listed(f"{name} {one.words}" for name, one in outcomes.items()),
        min(one.size for one in parts),
        ties=at_worst_ties & ~holds,
        bare=any(one.bare for one in parts) and not lost,
    )


def highest(scores: pd.DataFrame, name: str, size: float, what: str = "scores") -> Outcome:
    """Check that one column has the highest score in its draw. A tie counts in its favour, unless
    all the scores are the same."""
    if scores.empty or name not in scores:
        return NO_CASES
    own, others = scores[name].round(9), scores.drop(columns=name).round(9)
    holds = (own >= others.max(axis=1)) & (own > others.min(axis=1))
    top = scores.iloc[0].sort_values(ascending=False, kind="stable")
    shown = top[(np.arange(len(top)) < 3) | (top.index == name)]
    values = listed(f"{abs(value):.2f} for {spoken(str(k))}" for k, value in shown.items())
    return Outcome(holds, ~holds, f"the best {what} are {values}", size)


def level(percent: pd.Series, margin: float, of: str) -> Outcome:
    """An equivalence test: check that the mean lead `of` one side is within a margin either way.

    The cases are resampled, so leads that are large but point either way, as a coin's would, do
    not pass. One draw must pass, or fail, in nearly all resamples of its cases.
    """
    if not len(percent):
        return NO_CASES
    table = percent.to_numpy().reshape(percent.index.get_level_values(DRAW).nunique(), -1)
    words = f"the mean lead of {of} is {table[0].mean():+.2f}%, and the margin is {margin:g}%"
    if percent.index.is_unique:  # Otherwise the cases have been resampled already.
        shape = (len(table) if len(table) > 1 else ROUNDS * RESAMPLES, table.shape[1])
        chosen = generator_for(percent).integers(shape[1], size=shape)
        within = np.abs(np.take_along_axis(table, chosen, axis=1).mean(axis=1)) < margin
    else:
        within = np.abs(table.mean(axis=1)) < margin
    if len(table) > 1:
        return Outcome(pd.Series(within), pd.Series(~within), words, margin)
    holds, fails = (pd.Series([side.mean() >= NEARLY_ALL]) for side in (within, ~within))
    return Outcome(holds, fails, words, margin)
