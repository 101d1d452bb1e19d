"""The rules of the EMO and GECCO 2019 competitions, where they are stricter than ours."""

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.catalogue.rebuild import identify
from ttpkit.catalogue.tables import rows
from ttpkit.errors import warn
from ttpkit.model.front import TIME_PROFIT, Front
from ttpkit.model.instance import Instance

_TOLERANCE = 1e-4
"""Their verifier's, which is absolute."""


def warn_of_the_competitions_rules(instance: Instance, front: Front, stated: Floats) -> None:
    """Warn if they would not have accepted a front that is sound, with its `stated` points."""
    if front.objectives != TIME_PROFIT:
        return
    if (errors := np.abs(front.points - stated).max(axis=1)).max() > _TOLERANCE:
        warn(
            f"the 2019 competitions' verifier would reject it: solution {errors.argmax() + 1} is "
            f"{errors.max():.2g} from its stated point, and it allows {_TOLERANCE:g}"
        )
    limits = {row["instance"]: int(row["max_solutions"]) for row in rows("competition_2019")}
    if len(front) > (limit := limits.get(str(identify(instance)), len(front))):
        warn(f"the 2019 competitions allowed {limit} solutions on this instance, not {len(front)}")
