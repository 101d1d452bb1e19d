"""The hypervolume of a front whose first objective is minimised and whose second is maximised."""

import numpy as np
from numpy.typing import ArrayLike

from ttpkit.arrays import Floats
from ttpkit.control.clock import off_the_clock
from ttpkit.errors import InputError
from ttpkit.model.instance import checked_array


def hypervolume(points: ArrayLike, nadir: ArrayLike, ideal: ArrayLike | None = None) -> float:
    """Return the area between some points and the `nadir`, or its share of the box from there to
    an `ideal` point."""
    with off_the_clock():
        import moocore  # It is slow to import.

    given = checked_array("points", points, -1e300, 1e300)
    if given.size and (given.ndim != 2 or given.shape[1] != 2):
        raise InputError("points must have one row of two objectives each")
    worst = _corner("nadir", nadir)
    box = np.array([1.0, -1.0]) if ideal is None else worst - _corner("ideal", ideal)
    if box[0] <= 0 or box[1] >= 0:
        raise InputError("the ideal point must be better than the nadir in both objectives")
    if not given.size:
        return 0.0
    return float(moocore.hypervolume((given - worst) / box, ref=np.zeros(2)))


def _corner(what: str, corner: ArrayLike) -> Floats:
    values = checked_array(what, corner, -1e300, 1e300)
    if values.shape != (2,):
        raise InputError(f"{what} must be two numbers")
    return values
