"""The RWS study's runs beside its Tables 1 to 4."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.base import LIBRARY
from ttpkit.studies.results import Results, published
from ttpkit.studies.rws.protocol import AUTHORS, CATEGORIES, PLAIN_RWS, RIVALS

RUNS, SECONDS = 10, 600
"""The paper's protocol."""


def published_cells(table4: bool = False) -> pd.DataFrame:
    """The published means of RWS are those of Tables 1 to 3, unless those of `table4` are wanted.
    That table gives no deviations."""
    tables = published("rws_published").assign(std=lambda cells: cells["mean"] * cells.rsd / 100)
    names = {"solver1": "rws", "solver2": PLAIN_RWS}
    exponents = published("rws_published_exponents").rename(columns=names)
    exponents = exponents.melt("instance", var_name="algorithm", value_name="mean")
    both = pd.concat((exponents, tables) if table4 else (tables, exponents), ignore_index=True)
    theirs = both.drop_duplicates(["instance", "algorithm"])
    letters = {parts: letter for letter, parts in CATEGORIES.items()}
    category = [letters[name[1:]] for name in map(parse_name, theirs.instance)]
    return theirs.assign(category=category, runs=RUNS)


def judged(runs: pd.DataFrame, labels: Sequence[str], together: bool = False) -> pd.DataFrame:
    """Keep the runs of these algorithms on which the verdicts rest: as their authors ran them,
    where there are such runs, and the longer ones, where all have those. Algorithms that belong
    `together` are taken in the same version."""
    runs = runs[runs.algorithm.isin(labels)]
    theirs = set(runs.algorithm[runs.version == AUTHORS])
    if together and theirs != set(labels):
        theirs = set()
    runs = runs[runs.version == np.where(runs.algorithm.isin(theirs), AUTHORS, LIBRARY)]
    longer = runs.algorithm.where(runs.thorough).groupby(runs.instance).transform("nunique")
    return runs[runs.thorough == (longer == len(labels))]


def rivals(results: Results) -> pd.DataFrame:
    """Return the runs in which the four algorithms compete."""
    runs = results.runs
    return judged(runs[runs.category != "D"], RIVALS)


def exponents(results: Results) -> pd.DataFrame:
    """Return the runs in which the two exponents compete."""
    return judged(results.runs, ("rws", PLAIN_RWS), together=True)


def beside_published(runs: pd.DataFrame, table4: bool = False) -> Evidence:
    """Return some of our runs beside the `published_cells`."""
    ours = runs.rename(columns={"objective": "value"})
    return Evidence(ours, published_cells(table4), ("category", "instance"))


def evidence(results: Results) -> Evidence:
    """Return the runs of Tables 1 to 3, and those of exponent 1."""
    plain = exponents(results).query(f"algorithm == '{PLAIN_RWS}'")
    return beside_published(pd.concat((rivals(results), plain)))
