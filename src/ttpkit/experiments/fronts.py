"""The box in which the fronts of one instance are compared by hypervolume."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.catalogue.tables import rows
from ttpkit.pareto.archive import best_subset
from ttpkit.pareto.hypervolume import hypervolume

_MARGIN = 0.1
"""The share of its width by which a box reaches past the last point, so that this counts too."""


class Box(NamedTuple):
    """Two corners. A competition also allows only so many solutions at `most`."""

    nadir: tuple[float, float]
    ideal: tuple[float, float]
    most: int | None = None

    def score(self, points: Floats) -> float:
        """Return the share of the box that a front dominates."""
        if self.most and len(points) > self.most:
            points = points[best_subset(points, self.most, self.nadir)]
        return hypervolume(points, self.nadir, self.ideal)


def competition(name: str | None) -> Box | None:
    """Return the box of the 2019 competitions, if they had this benchmark instance."""
    for row in rows("competition_2019"):
        if row["instance"] == name:
            nadir = float(row["nadir_time"]), float(row["nadir_profit"])
            ideal = float(row["ideal_time"]), float(row["ideal_profit"])
            return Box(nadir, ideal, int(row["max_solutions"]))
    return None


def box_around(fronts: Sequence[Floats]) -> Box:
    """Return a box around the points of some fronts that none of the others dominates."""
    points = np.concatenate(fronts)
    least, top = points[:, 0].min(), points[:, 1].max()
    last = points[points[:, 1] == top, 0].min()
    bottom = min(0.0, points[points[:, 0] == least, 1].max())
    beyond = last + _MARGIN * (last - least or abs(last) or 1)
    return Box((beyond, bottom if bottom < top else top - 1), (least, top))
