"""The scenario study, and what it shows."""

from ttpkit.studies.budgets import check_instances
from ttpkit.studies.exhibits import SHORTFALLS, calibration, figure, findings, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part, Protocol
from ttpkit.studies.scenarios import claims, exhibits, protocol
from ttpkit.studies.scenarios.exhibits import RUNS, SECONDS, evidence
from ttpkit.studies.study import Paper, Study

_MARKS = (
    "Marks compare with ea (1), s5 (2) and c5 (3): better (+), worse (-) or neither (*), by the "
    f"tests of Kruskal-Wallis and Dunn. With under {RUNS} runs, these are permutation tests."
)
_FIT = Part(f"{PAPERS_RUNS.query} and overflow == 'forbid'", "with overflow forbidden")
_CONDITIONAL = Part("overflow == 'conditional'", "with overflow allowed", in_paper=False)
_TREATED = Part(
    "algorithm == 's5' and overflow != 'forbid'",
    "for S5 under other treatments of overflow",
    in_paper=False,
)
_EXHIBITS = (
    verdicts(claims.claims, (_FIT,)),
    table(exhibits.table1, "The five scenarios, and their probabilities in each set.", shows=()),
    table(
        exhibits.forbid,
        f"Every scenario must fit; published for α = 0.8. {_MARKS}",
        (_FIT, EXTRA_RUNS),
    ).named("table2", 0.8),
    table(
        exhibits.forbid,
        f"The same runs, as α then has no effect; published for α = 0.9. {_MARKS}",
        (_FIT, EXTRA_RUNS),
    ).named("table3", 0.9),
    figure(exhibits.shortfalls, f"The paper's Table 2 in short: {SHORTFALLS}", (_FIT,)),
    table(exhibits.conditional, f"The experiment in which α matters. {_MARKS}", (_CONDITIONAL,)),
    table(
        exhibits.treatments,
        "The mean of S5 under each treatment of overflow, where all had one budget, and as "
        "published.",
        (_TREATED,),
    ),
    *calibration(evidence, (_FIT,)),
    findings(claims.findings, (_FIT, _CONDITIONAL)),
)

STUDY = Study(
    name="scenarios",
    title="Weighted scenarios (Pathirage Don, Neumann and Neumann 2025)",
    plan=protocol.plan,
    tags=("instance", "set", "overflow", "alpha", "algorithm"),
    exhibits=_EXHIBITS,
    paper=Paper("Weighted scenarios", evidence, Protocol(RUNS, SECONDS, "s", 10), "shortfalls"),
    check=check_instances,
    contest=exhibits.contest,
)
