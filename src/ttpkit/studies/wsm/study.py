"""The WSM study, and what it shows."""

from functools import partial
from typing import Any

from ttpkit.studies.exhibits import Exhibit, calibration, figure, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part
from ttpkit.studies.study import Paper, Preparation, Study
from ttpkit.studies.wsm import claims, exhibits, protocol
from ttpkit.studies.wsm.exhibits import FIELD, FIVE_HOURS, RIVAL, evidence
from ttpkit.studies.wsm.protocol import SECONDS

_BRIEF = Part("part == 'grid' and not thorough", "on the grid")
_THOROUGH = Part("thorough", "on chosen instances of the grid")
_SAMPLES = tuple(
    Part(f"part == '{part}'", f"on a sample of the {part} instances") for part in protocol.SAMPLES
)
_GRID = (_BRIEF, _THOROUGH)
_NO_SAMPLE = f"part.isin({list(protocol.SAMPLES)}).sum() == 0"
_JUDGED = (*(part._replace(query=f"{part.query} and {_NO_SAMPLE}") for part in _GRID), *_SAMPLES)
_UNSEEN = Part("part == 'unseen'", "on unseen instances")
_CONTEST = Part(f"part == 'competition' and {PAPERS_RUNS.query}", "on the competition's instances")
_TUNING = Part("", "for tuning", table="tuned")
_TENTH = SECONDS / 10
"""With a tenth of the paper's budget, NDS-BRKGA comes near its published means."""


def _figure(draw: Any, part: str, seconds: float, caption: str) -> Exhibit:
    """Declare a figure that is like the paper's only if the runs of its part are so long."""
    shows = {"grid": _GRID, "tuning": (_TUNING,), "unseen": (_UNSEEN,), "competition": (_CONTEST,)}
    caveat = partial(exhibits.too_short, part, seconds)
    return figure(draw, caption, shows[part])._replace(caveat=caveat)


def _leads(name: str, column: str, seconds: float, what: str) -> Exhibit:
    caption = f"The lead of WSM's {what}, in percent, on a linear scale."
    caption += " Diamonds mark where it is ahead." * (column == FIELD)
    return _figure(exhibits.leads, "grid", seconds, caption).named(name, column)


_EXHIBITS = (
    verdicts(claims.claims, (*_GRID, *_SAMPLES, _CONTEST, _UNSEEN, _TUNING)),
    table(exhibits.table1, "The values that tuning chooses from.", shows=()),
    figure(exhibits.figure1, "The four distributions of the weight α.", shows=()),
    _figure(exhibits.figure2, "tuning", SECONDS, "The tuned parameters of each group, as a line."),
    _figure(exhibits.figure3, "unseen", SECONDS, "WSM's parameters on unseen instances."),
    _leads("figure4", "hypervolume", _TENTH, "mean hypervolume over that of NDS-BRKGA"),
    _figure(
        exhibits.figure5,
        "grid",
        _TENTH,
        "Only the pattern compares with the paper's, as we merge subsets of fewer fronts. Each "
        "method's share of the merged front, in percent. A point that both found counts for both.",
    ),
    table(exhibits.table2, "The most solutions that the 2019 competitions allowed.", shows=()),
    table(
        exhibits.table3,
        "Hypervolume on the competition instances, with the best published entries.",
        (_CONTEST, EXTRA_RUNS),
    ),
    _figure(exhibits.figure6, "competition", FIVE_HOURS, "WSM's hypervolume over time."),
    _figure(exhibits.figure7, "competition", FIVE_HOURS, "WSM's front, coloured by α."),
    _leads("figure8", RIVAL, _TENTH, "best TTP objective over that of NDS-BRKGA"),
    _leads("figure9", FIELD, SECONDS, "best TTP objective over the best of 21 algorithms"),
    *calibration(evidence, _JUDGED),
)

_PROTOCOL = "30 runs of 600 s on 960 instances, 1,000 to tune each group, and 5 hours to compete"
_TITLE = "A weighted-sum method for solving the bi-objective traveling thief problem"
_ABOUT = "Trades time against profit, by weighted sums."
STUDY = Study(
    name="wsm",
    title="Weighted sums for time against profit, WSM (Chagas and Wagner)",
    plan=lambda settings: list(protocol.plan(settings)),
    tags=("part", "instance", "algorithm", "thorough", "share"),
    exhibits=_EXHIBITS,
    paper=Paper("WSM", evidence, _PROTOCOL, "figure4", _TITLE, _ABOUT),
    collect=protocol.collect,
    collected=("shares", "progress", "points"),
    preparation=Preparation(
        protocol.all_tuning_seconds, protocol.tuning_files, protocol.tuned_table, ("tuned",)
    ),
    published=exhibits.all_published,
    check=protocol.check,
)
