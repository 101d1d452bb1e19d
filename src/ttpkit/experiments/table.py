"""An experiment's table for a paper: means, tests against a baseline, and their tally."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ttpkit.analysis import statistics
from ttpkit.analysis.tables import STYLE, Cell, Grid, for_markdown
from ttpkit.analysis.wording import plural
from ttpkit.errors import require_choice, require_positive
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.results import Measure
from ttpkit.files import PathLike, write_file

Samples = Mapping[str, Mapping[str, Sequence[float]]]
_FAMILIES = {
    "table": "over the whole table",
    "instance": "on each instance",
    "algorithm": "for each algorithm",
}
_MARKS = {1: "+", 0: "≈", -1: "−"}
_TALLIES = {"wins": 1, "ties": 0, "losses": -1}
_FIGURES = 6
"""Significant digits of the largest mean in a row."""


@dataclass(frozen=True, repr=False)
class Table:
    """Shows itself in a notebook, prints as Markdown, and gives itself `to_latex` and `to_html`.

    Attributes:
        cells: a DataFrame with a row for each `instance` and `algorithm`: the `runs`, how many
            `found` a solution, their `mean` and `std`, and whether that is the `best`. Against the
            baseline, it has `p`, `p_holm`, the effect size `a12`, and the `outcome`: 1, 0 or -1.
        summary: a DataFrame with a row for each algorithm: its `wins`, `ties` and `losses` against
            the baseline, its mean `a12`, its mean `rank`, and `p_nemenyi` for that against the
            baseline's.
        caption: says what the table shows, and how that was tested.
    """

    cells: pd.DataFrame
    summary: pd.DataFrame
    caption: str

    def _grid(self) -> Grid:
        """Return a row for each instance, and the rows that sum those up."""
        body = []
        for instance, own in self.cells.groupby("instance", sort=False):
            size = np.nan_to_num(own["mean"].abs().max()) or 1
            digits = max(0, min(_FIGURES - 1 - math.floor(math.log10(size)), _FIGURES))
            body.append([Cell(str(instance)), *(_cell(one, digits) for one in own.itertuples())])
        totals = self.summary
        tally = [f"{w:.0f} / {t:.0f} / {x:.0f}" for w, t, x in totals.iloc[:, :3].to_numpy()]
        lines = {
            "wins / ties / losses": pd.Series(tally, totals.index).where(totals.wins.notna()),
            "mean A12": totals.a12.map("{:.2f}".format, na_action="ignore"),
            "mean rank": totals["rank"].map("{:.2f}".format),
            "Nemenyi's p": totals.p_nemenyi.map("{:.2g}".format, na_action="ignore"),
        }
        foot = [
            [Cell(title), *(Cell(text if isinstance(text, str) else "") for text in line)]
            for title, line in lines.items()
            if line.notna().any()
        ]
        kinds = ["text", *["number"] * len(totals)]
        return Grid(["instance", *totals.index], body + foot, kinds, len(foot))

    def to_latex(self, path: PathLike | None = None, *, long: bool = False) -> str:
        """Return a `table`, which needs the packages booktabs and graphicx, and write it to any
        `path`. It shrinks to the width of the text. A `long` one is a longtable, for several
        pages."""
        return _written(self._grid().latex(self.caption, long), path)

    def to_markdown(self, path: PathLike | None = None) -> str:
        """Return the table and its caption as Markdown, and write that to any `path`."""
        return _written(f"{self._grid().markdown()}\n\n{for_markdown(self.caption)}\n", path)

    def to_html(self, path: PathLike | None = None) -> str:
        """Return the table and its caption as HTML, and write that to any `path`."""
        text = f"{STYLE}\n{self._grid().html(self.caption)}\n"
        return _written(text.encode("ascii", "xmlcharrefreplace").decode(), path)

    _repr_html_ = to_html
    __repr__ = to_markdown


def _written(text: str, path: PathLike | None) -> str:
    if path is not None:
        write_file(path, text)
    return text


def _cell(one: NamedTuple, digits: int) -> Cell:
    row = one._asdict()
    spread = f" ± {row['std']:.{digits}f}" if row["found"] > 1 else ""
    text = f"{row['mean']:z.{digits}f}{spread}" if row["found"] else "none"
    after = [f"[{row['found']} of {row['runs']}]"] if row["found"] < row["runs"] else []
    if not math.isnan(row["outcome"]):
        after.append(f"{_MARKS[int(row['outcome'])]} ({row['a12']:.2f})")
    return Cell(text, "bold" if row["best"] else "", " ".join(after))


def _cells(samples: Samples, baseline: str, sign: int, paired: bool) -> pd.DataFrame:
    rows = []
    for instance, own in samples.items():
        values = {name: pd.Series(runs, dtype=float) for name, runs in own.items()}
        ranked = {name: (sign * one).fillna(-np.inf).to_numpy() for name, one in values.items()}
        for name, one in values.items():
            if name == baseline:
                p = a12 = lead = np.nan
            elif paired:
                p, a12, lead = statistics.signed_ranks(ranked[name], ranked[baseline])
            else:
                p, a12 = statistics.mann_whitney(ranked[name], ranked[baseline])
                lead = a12 - 0.5
            figures = (len(one), one.count(), one.mean(), one.std())
            rows.append((instance, name, *figures, p, a12, lead))
    columns = ["instance", "algorithm", "runs", "found", "mean", "std", "p", "a12", "lead"]
    return pd.DataFrame(rows, columns=columns)


def make_table(
    samples: Samples,
    baseline: str,
    level: float,
    family: str,
    measure: Measure,
    conditions: Conditions,
) -> Table:
    """Test each algorithm's results on each instance. A run that found nothing has NaN."""
    names = list(next(iter(samples.values())))
    require_choice("baseline", baseline, names)
    require_choice("family", family, _FAMILIES)
    require_positive("level", level, 1)
    cells = _cells(samples, baseline, measure.sign, conditions.command == "pack")
    tests = cells[cells.algorithm != baseline]
    families = tests.p.groupby(np.zeros(len(tests)) if family == "table" else tests[family])
    cells["p_holm"] = families.transform(statistics.holm)
    signs = np.sign(cells.pop("lead")) * (cells.p_holm < level)
    cells["outcome"] = signs + 0.0
    whole = cells["mean"].where(cells.found == cells.runs).to_numpy().reshape(len(samples), -1)
    means = pd.DataFrame(measure.sign * whole, columns=names)
    ranks = statistics.ranks(means)
    cells["best"] = (ranks.eq(ranks.min(axis=1), axis=0) & means.notna()).to_numpy().ravel()
    outcomes = pd.DataFrame({title: cells.outcome == sign for title, sign in _TALLIES.items()})
    tallies = outcomes.groupby(cells.algorithm, sort=False).sum().drop(baseline).reindex(names)
    summary = tallies.assign(a12=cells.a12.groupby(cells.algorithm).mean(), rank=ranks.mean())
    has_test = len(names) > 2 and len(means) > 1
    summary["p_nemenyi"] = statistics.nemenyi(means, baseline) if has_test else np.nan
    largest = int(families.size().max()) if len(tests) else 0
    caption = _caption(conditions, measure, baseline, level, family, largest)
    if (cells.found < cells.runs).any():
        caption += (
            " Brackets count the runs that found a solution, and the mean is of those. In tests "
            "the other runs are the worst, and in ranks their algorithm comes last."
        )
    return Table(cells, summary, caption)


def _caption(
    conditions: Conditions, measure: Measure, baseline: str, level: float, family: str, largest: int
) -> str:
    runs = plural(conditions.runs, "run")
    words = f"Mean ± standard deviation of the {measure} over {runs} of {conditions.limit}. "
    words += f"{measure.better.capitalize()} is better, and the best mean is bold.{measure.note}"
    method = "exact" if conditions.runs <= 60 else "normal approximation, or exact if most tie"
    test, where = f"Mann-Whitney test ({method})", ""
    outcomes = math.comb(2 * conditions.runs, conditions.runs)
    if conditions.command == "pack":
        test = "Wilcoxon signed-rank test (exact, paired by tour; a repeated pair counts once)"
        outcomes, where = 2**conditions.runs, " on the same tour"
    if largest:
        words += (
            f" The marks say that an algorithm is better (+) or worse (−) than {baseline}, or "
            f"cannot be told from it (≈), by a two-sided {test} at the level {level:g}, with "
            f"Holm's correction {_FAMILIES[family]}. In parentheses is the effect size A12: the "
            f"chance that a run beats one of {baseline}{where}."
        )
    if largest * (2 / outcomes) >= level:
        words += " With so few runs, not even the clearest difference would be significant."
    return words
