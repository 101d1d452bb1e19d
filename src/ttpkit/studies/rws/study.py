"""The RWS study, and what it shows."""

from ttpkit.studies.exhibits import Exhibit, Shows, calibration, figure, table, verdicts
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Part
from ttpkit.studies.rws import claims, exhibits, protocol
from ttpkit.studies.rws.exhibits import evidence
from ttpkit.studies.study import Paper, Study

_USUAL = f"{PAPERS_RUNS.query} and version != '{protocol.PRINTED}'"
_USUAL += " and (share.notna() or share.count() == 0)"
_MATLS = Part("algorithm == 'matls' and share.count() > 0", "for MATLS, whose program we lack")
_RIVALS = Part(f"{_USUAL} and category != 'D'"), _MATLS
_D = (Part("category == 'D'", "in category D"),)
_BY_MEANS = "lowest mean of any algorithm (0) to the highest (1), ours and published apart."
_SOLVERS = "RWS's mean with exponent 1.5 (Solver 1) and 1 (Solver 2)."
_IN_SAMPLE = "We chose tours, bugs and budgets against these means, except those of exponent 1."


def _ranked(name: str, category: str) -> Exhibit:
    caption = f"Category {category}: mean, relative standard deviation in percent, and rank. "
    caption += "The published ranks are as printed, and their mean is over the instances shown."
    return table(exhibits.ranked, caption, (*_RIVALS, EXTRA_RUNS)).named(name, category)


def _rescaled(name: str, category: str, scale: str = _BY_MEANS, shows: Shows = _RIVALS) -> Exhibit:
    caption = f"Category {category}: the means of the two exponents, rescaled on each instance"
    return figure(exhibits.rescaled, f"{caption} from the {scale}", shows).named(name, category)


_CALIBRATION = calibration(evidence, _RIVALS)
_EXHIBITS = (
    verdicts(claims.claims, (*_RIVALS, *_D)),
    figure(exhibits.figure1, "The worked example, with both of its packings.", shows=()),
    figure(exhibits.figure2, "How the reverse pass picks, on a made-up tour.", shows=()),
    _ranked("table1", "A"),
    _ranked("table2", "B"),
    _ranked("table3", "C"),
    figure(
        exhibits.figure3,
        "Mean ranks of our means, and of the published means on the same instances. A bar joins "
        "those that Nemenyi's test cannot tell apart.",
        _RIVALS,
    ),
    table(exhibits.table4, _SOLVERS, (_RIVALS[0], *_D)),
    _rescaled("figure4", "A"),
    _rescaled("figure5", "B"),
    _rescaled("figure6", "C"),
    _rescaled("figure7", "D", "worst run (0) to the best (1).", _D),
    *(one._replace(caption=f"{one.caption} {_IN_SAMPLE}") for one in _CALIBRATION),
)

_PROTOCOL = "10 runs of 600 s on 60 instances"
_TITLE = (
    "Solving the Travelling Thief Problem based on Item Selection Weight and Reverse "
    "Order Allocation"
)
_ABOUT = "Picks items backwards, from the tour's end."
STUDY = Study(
    name="rws",
    title="Reverse-order packing, RWS (Yang et al.)",
    plan=lambda settings: list(protocol.plan(settings)),
    tags=("category", "base", "instance", "algorithm", "version", "share"),
    exhibits=_EXHIBITS,
    paper=Paper("RWS", evidence, _PROTOCOL, "figure3", _TITLE, _ABOUT),
    published=exhibits.all_published,
    check=protocol.check,
)
