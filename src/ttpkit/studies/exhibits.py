"""A study's tables and figures, and the tables that every paper's study has."""

import functools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from ttpkit.analysis.calibration import by_algorithm
from ttpkit.analysis.claims import Claim, claims_table
from ttpkit.analysis.evidence import Evidence
from ttpkit.studies.base import PAPERS_RUNS, Part
from ttpkit.studies.results import Results, abbreviated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CLAIMS, FINDINGS = "claims", "findings"
CALIBRATION, CALIBRATION_CELLS = "calibration", "calibration_cells"
SHORTFALLS = (
    "how far each algorithm's mean is below the best algorithm's, on average over the cases. "
    "Shorter is better."
)
Shows = tuple[Part, ...]
_USUAL: Shows = (PAPERS_RUNS,)


class Exhibit(NamedTuple):
    """A table or a figure. Those of the paper are named "table3" or "figure1"; ours have words.

    It states the budget of the runs that it `shows`, if any. The workflow draws it again after an
    edit to the module of `make`, or to one that this imports.
    """

    name: str
    make: Callable[[Results], Any]
    caption: str
    shows: Shows
    is_figure: bool

    @property
    def in_paper(self) -> str | None:
        """What the paper calls it, such as "Table 3", if it has it."""
        kind = self.name.rstrip("0123456789")
        return f"{kind.capitalize()} {self.name[len(kind) :]}" if kind != self.name else None

    @property
    def title(self) -> str:
        """The caption, led by the paper's number for it if it has one."""
        return f"{self.in_paper}. {self.caption}" if self.in_paper else self.caption


def table(make: Callable[[Results], pd.DataFrame], caption: str, shows: Shows = _USUAL) -> Exhibit:
    """Declare a table, which takes its function's name."""
    return Exhibit(make.__name__, make, caption, shows, False)


def figure(make: Callable[[Results], "Figure"], caption: str, shows: Shows = _USUAL) -> Exhibit:
    """Declare a figure, which takes its function's name."""
    return Exhibit(make.__name__, make, caption, shows, True)


def _made_from(
    source: Callable[[Results], Any],
    tabulate: Callable[[Any], pd.DataFrame],
    name: str,
    caption: str,
    shows: Shows,
) -> Exhibit:
    make = functools.wraps(source)(lambda results: tabulate(source(results)))
    return Exhibit(name, make, caption, shows, False)


def claims_exhibit(claims: Callable[[Results], Iterable[Claim]], shows: Shows = _USUAL) -> Exhibit:
    """Declare the table of a paper's claims and their verdicts."""
    caption = "The paper's claims, checked on its authors' data and on our runs."
    return _made_from(claims, claims_table, CLAIMS, caption, shows)


def findings_exhibit(
    findings: Callable[[Results], Iterable[tuple[str, str]]], shows: Shows = _USUAL
) -> Exhibit:
    """Declare the table of findings, each with its evidence."""

    def tabulate(found: Iterable[tuple[str, str]]) -> pd.DataFrame:
        return pd.DataFrame(list(found), columns=["finding", "evidence"])

    return _made_from(findings, tabulate, FINDINGS, "What the paper does not say.", shows)


def calibration_exhibits(
    evidence: Callable[[Results], Evidence], shows: Shows = _USUAL
) -> tuple[Exhibit, Exhibit]:
    """Declare the tables of our means against the published ones, by algorithm and by cell."""
    caption = (
        "Our algorithms against their published means. A cell is calibrated if our mean is within "
        "three standard errors of the difference, or 1%, on either side. Gaps are in percent."
    )
    return (
        _made_from(evidence, lambda e: by_algorithm(e.calibration()), CALIBRATION, caption, shows),
        _made_from(evidence, _by_cell, CALIBRATION_CELLS, "Each cell of the calibration.", shows),
    )


def _by_cell(evidence: Evidence) -> pd.DataFrame:
    cells = evidence.calibration()
    shown = abbreviated(cells.drop(columns=["runs", "published runs"]))
    shown["calibrated"] = shown.calibrated.map({True: "yes", False: "no"})
    shown.attrs["digits"] = {"gap": 2, "errors": 1}
    if len(cells) and cells["mean"].abs().max() < 1:
        shown.attrs["digits"] |= {"mean": 5, "std": 5}
    return shown
