"""What is found of one claimed value, or of one solution."""

from dataclasses import dataclass, replace

from ttpkit.catalogue.best_known import Printed, look_up

INFEASIBLE, ABOVE_BOUND, FAR_ABOVE = "infeasible", "above bound", "far above"
MISSTATED = "misstated"


@dataclass(frozen=True)
class Checked:
    """One result beside the best known value. docs/check.md describes the fields."""

    where: str
    instance: str | None = None
    label: str | None = None
    value: float | None = None
    best_known: float | None = None
    upper_bound: float | None = None
    gap: float | None = None
    new_best: bool = False
    flag: str | None = None
    reason: str | None = None
    error: str | None = None


def judge(where: str, instance: str, label: str | None, claimed: Printed, far: float) -> Checked:
    """Flag a value that no solution can have, or that is surely more than `far` percent above the
    best known."""
    known = look_up(instance)
    flag = reason = None
    if known.rules_out(*claimed):
        flag = ABOVE_BOUND
        bound = "optimum" if known.optimal else "upper bound"
        reason = f"the proved {bound} is {known.upper_bound:.3f}"
    elif known.gap(claimed.value - claimed.rounding) < -far and known.gap(*claimed) < 0:
        flag, reason = FAR_ABOVE, f"more than {far:g}% above the best known"
    found = Checked(where, instance, label, claimed.value, known.value, known.upper_bound)
    new_best = known.is_beaten_by(*claimed) and not flag
    return replace(found, gap=known.gap(*claimed), new_best=new_best, flag=flag, reason=reason)
