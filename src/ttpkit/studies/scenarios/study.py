"""The scenario study, and what it shows."""

from typing import TYPE_CHECKING

from ttpkit.studies.base import WITH_EXTRA, Part, Protocol
from ttpkit.studies.deferred import Deferred
from ttpkit.studies.exhibits import (
    SHORTFALLS,
    calibration_exhibits,
    claims_exhibit,
    figure,
    findings_exhibit,
    table,
)
from ttpkit.studies.scenarios import protocol, tables
from ttpkit.studies.scenarios.claims import claims
from ttpkit.studies.scenarios.evidence import RUNS, SECONDS, evidence
from ttpkit.studies.scenarios.findings import findings
from ttpkit.studies.study import Paper, Study

if TYPE_CHECKING:
    from ttpkit.studies.scenarios import figures, sets
else:
    figures, sets = Deferred("scenarios.figures"), Deferred("scenarios.sets")

_MARKS = "Marks compare with ea (1), s5 (2) and c5 (3): better (+), worse (-) or neither (*)."

_EXHIBITS = (
    claims_exhibit(claims),
    table(tables.table1, "The five scenarios, and their probabilities in each set.", shows=()),
    table(
        tables.table2, f"Every scenario must fit; published for α = 0.8. {_MARKS}", shows=WITH_EXTRA
    ),
    table(
        tables.table3,
        f"The same runs, as α then has no effect; published for α = 0.9. {_MARKS}",
        shows=WITH_EXTRA,
    ),
    figure(figures.shortfalls, f"Table 2 in short: {SHORTFALLS}"),
    table(tables.conditional, f"Not in the paper: the experiment in which α matters. {_MARKS}"),
    table(
        tables.treatments,
        "The mean of S5 under each treatment of overflow, where all had one budget, and as "
        "published.",
        shows=(
            Part(
                "algorithm == 's5' and overflow != 'forbid'",
                "for S5 under other treatments of overflow",
                in_paper=False,
            ),
        ),
    ),
    *calibration_exhibits(evidence),
    findings_exhibit(findings),
)

STUDY = Study(
    name="scenarios",
    title="Weighted scenarios (Pathirage Don, Neumann and Neumann 2025)",
    plan=protocol.plan,
    tags=("instance", "set", "overflow", "alpha", "algorithm"),
    exhibits=_EXHIBITS,
    paper=Paper("Weighted scenarios", evidence, Protocol(RUNS, SECONDS, "s", 10), "shortfalls"),
    inputs=sets.inputs,
    contest=tables.contest,
)
