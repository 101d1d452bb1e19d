"""An experiment's results beside the best known values."""

from collections.abc import Iterable

import pandas as pd

from ttpkit.api.best import best_known
from ttpkit.catalogue.best_known import BestKnown
from ttpkit.experiments.cases import Case

CAPTION = (
    "The gap of each algorithm's mean to the best known value, in percent. Below 0 is better than "
    "that value."
)


def known_values(cases: Iterable[Case]) -> dict[str, BestKnown]:
    """Return the entry of each case that is a benchmark instance under the fixed capacity, by the
    case's label."""
    found = {case.label: best_known(case.source) for case in cases if not case.options}
    return {label: known for label, known in found.items() if known}


def run_columns(objectives: Iterable[float], known: Iterable[BestKnown | None]) -> pd.DataFrame:
    """Return each run's best known value, its gap to that, and whether it is a new best."""
    lines = [
        (one.value, one.gap(found), one.is_beaten_by(found))
        if one and pd.notna(found)
        else (one and one.value, None, False)
        for found, one in zip(objectives, known, strict=True)
    ]
    table = pd.DataFrame(lines, columns=["best_known", "gap", "new_best"])
    return table.astype({"best_known": float, "gap": float})


def gap_table(runs: dict[str, pd.DataFrame], known: dict[str, BestKnown]) -> pd.DataFrame:
    """Return a row for each case, given its runs by its label."""
    lines = []
    for label, own in runs.items():
        means = own.groupby("algorithm", sort=False).gap.mean().add_suffix(" gap")
        best = own[own.new_best].nlargest(1, "objective")
        new = "".join(f"{one.objective:.3f} by {one.algorithm}" for one in best.itertuples())
        head = {"instance": label, "best known": known[label].value, "source": known[label].source}
        lines.append({**head, **means, "new best": new})
    table = pd.DataFrame(lines, columns=None if lines else ["instance", "best known", "source"])
    table.attrs["digits"] = {" gap": 2, "best known": 2}
    return table
