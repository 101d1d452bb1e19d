"""The best value so far of each run, and what the runs of an algorithm reach together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats

_TARGETS = np.geomspace(1, 1e-4, 21)
"""Gaps to the best value of an instance, as shares of its `scale`."""
_ROUNDING = 1e-10


class Curve(NamedTuple):
    """When a run set each record, and their rising `values`. One that found nothing has none."""

    moments: Floats
    values: Floats

    def at(self, moments: Floats) -> Floats:
        """Return the best value by each moment; minus infinity before the first."""
        places = np.searchsorted(self.moments, moments, side="right")
        return np.concatenate(([-np.inf], self.values))[places]

    @property
    def last(self) -> float:
        """The run's result."""
        return float(self.values[-1]) if len(self.values) else -np.inf


def reached_by(share: float, values: Floats) -> Floats:
    """Return what at least a share of the runs, which are the rows, have reached in each column.

    A run without a solution has minus infinity, and so counts as the worst. Leaving it out would
    flatter a slow starter, whose curve could even fall when its poorer runs joined in.
    """
    return -np.quantile(-values, share, axis=0, method="inverted_cdf")


def targets(curves: Sequence[Curve]) -> Floats:
    """Return values to reach on one instance, given every run on it. They lie from 100% to 0.01%
    below the best, measured in its size, or in the spread of the results if that is greater."""
    ends = [curve.last for curve in curves if len(curve.values)]
    best = max(ends, default=0.0)
    scale = max(abs(best), best - min(ends, default=0.0)) or 1.0
    return best - scale * (_TARGETS + _ROUNDING)


def share_reached(curves: Sequence[Curve], goals: Floats, moments: Floats) -> Floats:
    """Return the share of all pairs of a run and a target that have been met by each moment."""
    return np.mean([(curve.at(moments) >= goals[:, None]).mean(axis=0) for curve in curves], axis=0)
