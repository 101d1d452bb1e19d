"""The comparison, and what it shows."""

from typing import TYPE_CHECKING

from ttpkit.studies.comparison import protocol, tables
from ttpkit.studies.deferred import Deferred
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.study import Collector, Study

if TYPE_CHECKING:
    from ttpkit.studies.comparison import collect, figures
else:
    collect, figures = Deferred("comparison.collect"), Deferred("comparison.figures")

_EXHIBITS = (
    table(tables.overview, "Each algorithm's mean rank, wins, and mean gaps in percent."),
    table(
        tables.objectives,
        "Mean ± deviation of the objective, with the published reference value and the highest "
        "published value that we know of. That is second-hand; docs/best-known.md has the sources.",
    ),
    figure(figures.ranks, "Mean ranks; a bar joins those that the test cannot tell apart."),
    figure(
        figures.gap_chart,
        "The gap of each mean to its instance's yardstick: a proved optimum, or else the published "
        "reference value, or else the best run. Below 0 is better.",
    ),
    figure(
        figures.over_time,
        "The gap to the yardstick as the runs go on: the median over the instances of the median "
        "run. A run without a solution counts as the worst.",
    ),
)

STUDY = Study(
    name="comparison",
    title="Solvers compared, with tandem",
    plan=protocol.plan,
    exhibits=_EXHIBITS,
    collector=Collector(collect.collect, ("traces",)),
    check=protocol.check,
)
