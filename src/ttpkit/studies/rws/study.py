"""The RWS study, and what it shows."""

from ttpkit.studies.exhibits import Exhibit, calibration, figure, findings, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part, Protocol
from ttpkit.studies.rws import claims, exhibits, protocol
from ttpkit.studies.rws.exhibits import RUNS, SECONDS, evidence
from ttpkit.studies.study import Paper, Study

_USUAL = f"{PAPERS_RUNS.query} and version != '{protocol.PRINTED}' and not thorough"
_SHORT = Part(f"{_USUAL} and category != 'D'", "in categories A to C")
_UNLESS_LONGER = _SHORT._replace(query=f"{_SHORT.query} and thorough.sum() == 0")
_ONE_CATEGORY = Protocol(RUNS, SECONDS, "s", 20)
_LONGER = Part("thorough", "for the four rivals in category C", _ONE_CATEGORY)
_PRINTED = Part(f"version == '{protocol.PRINTED}'", "for RWS as printed", in_paper=False)
_D = Part("category == 'D'", "in category D", _ONE_CATEGORY)
_JUDGED = (_SHORT, _LONGER)
_VERSIONS = (
    "as their authors ran them, from stored tours and with two bugs; with the library's defaults, "
    "which have neither; and as printed"
)
_ONE_BUDGET = "Longer runs in category C are left out, so that all have the same limit."
_BY_MEANS = "lowest mean of any algorithm (0) to the highest (1), ours and published apart."


def _ranked(name: str, category: str, *shows: Part) -> Exhibit:
    caption = f"Category {category}: mean, relative standard deviation in percent, and rank."
    return table(exhibits.ranked, caption, (*shows, EXTRA_RUNS)).named(name, category)


def _rescaled(name: str, category: str, scale: str, shows: Part) -> Exhibit:
    caption = f"Category {category}: the means of the two exponents, rescaled on each instance"
    return figure(exhibits.rescaled, f"{caption} from the {scale}", (shows,)).named(name, category)


_EXHIBITS = (
    verdicts(claims.claims, (*_JUDGED, _D)),
    figure(exhibits.figure1, "The worked example, with both of its packings.", shows=()),
    figure(exhibits.figure2, "How the reverse pass picks, on a made-up tour.", shows=()),
    _ranked("table1", "A", _SHORT),
    _ranked("table2", "B", _SHORT),
    _ranked("table3", "C", _UNLESS_LONGER, _LONGER),
    table(
        exhibits.rank_tests, "Mean ranks, with Friedman's and Nemenyi's permutation tests.", _JUDGED
    ),
    figure(
        exhibits.figure3,
        "Mean ranks; a bar joins those that Nemenyi's test cannot tell apart.",
        _JUDGED,
    ),
    table(
        exhibits.table4,
        f"The mean of RWS with exponent 1.5 (Solver 1) and 1 (Solver 2). {_ONE_BUDGET}",
        (_SHORT, _D),
    ),
    _rescaled("figure4", "A", _BY_MEANS, _SHORT),
    _rescaled("figure5", "B", _BY_MEANS, _SHORT),
    _rescaled("figure6", "C", f"{_BY_MEANS} {_ONE_BUDGET}", _SHORT),
    _rescaled("figure7", "D", "worst run (0) to the best (1).", _D),
    table(exhibits.misprints, "Published means of RWS that differ between its tables.", shows=()),
    *calibration(evidence, _JUDGED),
    table(
        exhibits.versions,
        f"RWS and CS2SA* against their published means: {_VERSIONS}. Gaps are in percent. "
        f"{_ONE_BUDGET}",
        (_SHORT, _PRINTED),
    ),
    table(
        exhibits.version_gaps,
        f"The gap of RWS and CS2SA* to each published mean, in percent: {_VERSIONS}. {_ONE_BUDGET}",
        (_SHORT, _PRINTED),
    ),
    findings(claims.findings, (*_JUDGED, _PRINTED)),
)

STUDY = Study(
    name="rws",
    title="Reverse-order packing, RWS (Yang et al.)",
    plan=protocol.plan,
    tags=("category", "base", "instance", "algorithm", "version", "thorough"),
    exhibits=_EXHIBITS,
    paper=Paper("RWS", evidence, Protocol(RUNS, SECONDS, "s", 60), "figure3"),
    check=protocol.check,
    contest=exhibits.contest,
)
