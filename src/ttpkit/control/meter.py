"""The count of a search's steps, which kernels and Python share.

A step is a point at which a search asks whether to go on, and is told that it may. The deadline
and Ctrl-C only lower the limit. So all that the clock can change is the number of steps, and a
run with that number as its limit from the start takes the same course.
"""

import numpy as np
from numpy.typing import NDArray

Meter = NDArray[np.int64]
"""Its search writes only STEPS, and other threads only LIMIT."""
STEPS, LIMIT = range(2)
UNLIMITED = 2**63 - 1
_CACHE_LINE = 16
"""In entries. Threads that counted in the same line would slow each other down."""


def make_meter(limit: int = UNLIMITED) -> Meter:
    """Return a meter with no step taken."""
    meter = np.zeros(_CACHE_LINE, np.int64)
    meter[LIMIT] = limit
    return meter


def take_step(meter: Meter) -> bool:
    """Count a step if the limit allows one, and say whether it did."""
    steps = meter.item(STEPS)
    if steps >= meter.item(LIMIT):
        return False
    meter[STEPS] = steps + 1
    return True


NEVER = make_meter()
"""For work that is not to be stopped. Its count means nothing."""
