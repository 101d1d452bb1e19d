"""What commands print of a result beside the best known value."""

from typing import Any

import ttpkit


def against_best_known(
    instance: "ttpkit.Instance", objective: float | None, as_json: bool
) -> dict[str, Any]:
    """Return the fields for a feasible `objective` under the fixed capacity; give None for any
    other. They are empty too for an instance that is not of the benchmark."""
    known = None if objective is None else ttpkit.best_known(instance)
    if known is None or objective is None:
        return dict.fromkeys(("best_known", "gap", "new_best"))
    gap, new = known.gap(objective), known.is_beaten_by(objective)
    if as_json:
        return {"best_known": known.value, "gap": gap, "new_best": new}
    side = f"{abs(gap):.3g}% {'below' if gap > 0 else 'above'}" if gap else "none: level with"
    return {
        "best_known": f"{known.value:.3f}".rstrip("0").rstrip(".")
        + f" ({'proved optimal' if known.optimal else known.source})",
        "gap": f"{side} the best known",
        "new_best": "yes: this is better than any value that we know of" if new else None,
    }
