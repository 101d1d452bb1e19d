"""A study's gathered results, the budget of each part of its runs, and the arrangements of them
that several studies share."""

import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.analysis.wording import USERS, listed, plural, spoken
from ttpkit.catalogue.names import OWN_NAME, find_name
from ttpkit.catalogue.tables import DATA
from ttpkit.control.status import EMPTY_HANDED, FAILED, NOTHING_FOUND, OK, OUT_OF_MEMORY, OVERRAN
from ttpkit.runs.record import Line
from ttpkit.studies.base import ARCHIVED, EARLIER, EXTRA, Place

_ODD = {
    NOTHING_FOUND: "found nothing (left out of the means)",
    FAILED: "failed (left out of the means)",
    OVERRAN: "overran (counted with what it had handed in)",
    OUT_OF_MEMORY: "ran out of memory (counted with the best found)",
}


class Part(NamedTuple):
    """Runs that have a budget of their own: a query on runs.csv, and words to name them by. Their
    iterations may have another `unit`.

    Work that has no rows in runs.csv, such as tuning, names another `table` and needs no query.
    That table gives the number of `experiments` on each case, and their limit if they have one.
    """

    query: str
    words: str = ""
    unit: str = "iterations"
    table: str | None = None


PAPERS_RUNS = Part(f"algorithm != '{EXTRA}'")
EXTRA_RUNS = Part(f"algorithm == '{EXTRA}'", "for our own solver (†)")


def _span(values: pd.Series, unit: str) -> str:
    """Spell the least and the most of something, such as "1 run" or "11 to 22.8 s"."""
    ends = dict.fromkeys(f"{value:,.10g}" for value in (values.min(), values.max()))
    return f"{' to '.join(ends)} {unit[:-1] if values.max() == 1 and unit != 's' else unit}"


def _limits(runs: pd.DataFrame, iterations: str) -> str:
    """Say what limits some runs had. Their `iterations` may have another name."""
    units = {"seconds": "s", "iterations": iterations, "evaluations": "evaluations"}
    shares = runs.get("share", pd.Series()).dropna()
    given = runs.drop(shares.index).filter(list(units))
    limits = [f"{100 * one:g}% of the authors' counts" for one in shares.unique()]
    limits += [_span(given[name], units[name]) for name in given if given[name].notna().any()]
    if not given.empty and given.isna().all(axis=1).any():
        limits.append("one pass")
    return f" of {' or '.join(limits)}" if limits else ""


class Results:
    """The CSV files of one study under one preset. The `protocol` is its paper's budget."""

    def __init__(self, place: Place, tags: Sequence[str], protocol: str) -> None:
        self._place, self._tags, self._protocol = place, tags, protocol

    def data(self, name: str) -> pd.DataFrame:
        """Read one of the study's files."""
        return read_csv(str(self._place.results / f"{name}.csv"))

    @functools.cached_property
    def attempts(self) -> pd.DataFrame:
        """Every run, whatever became of it."""
        return self.data("runs")

    @property
    def tags(self) -> list[str]:
        """The columns that say which setting a run belongs to."""
        return [tag for tag in self._tags if tag in self.attempts]

    @functools.cached_property
    def successful(self) -> pd.DataFrame:
        """The runs that found a solution."""
        return self.attempts[~self.attempts.status.isin(EMPTY_HANDED)]

    @property
    def runs(self) -> pd.DataFrame:
        """The runs of the paper's own experiment."""
        return self.successful.query(PAPERS_RUNS.query)

    def summary(self) -> pd.DataFrame:
        """Return the mean, deviation and best of every setting on every instance."""
        return summarise(self.successful, self.tags)

    def _effort(self, part: Part) -> str:
        runs = self.data(part.table) if part.table else self.attempts.query(part.query)
        if runs.empty:
            return ""
        counts = runs.experiments if part.table else runs.groupby(self.tags, dropna=False).size()
        return f"{_span(counts, 'runs')}{_limits(runs, part.unit)} {part.words}".strip()

    def _origin(self, runs: pd.DataFrame, parts: Sequence[Part]) -> str:
        """Say what in some parts was taken from the archive, and not computed; empty if nothing."""
        taken = []
        if ARCHIVED in runs and (count := runs[ARCHIVED].sum()):
            made_here = listed(runs.algorithm[~runs[ARCHIVED]].unique())
            others = f" (the others, of {made_here}, were made here)" * bool(made_here)
            taken.append(f"{count:,} of these {len(runs):,} runs{others}")
        for part in parts:
            if part.table and ARCHIVED in (table := self.data(part.table)):
                taken.append(f"{'the' if table[ARCHIVED].all() else 'some'} work {part.words}")
        return f" Taken from the archive, and not computed: {listed(taken)}." * bool(taken)

    def budget(self, parts: Sequence[Part]) -> str:
        """State the budget of some parts and their origin, and name any runs that were odd."""
        if not (efforts := "; ".join(dict.fromkeys(filter(None, map(self._effort, parts))))):
            return ""
        queries = [f"({part.query})" for part in parts if part.query]
        runs, notes = self.attempts.query(" or ".join(queries) or "index != index"), ""
        odd = runs[runs.status != OK]
        for (name, status), own in odd.groupby(["algorithm", "status"], sort=False):
            late = f", taking up to {own.took.max():.3g} s" if status == OVERRAN else ""
            notes += f" {plural(len(own), 'run')} of {name} {_ODD[str(status)]}{late}."
        notes += self._origin(runs, parts)
        if EARLIER in runs and (old := listed(map(spoken, runs.algorithm[runs[EARLIER]].unique()))):
            notes += f" The runs of {old} were made by an earlier version of our code."
        theirs = self._protocol and f" The paper has {self._protocol}."
        return f"Preset {self._place.preset}: {efforts}.{theirs}{notes}"


def runs_table(lines: Iterable[Line]) -> pd.DataFrame:
    """Return the columns of runs.csv that every study has, and each run's `record`."""
    return pd.DataFrame([line.columns | {"record": line.record} for line in lines])


def published(name: str) -> pd.DataFrame:
    """Read a table of published figures."""
    return pd.read_csv(DATA / f"{name}.csv")


def short(instance: str) -> str:
    """Abbreviate a benchmark name as base, items per city, kind and capacity."""
    if own := OWN_NAME.fullmatch(instance):
        return own[1] + USERS
    name = find_name(instance)
    return f"{name.base} {name.per_city} {name.short_kind} {name.category:02}" if name else instance


def summarise(runs: pd.DataFrame, keys: Sequence[str], value: str = "objective") -> pd.DataFrame:
    """Return the mean, standard deviation and maximum of each group, in order of appearance."""
    groups = runs.groupby(list(keys), sort=False, dropna=False)[value]
    summary = groups.agg(["mean", "std", "max"]).reset_index()
    return summary.assign(std=summary["std"].mask(summary["std"] < 1e-9 * summary["mean"].abs(), 0))


def means(
    runs: pd.DataFrame, rows: Sequence[str] = ("instance",), value: str = "objective"
) -> pd.DataFrame:
    """Return the mean of each algorithm (a column) in each group (a row)."""
    return runs.pivot_table(value, list(rows), "algorithm", sort=False, dropna=True)


def side_by_side(
    ours: pd.DataFrame,
    theirs: pd.DataFrame,
    rows: Sequence[str],
    columns: Sequence[str],
    measures: Sequence[str] = ("mean", "std"),
) -> pd.DataFrame:
    """Lay out each of our rows with the published one under it, a group of columns for each
    algorithm. Both tables have a line per row and column."""
    ours = ours[ours.algorithm.isin(columns)]
    shown = [column for column in columns if column in set(ours.algorithm)]
    published_rows = dict(list(theirs[theirs.algorithm.isin(shown)].groupby(list(rows))))
    lines = []
    for key, group in ours.groupby(list(rows), sort=False):
        for source, cells in (("ours", group), ("published", published_rows.get(key))):
            if cells is not None:
                line = {**dict(zip(rows, key, strict=True)), "source": source}
                for cell in cells.to_dict("records"):
                    line |= {f"{cell['algorithm']} {m}": cell.get(m) for m in measures}
                lines.append(line)
    names = [*rows, "source", *(f"{column} {m}" for column in shown for m in measures)]
    table = pd.DataFrame(lines, columns=names)
    empty = [name for name in names if name.startswith(EXTRA) and table[name].isna().all()]
    return abbreviated(table.drop(columns=empty))


def abbreviated(table: pd.DataFrame) -> pd.DataFrame:
    """Shorten the names in a table's instance column, unless that would make two alike."""
    labels = pd.Series({name: short(name) for name in table.instance.unique()})
    labels = labels.mask(labels.duplicated(keep=False), labels.index.to_series())
    return table.assign(instance=table.instance.map(labels))
