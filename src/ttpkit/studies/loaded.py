"""`load_study`: a study's runs, tables and figures, for the notebooks and the rules alike."""

import functools
import os
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.baselines import DISAGREEING, caveats
from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.errors import InputError, require_choice
from ttpkit.studies.base import COMMITTED, Place
from ttpkit.studies.study import STUDIES, Study, study_named


class LoadedStudy:
    """What `load_study` returns. Each call gives a new object, which is yours to change.

    Attributes:
        tables: the names of its tables.
        figures: the names of its figures.
    """

    def __init__(self, study: Study, preset: str, root: Path = Path()) -> None:
        self._study, self._results = study, study.results(preset, root)
        self._table = functools.cache(lambda name: study.exhibit(name).make(self._results))
        self.tables = [one.name for one in study.exhibits if not one.is_figure]
        self.figures = [one.name for one in study.exhibits if one.is_figure]

    @property
    def runs(self) -> pd.DataFrame:
        """A row for each run, as in runs.csv."""
        return self._results.attempts.copy()

    @property
    def published(self) -> pd.DataFrame:
        """A row for each of the paper's cells, with its `mean`, `std` and number of `runs`."""
        if not self._study.paper:
            raise InputError(f"{self._study.name} repeats no paper; see ttpkit.best_known")
        return self._study.paper.evidence(self._results).theirs.reset_index(drop=True)

    def table(self, name: str) -> pd.DataFrame:
        """Compute one of the `tables`."""
        require_choice("table", name, self.tables)
        return self._table(name).copy()

    def figure(self, name: str) -> Figure:
        """Draw one of the `figures`."""
        require_choice("figure", name, self.figures)
        return self._study.exhibit(name).make(self._results)

    def caption(self, name: str) -> str:
        """Say what a table or a figure shows, and on what budget."""
        require_choice("table or figure", name, [*self.tables, *self.figures])
        return f"{self._study.exhibit(name).on(self._results).title} {self.budget(name)}".strip()

    def budget(self, name: str) -> str:
        """Return the end of a `caption`: the budget, and a table's doubtful baselines."""
        exhibit = self._study.exhibit(name)
        words = self._results.budget(exhibit.shows)
        if exhibit.is_figure or not words:
            return words
        table = self._table(name)
        labels = [f"{label} " for label in (*table, *table.get("algorithm", ()))]
        names = self._results.attempts.algorithm.unique()
        shown = [one for one in names if any(label.startswith(f"{one} ") for label in labels)]
        return words + caveats(shown, self._disagreeing)

    @functools.cached_property
    def _disagreeing(self) -> tuple[str, ...]:
        if not self._study.paper:
            return DISAGREEING
        counts = by_algorithm(self._study.paper.evidence(self._results).calibration())
        return tuple(counts.algorithm[~enough(counts)])

    def __repr__(self) -> str:
        return f"<{self._study.title}: {len(self.runs):,} runs; {self.tables}; {self.figures}>"


def load_study(name: str, preset: str = COMMITTED) -> LoadedStudy:
    """Open the results of one of the workflow's studies, from any folder of a checkout.

    Args:
        name: "greedy", "scenarios", "rws", "wsm", "ibea", "comparison" or "survey".
        preset: a folder under results/. "standard" holds our committed results, which need no
            computing. "quick" holds what `make` computes.

    Returns:
        An object with the DataFrames `runs` and `published`, and the methods `table(name)`,
        `figure(name)` and `caption(name)`.
    """
    require_choice("study", name, STUDIES)
    here, runs = Path(os.getcwd()), Place(preset, name).results / "runs.csv"
    for root in (here, *here.parents):
        if (root / runs).exists():
            return LoadedStudy(study_named(name), preset, root)
    how = "a checkout of ttpkit has it" if preset == COMMITTED else "the workflow makes it"
    raise InputError(f"there is no {runs} in {here} or in a folder above; {how}")
