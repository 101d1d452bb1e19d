"""`load_study`: a study's runs, tables and figures, for the notebooks and the rules alike."""

import functools
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.baselines import DISAGREEING, caveats
from ttpkit.analysis.calibration import by_algorithm, enough
from ttpkit.catalogue.best_known import everything
from ttpkit.errors import InputError, require_choice
from ttpkit.studies.base import COMMITTED, Place
from ttpkit.studies.display import Captioned, captioned_figure
from ttpkit.studies.study import STUDIES, Study, study_named

_CHECKOUT = Path(__file__).parents[3]
"""Where this package's own results are, unless it was installed from a wheel."""


class LoadedStudy:
    """What `load_study` returns. Each call gives a new object, which is yours to change."""

    def __init__(self, study: Study, preset: str, root: Path) -> None:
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
        """A row for each published value, whose `measure` is the column of `runs` to compare it
        with. A study that repeats no paper has the highest value published for each instance."""
        if self._study.published:
            return self._study.published().reset_index(drop=True)
        rows = [
            (one.instance, "objective", one.published, one.published_source) for one in everything()
        ]
        return pd.DataFrame(rows, columns=["instance", "measure", "max", "source"])

    def table(self, name: str, saved: bool = False) -> pd.DataFrame:
        """Compute one of the `tables` from the runs, or read it as the workflow `saved` it. That
        is worth it for "claims", whose resampling is slow."""
        require_choice("table", name, self.tables)
        made = self._results.data(name) if saved else self._table(name)
        table = Captioned(made.drop(columns="budget" if saved else [], errors="ignore").copy())
        budget = next(iter(made.get("budget", ())), "") if saved else self.budget(name)
        table.attrs = made.attrs | {"caption": self._caption(name, budget)}
        return table

    def figure(self, name: str) -> Figure:
        """Draw one of the `figures`."""
        require_choice("figure", name, self.figures)
        figure = self._study.exhibit(name).make(self._results)
        caption = self.caption(name)
        figure._repr_mimebundle_ = functools.partial(captioned_figure, figure, name, caption)
        return figure

    def caption(self, name: str) -> str:
        """Say what a table or a figure shows, and on what budget."""
        require_choice("table or figure", name, [*self.tables, *self.figures])
        return self._caption(name, self.budget(name))

    def _caption(self, name: str, budget: str) -> str:
        return f"{self._study.exhibit(name).on(self._results).title} {budget}".strip()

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
        name: "greedy", "scenarios", "rws", "wsm", "ibea" or "comparison".
        preset: a folder under results/. "standard" holds our committed results, which need no
            computing. "quick" holds what `make` computes.

    Returns:
        Its `runs` and `published` values, `table(name)`, `figure(name)` and `caption(name)`, and
        the names of its `tables` and `figures`.

    >>> import ttpkit
    >>> ttpkit.load_study("greedy").runs.query("algorithm == 'r5'").run.nunique()
    30
    """
    require_choice("study", name, STUDIES)
    here, runs = Path.cwd(), Place(preset, name).results / "runs.csv"
    for root in (here, *here.parents, _CHECKOUT):
        if (root / runs).exists():
            return LoadedStudy(study_named(name), preset, root)
    how = "a checkout of ttpkit has it" if preset == COMMITTED else "the workflow makes it"
    raise InputError(f"there is no {runs} in {here} or in a folder above; {how}")
