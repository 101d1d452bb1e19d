"""The rules of the EMO and GECCO 2019 competitions, where they are stricter than ours."""

import warnings
from collections.abc import Sequence

import numpy as np

from ttpkit.catalogue.rebuild import identify
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputWarning
from ttpkit.model.front import TIME_PROFIT, Front, point
from ttpkit.model.instance import Instance
from ttpkit.model.objective import Evaluation

_TOLERANCE = 1e-4
"""Their verifier's, which is absolute."""


def warn_of_the_competitions_rules(
    instance: Instance, front: Front, evaluations: Sequence[Evaluation]
) -> None:
    """Warn if they would not have accepted a front that is sound."""
    if front.objectives != TIME_PROFIT:
        return
    errors = np.abs(front.points - [point(one, TIME_PROFIT) for one in evaluations]).max(axis=1)
    causes = []
    if (errors > _TOLERANCE).any():
        causes.append(
            f"the 2019 competitions' verifier would reject it: solution {errors.argmax() + 1} is "
            f"{errors.max():.2g} from its stated point, and it allows {_TOLERANCE:g}"
        )
    limits = {row["instance"]: int(row["max_solutions"]) for row in rows("competition_2019")}
    if len(front) > (limit := limits.get(str(identify(instance)), len(front))):
        causes.append(
            f"the 2019 competitions allowed {limit} solutions on this instance, not {len(front)}"
        )
    for cause in causes:
        warnings.warn(cause, InputWarning, stacklevel=2)
