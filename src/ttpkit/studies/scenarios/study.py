"""The scenario study, and what it shows."""

from ttpkit.studies.budgets import check_instances
from ttpkit.studies.exhibits import SHORTFALLS, calibration, figure, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part, published
from ttpkit.studies.scenarios import claims, exhibits, protocol
from ttpkit.studies.scenarios.exhibits import RUNS, evidence
from ttpkit.studies.study import Paper, Study

_MARKS = (
    "Marks compare with the EA (1), S5 (2) and C5 (3): better (+), worse (-) or neither (*), by "
    f"the tests of Kruskal-Wallis and Dunn. With under {RUNS} runs, these are permutation tests."
)
_FORBIDDEN = "Published for α = {}. Our runs forbid overflow, and so serve for both α. " + _MARKS
_FIT = Part(f"{PAPERS_RUNS.query} and overflow == 'forbid'", "with overflow forbidden")
_CONDITIONAL = Part("overflow == 'conditional'", "with overflow allowed")
_TREATED = _CONDITIONAL._replace(query="algorithm != 'ea' and overflow != 'forbid'")
_TREATMENTS = (
    "The means of S5 and C5 by treatment of overflow, at one budget. We chose to forbid overflow "
    "against S5's published means, so only C5's are a test of that."
)
_EXHIBITS = (
    verdicts(claims.claims, (_FIT, _CONDITIONAL)),
    table(exhibits.table1, "The five scenarios, and their probabilities in each set.", shows=()),
    table(exhibits.forbid, _FORBIDDEN.format(0.8), (_FIT, EXTRA_RUNS)).named("table2", 0.8),
    table(exhibits.forbid, _FORBIDDEN.format(0.9), (_FIT, EXTRA_RUNS)).named("table3", 0.9),
    figure(exhibits.shortfalls, f"The paper's Table 2 in short: {SHORTFALLS}", (_FIT,)),
    table(exhibits.conditional, f"The paper's model, where α matters. {_MARKS}", (_CONDITIONAL,)),
    table(exhibits.treatments, _TREATMENTS, (_TREATED,)),
    *calibration(evidence, (_FIT,)),
)

_PROTOCOL = "30 runs of 600 s on ten instances"
_TITLE = "Weighted-Scenario Optimisation for the Chance Constrained Travelling Thief Problem"
_ABOUT = "Plans for uncertain weights, as five scenarios."
STUDY = Study(
    name="scenarios",
    title="Weighted scenarios (Pathirage Don, Neumann and Neumann 2025)",
    plan=lambda settings: list(protocol.plan(settings)),
    tags=("instance", "set", "overflow", "alpha", "algorithm"),
    exhibits=_EXHIBITS,
    paper=Paper("Weighted scenarios", evidence, _PROTOCOL, "shortfalls", _TITLE, _ABOUT),
    published=lambda: published("scenarios_published").assign(measure="objective", runs=RUNS),
    check=check_instances,
)
