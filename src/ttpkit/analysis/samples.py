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
