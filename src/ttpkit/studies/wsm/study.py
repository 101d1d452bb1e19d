"""The WSM study, and what it shows."""

from ttpkit.analysis.statistics import FEWEST_PAIRS
from ttpkit.studies.exhibits import Exhibit, calibration, figure, findings, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part, Protocol
from ttpkit.studies.study import Paper, Preparation, Study
from ttpkit.studies.wsm import claims, exhibits, protocol
from ttpkit.studies.wsm.exhibits import COMPETITION_SECONDS, RUNS, SECONDS, TUNING_RUNS, evidence

_BRIEF = Part("part == 'grid' and not thorough", "on the grid")
_THOROUGH = Part("thorough", "on chosen instances of the grid")
_SAMPLES = tuple(
    Part(f"part == '{part}'", f"on a sample of the {part} instances") for part in protocol.SAMPLES
)
_GRID = (_BRIEF, _THOROUGH)
_NO_LONGER = f"thorough.sum() == 0 and part.isin({list(protocol.SAMPLES)}).sum() == 0"
_JUDGED = (_BRIEF._replace(query=f"{_BRIEF.query} and {_NO_LONGER}"), _THOROUGH, *_SAMPLES)
_UNSEEN = Part("part == 'unseen'", "on unseen instances", Protocol(RUNS, SECONDS, "s", 100))
_CONTEST = Part(
    f"part == 'competition' and {PAPERS_RUNS.query}",
    "on the competition's instances",
    Protocol(1, COMPETITION_SECONDS, "s", 9),
)
_TUNING = Part("", "for tuning", Protocol(TUNING_RUNS, SECONDS, "s", 96, "group"), table="tuned")
_SHORT = "Runs that are shorter than the paper's favour WSM."


def _leads(name: str, column: str, what: str, note: str) -> Exhibit:
    caption = f"WSM's {what}, in percent; a chart's scale is logarithmic beyond 1%. {note}"
    return figure(exhibits.leads, caption, _GRID).named(name, column)


_EXHIBITS = (
    verdicts(claims.claims, (*_GRID, *_SAMPLES, _CONTEST, _UNSEEN, _TUNING)),
    table(exhibits.table1, "The values that tuning chooses from.", shows=()),
    figure(exhibits.figure1, "The four distributions of the weight α.", shows=()),
    figure(
        exhibits.figure2,
        "Tuned settings: a line from each group of instances through its parameters.",
        (_TUNING,),
    ),
    figure(exhibits.figure3, "General against tuned parameters, on unseen instances.", (_UNSEEN,)),
    _leads("figure4", "hypervolume", "mean hypervolume over that of NDS-BRKGA", _SHORT),
    figure(
        exhibits.figure5,
        "Each method's share of our merged front, in percent. A point that both found counts for "
        f"both. {_SHORT}",
        _GRID,
    ),
    table(
        exhibits.wilcoxon_counts,
        "All instances that we ran, at either budget, by the outcome of Wilcoxon's exact test on "
        f"hypervolume, at 5%. With fewer than {FEWEST_PAIRS} runs, the test cannot be significant.",
        _GRID,
    ),
    table(
        exhibits.hypervolumes,
        "Mean hypervolume by base, in the published ideal and nadir points.",
        _GRID,
    ),
    table(exhibits.table2, "The most solutions that the 2019 competitions allowed.", shows=()),
    table(
        exhibits.table3,
        "Hypervolume on the competition instances, with the best published entries.",
        (_CONTEST, EXTRA_RUNS),
    ),
    figure(
        exhibits.figure6,
        "Hypervolume over time in the first run, with the published values of WSM and two entries. "
        "Our own solver (†) is no part of the replication.",
        (_CONTEST, EXTRA_RUNS),
    ),
    figure(
        exhibits.figure7,
        "The front of WSM's first run, coloured by the α that found each point.",
        (_CONTEST,),
    ),
    _leads("figure8", "over_rival", "best TTP objective over that of NDS-BRKGA", _SHORT),
    _leads(
        "figure9",
        "over_field",
        "best TTP objective over the best published one of 21 algorithms",
        "In a map, diamonds mark where it is higher.",
    ),
    *calibration(evidence, _JUDGED),
    findings(claims.findings, (*_GRID, *_SAMPLES)),
)

STUDY = Study(
    name="wsm",
    title="Weighted sums for time against profit, WSM (Chagas and Wagner)",
    plan=protocol.plan,
    tags=("part", "instance", "algorithm"),
    exhibits=_EXHIBITS,
    paper=Paper("WSM", evidence, Protocol(RUNS, SECONDS, "s", 960), "figure4"),
    collect=protocol.collect,
    collected=("shares", "progress", "points"),
    preparation=Preparation(
        protocol.all_tuning_seconds, protocol.tuning_files, protocol.tuned_table, ("tuned",)
    ),
    check=protocol.check,
    contest=exhibits.contest,
)
