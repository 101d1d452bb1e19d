"""The list of studies, and what a study declares, which is all that the workflow knows of it.

CONTRIBUTING.md has a guide.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.runs.plan import PER_ALGORITHM, Request
from ttpkit.studies.base import Place, Settings
from ttpkit.studies.exhibits import CLAIMS, Exhibit
from ttpkit.studies.results import Results

Tables = dict[str, pd.DataFrame]
"""CSV files by name."""
STUDIES = ("greedy", "scenarios", "rws", "wsm", "ibea", "comparison")
"""Each is a package here, whose module `study` declares its `STUDY`."""


class Paper(NamedTuple):
    """A paper's `short` name and its budget, or `protocol`. `evidence` sets our runs beside theirs.
    The index page gives its `main_figure`, its `title`, and a line `about` what it does."""

    short: str
    evidence: Callable[[Results], Evidence]
    protocol: str
    main_figure: str
    title: str
    about: str


class Preparation(NamedTuple):
    """The work of a study's own rules, such as tuning. It takes so many `seconds`, and leaves
    `files`, from which `gather` makes the tables named in `data`. The archive has those tables too,
    and each of the three functions leaves out the work that the study takes from there."""

    seconds: Callable[[Settings], float]
    files: Callable[[Settings], list[str]]
    gather: Callable[[Settings], Tables]
    data: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Study:
    """A study, whose settings are the section that has its `name`.

    Attributes:
        plan: gives the requests for all its runs.
        tags: the columns of runs.csv that say which setting a run belongs to.
        exhibits: its tables and figures, in reading order.
        paper: the paper that it reproduces, if any.
        published: gives what that paper published, as `load_study` does.
        collect: derives data from the runs that found a solution, with their `record` as a column.
            It returns them as "runs", with any further columns, and the tables named in
            `collected`. It reads nothing that the workflow writes, so `make verify` can call it.
        check: refuses what the schema cannot see, given the user's changes to its section and the
            section that came of them.
        same_machine: whether a run that is to be timed here keeps the study from reusing the
            archive, whose runs were timed on another machine.
    """

    name: str
    title: str
    plan: Callable[[Settings], list[Request]]
    tags: tuple[str, ...] = ("instance", "algorithm")
    exhibits: tuple[Exhibit, ...]
    paper: Paper | None = None
    published: Callable[[], pd.DataFrame] | None = None
    collect: Callable[[pd.DataFrame, Settings], Tables] | None = None
    collected: tuple[str, ...] = ()
    preparation: Preparation | None = None
    check: Callable[[Settings, Settings], None] | None = None
    same_machine: bool = False

    def __post_init__(self) -> None:
        names = [exhibit.name for exhibit in self.exhibits]
        if len({*names, *self.data, "summary"}) < len(names) + len(self.data) + 1:
            raise ValueError(f"two exhibits or CSV files of the study {self.name} share a name")
        if bool(self.paper) != (CLAIMS in names):
            raise ValueError(f"the study {self.name} needs both a paper and its claims, or neither")

    def requests(self, settings: Settings) -> list[Request]:
        """Return its plan, without the requests for no runs, and with the seed and the clock."""
        chosen = settings | settings[self.name]
        series = None if chosen["seed"] == PER_ALGORITHM else chosen["seed"]
        terms = {"series": series, "chosen_clock": chosen["clock"]}
        requests = [replace(request, **terms) for request in self.plan(settings) if request.runs]
        if unknown := {tag for request in requests for tag in request.tags} - set(self.tags):
            raise ValueError(f"the study {self.name} does not declare the tags {sorted(unknown)}")
        return requests

    @property
    def data(self) -> tuple[str, ...]:
        """The CSV files from which its exhibits are drawn."""
        return ("runs", *self.collected, *(self.preparation.data if self.preparation else ()))

    def exhibit(self, name: str) -> Exhibit:
        """Return a table or a figure."""
        return {exhibit.name: exhibit for exhibit in self.exhibits}[name]

    def results(self, preset: str, root: Path = Path()) -> Results:
        """Return what has been gathered under a preset."""
        protocol = self.paper.protocol if self.paper else ""
        return Results(Place(preset, self.name, root), self.tags, protocol)


def study_named(name: str) -> Study:
    """Import a study. A job imports only its own, so that an edit to another leaves it alone."""
    return importlib.import_module(f"ttpkit.studies.{name}.study").STUDY
