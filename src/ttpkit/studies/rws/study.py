"""The RWS study, and what it shows."""

from typing import TYPE_CHECKING

from ttpkit.studies.base import WITH_EXTRA
from ttpkit.studies.deferred import Deferred
from ttpkit.studies.exhibits import (
    calibration_exhibits,
    claims_exhibit,
    figure,
    findings_exhibit,
    table,
)
from ttpkit.studies.rws import protocol, tables
from ttpkit.studies.rws.claims import claims
from ttpkit.studies.rws.evidence import RUNS, SECONDS, evidence
from ttpkit.studies.rws.findings import findings
from ttpkit.studies.study import Paper, Study

if TYPE_CHECKING:
    from ttpkit.studies.rws import figures
else:
    figures = Deferred("rws.figures")

_RANKS = "mean, relative standard deviation in percent, and rank"
_RESCALED = "the means of the two exponents, rescaled on each instance from the"
_BY_MEANS = "lowest mean of any algorithm (0) to the highest (1), ours and published apart."
_EXHIBITS = (
    claims_exhibit(claims),
    figure(figures.figure1, "The worked example, with both of its packings.", shows=()),
    figure(figures.figure2, "How the reverse pass picks, on a made-up tour.", shows=()),
    table(tables.table1, f"Category A: {_RANKS}.", WITH_EXTRA),
    table(tables.table2, f"Category B: {_RANKS}.", WITH_EXTRA),
    table(tables.table3, f"Category C: {_RANKS}.", WITH_EXTRA),
    table(tables.rank_tests, "Friedman's test of the four algorithms, and their mean ranks."),
    figure(figures.figure3, "Mean ranks; a bar joins those that Nemenyi's test cannot tell apart."),
    table(tables.table4, "The mean of RWS with exponent 1.5 (Solver 1) and 1 (Solver 2)."),
    figure(figures.figure4, f"Category A: {_RESCALED} {_BY_MEANS}"),
    figure(figures.figure5, f"Category B: {_RESCALED} {_BY_MEANS}"),
    figure(figures.figure6, f"Category C: {_RESCALED} {_BY_MEANS}"),
    figure(figures.figure7, f"Category D: {_RESCALED} worst run (0) to the best (1)."),
    table(tables.misprints, "Published means of RWS that differ between its tables.", shows=()),
    *calibration_exhibits(evidence),
    findings_exhibit(findings),
)

STUDY = Study(
    name="rws",
    title="Reverse-order packing, RWS (Yang et al.)",
    plan=protocol.plan,
    tags=("category", "base", "instance", "algorithm"),
    exhibits=_EXHIBITS,
    paper=Paper(evidence, {"runs": RUNS, "seconds": SECONDS}),
    contest=tables.contest,
)
