"""A study's tables and figures, and the tables that every paper's study has."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import pandas as pd

from ttpkit.analysis.calibration import STRICT, by_algorithm
from ttpkit.analysis.claims import Claim, claims_table
from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.tables import with_digits
from ttpkit.studies.results import PAPERS_RUNS, Part, Results, abbreviated

CLAIMS, CALIBRATION_CELLS = "claims", "calibration_cells"
SHORTFALLS = (
    "how far each algorithm's mean is below the best of the paper's algorithms, on average over "
    "the cases. Less is better."
)
Shows = tuple[Part, ...]
_USUAL: Shows = (PAPERS_RUNS,)


class Exhibit(NamedTuple):
    """A table or a figure. Those of the paper are named "table3" or "figure1"; ours have words.

    `make` draws it from the results. It states the budget of the runs that it `shows`, if any.
    Its `caveat` says, from the results, what the caption must say first.
    """

    name: str
    make: Callable[..., Any]
    caption: str
    shows: Shows
    is_figure: bool = False
    caveat: Callable[[Results], str] = lambda results: ""

    def on(self, results: Results) -> "Exhibit":
        """Return it with the caption that some results call for."""
        return self._replace(caption=self.caveat(results) + self.caption)

    def named(self, name: str, *arguments: Any) -> "Exhibit":
        """Return one of several exhibits that share a function, which is given the `arguments`."""
        return self._replace(name=name, make=lambda results: self.make(results, *arguments))

    @property
    def in_paper(self) -> str | None:
        """What the paper calls it, such as "Table 3", if it has it."""
        kind = self.name.rstrip("0123456789")
        return f"{kind.capitalize()} {self.name[len(kind) :]}" if kind != self.name else None

    @property
    def title(self) -> str:
        """The caption, led by the paper's number for it if it has one."""
        return f"{self.in_paper}. {self.caption}" if self.in_paper else self.caption


def table(function: Callable[..., pd.DataFrame], caption: str, shows: Shows = _USUAL) -> Exhibit:
    """Declare a table, which takes its function's name."""
    return Exhibit(function.__name__, function, caption, shows)


def figure(function: Callable[..., Any], caption: str, shows: Shows = _USUAL) -> Exhibit:
    """Declare a figure, which takes its function's name."""
    return Exhibit(function.__name__, function, caption, shows, is_figure=True)


def verdicts(function: Callable[[Results], Iterable[Claim]], shows: Shows = _USUAL) -> Exhibit:
    """Declare the table of a paper's claims and their verdicts."""
    caption = "The paper's claims, checked on its authors' data and on our runs."
    return Exhibit(CLAIMS, lambda results: claims_table(function(results)), caption, shows)


def calibration(evidence: Callable[[Results], Evidence], shows: Shows = _USUAL) -> list[Exhibit]:
    """Declare the tables of our means against the published ones, by algorithm and by cell."""
    caption = (
        "Our algorithms against their published means. A cell agrees if our mean is within 1%, or "
        "within three standard errors of the difference, on either side. Gaps are in percent."
    )

    def algorithms(results: Results) -> pd.DataFrame:
        return by_algorithm(evidence(results).calibration())

    def cells(results: Results) -> pd.DataFrame:
        rows = abbreviated(evidence(results).calibration())
        rows = rows.drop(columns=["runs", "published runs", STRICT])
        rows["agrees"] = rows.agrees.map({True: "yes", False: "no"})
        small = {"mean": 5, "std": 5} if rows["mean"].abs().max() < 1 else {}
        return with_digits(rows, {"gap": 2, "errors": 1} | small)

    return [
        Exhibit("calibration", algorithms, caption, shows),
        Exhibit(CALIBRATION_CELLS, cells, "Each of our means beside the published one.", shows),
    ]
