"""The paper's worked example."""

import numpy as np

from ttpkit.model.instance import Instance

PACKINGS = ((1, 0, 0, 0), (0, 1, 1, 1))
"""The one that a plain score chooses, and the better one."""


def worked_example() -> Instance:
    """Return five cities, placed so that the tour 1-2-3-4-5 has legs of 1, 5, 3, 1 and 1."""
    return Instance(
        coordinates=np.array([(0, 0), (0.3, -0.8), (-1.4, 3.7), (-1.3, 1.1), (-0.85, 0.35)]),
        profits=np.array([101.0, 8, 8, 2]),
        weights=np.array([10.0, 2, 4, 2]),
        item_cities=np.arange(1, 5),
        capacity=10,
        renting_ratio=1,
    )
