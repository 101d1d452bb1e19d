"""The article's figures that come from the benchmarks' committed rows, and from no preset."""

from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.analysis.criteria import lead
from ttpkit.catalogue.best_known import look_up
from ttpkit.studies.results import published

_SLOW = 10
"""Seconds. Below that, the published times are mostly a program's start."""


def _highest(rows: pd.DataFrame) -> dict[str, object]:
    sides = [look_up(one.instance).against_published(one.best) for one in rows.itertuples()]
    spread = lead(rows.best, rows.worst)
    return {
        "instances": len(rows),
        "runs": rows.runs.min(),
        "seconds": f"{rows.seconds.min():.0f} to {rows.seconds.max():.0f}",
        "above": sides.count(1),
        "level": sides.count(0),
        "below": sides.count(-1),
        "spread": f"{spread.mean():.2f}% ± {spread.sem():.2f}",
    }


def _coco(rows: pd.DataFrame) -> dict[str, object]:
    leads = lead(rows.tandem, rows.coco)
    return {
        "instances": len(leads),
        "seconds": " or ".join(f"{seconds:g}" for seconds in sorted(rows.seconds.unique())),
        "ahead": (leads > 0).sum(),
        "behind": (leads < 0).sum(),
        "median": f"{leads.median():+.1f}%".replace("-", "−"),
    }


def _exact(rows: pd.DataFrame) -> dict[str, object]:
    table = rows.join(published("small_optima").set_index("file"), "instance")
    slow = table[table.dp_seconds > _SLOW]
    return {
        "instances": len(table),
        "proved": table.optimal.sum(),
        "published": table.optimum.notna().sum(),
        "agree": np.isclose(table.objective, table.optimum, rtol=0, atol=1e-4).sum(),
        "longest": f"{table.took.max():.1f}",
        "slow": len(slow),
        "slow_seconds": _SLOW,
        "ratio": f"{np.exp(np.log(slow.dp_seconds / slow.took).mean()):,.0f}",
    }


_SUMMARIES = {
    "highest": ("tandem_highest.csv", _highest),
    "coco": ("coco.csv", _coco),
    "exact": ("exact_optima.csv", _exact),
}


def headlines(folder: Path) -> dict[str, dict[str, str]] | None:
    """Return each benchmark's figures as text; None if the folder lacks their rows."""
    if not all((folder / file).exists() for file, _ in _SUMMARIES.values()):
        return None
    return {
        name: {key: str(value) for key, value in summary(pd.read_csv(folder / file)).items()}
        for name, (file, summary) in _SUMMARIES.items()
    }
