"""What a count on a random sample of instances says about all of them.

Resampling cannot tell: if the claim is true on every instance of a sample, it is true in every
resample, however few the instances are.
"""

from typing import NamedTuple

import scipy

from ttpkit.analysis.evidence import NEARLY_ALL


class Count(NamedTuple):
    """A claim is `true` in so many `cases`, and asks for at `least` a share of them."""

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

    @property
    def decides(self) -> bool:
        """Whether luck is too rare to explain it."""
        return self.by_luck <= 1 - NEARLY_ALL

    def cases_needed(self, most: int) -> int:
        """Return the size of a sample that would decide, if the claim is true in the same share of
        it. The `most` cases there are always decide.

        >>> Count(12, 12, 0.8).cases_needed(96), Count(12, 12, 1.0).cases_needed(96)
        (17, 96)
        """
        share = self.true / self.cases
        sizes = range(self.cases, most)
        return next((n for n in sizes if Count(round(share * n), n, self.least).decides), most)
