"""Quality against time, for tandem and CoCo (Namazi et al. 2023). It draws the README's chart.

coco_curve.py [PROGRAM]

Without a program, only tandem runs, and is drawn beside the rows of CoCo that there are.
"""

import sys
from pathlib import Path

import peers
from coco import NAMES
from ledger import Ledger, Row, percent, timed

import ttpkit
from ttpkit.analysis.style import log_scale, looks, panels, save

INSTANCES = NAMES[:20:3]
SECONDS = {"tandem": (0.25, 1, 4, 15), "CoCo": (1, 4, 15, 60)}
"""Each is the limit of a run of its own. CoCo takes whole seconds only."""
CHART = Path(__file__).parents[1] / "docs" / "against-coco.png"


def measure(instance: str, solver: str, seconds: float) -> Row:
    """CoCo's solution is evaluated by us. Its time includes writing the instance's file."""
    loaded = ttpkit.load_instance(instance)
    if solver == "tandem":
        found = ttpkit.solve(loaded, seconds=seconds)
        return {"objective": found.objective, "took": round(found.seconds, 2)}
    solution, took = timed(peers.coco, sys.argv[1], instance, seconds)
    theirs = ttpkit.evaluate(loaded, solution)
    assert theirs.feasible
    return {"objective": theirs.objective, "took": round(took, 2)}


def draw() -> None:
    """Show the mean over the instances, with its standard error."""
    rows = Ledger("coco_curve").table(any_code=True)
    values = rows.pivot(index=["solver", "seconds"], columns="instance", values="objective")
    leads = percent(values, values.loc["CoCo", max(SECONDS["CoCo"])])
    summary = leads.agg(["mean", "sem"], axis=1)
    print(summary.round(2), rows.groupby(["solver", "seconds"]).took.max(), sep="\n")
    figure, (panel,) = panels(height=3.3, width=6.4)
    for solver, look in looks(SECONDS).items():
        own = summary.loc[solver]
        panel.errorbar(own.index, own["mean"], own["sem"], capsize=3, label=solver, **look)
    panel.axhline(0, color="#999999", linewidth=0.6)
    log_scale(panel, "time limit in seconds, on one core")
    panel.set_ylabel("objective, in percent above\nCoCo's after 60 s")
    panel.set_title(f"Mean and standard error over {values.shape[1]} instances", fontsize=10)
    panel.legend(frameon=False, loc="lower right")
    save(figure, CHART)


if __name__ == "__main__":
    ledger = Ledger("coco_curve", *sys.argv[1:2])
    for name in INSTANCES:
        for solver in SECONDS if sys.argv[1:] else ["tandem"]:
            for limit in SECONDS[solver]:
                ledger.row(measure, instance=name, solver=solver, seconds=limit)
    draw()
