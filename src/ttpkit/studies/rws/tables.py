"""The RWS study's runs beside the published results, as evidence and as tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ttpkit.analysis.calibration import by_algorithm
from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import critical_difference, friedman, ranks
from ttpkit.analysis.tables import with_digits
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.base import EXTRA, LIBRARY
from ttpkit.studies.effort import EXTRA_RUNS
from ttpkit.studies.results import Results, abbreviated, means, published, side_by_side, summarise
from ttpkit.studies.rws.protocol import AUTHORS, CATEGORIES, PLAIN_RWS, PRINTED, RIVALS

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


def rival_means(results: Results, category: str) -> dict[str, pd.DataFrame]:
    """Return the four algorithms' means on our instances of a category: "ours", and any that were
    "published"."""
    ours = means(rivals(results).query("category == @category"))[list(RIVALS)]
    theirs = published("rws_published").pivot_table("mean", "instance", "algorithm")[list(RIVALS)]
    theirs = theirs[theirs.index.isin(ours.index)]
    return {"ours": ours, "published": theirs} if len(theirs) else {"ours": ours}


def ranked(results: Results, category: str) -> pd.DataFrame:
    """Compare the algorithms on one category. The last rows have their mean ranks."""
    runs = pd.concat((rivals(results), results.successful.query(EXTRA_RUNS.query)))
    ours = summarise(runs[runs.category == category], ["instance", "algorithm"])
    places = ranks(rival_means(results, category)["ours"]).stack().rename("rank").reset_index()
    ours = ours.assign(rsd=100 * ours["std"] / ours["mean"].abs()).merge(places, how="left")
    theirs = published("rws_published")

    def with_mean_ranks(cells: pd.DataFrame) -> pd.DataFrame:
        overall = cells.groupby("algorithm")["rank"].mean().reset_index()
        return pd.concat((cells, overall.assign(instance="mean rank")))

    ours, theirs = map(with_mean_ranks, (ours, theirs[theirs.instance.isin(places.instance)]))
    table = side_by_side(ours, theirs, ["instance"], (*RIVALS, EXTRA), ("mean", "rsd", "rank"))
    return with_digits(table, {"mean": 0, "rsd": 2})


def rank_tests(results: Results) -> pd.DataFrame:
    """Test each category, on our means and on the published means of the same instances."""
    return pd.DataFrame(
        {"category": category, "source": source, **ranks(table).mean(), "p": friedman(table)}
        | {"critical difference": critical_difference(table)}
        for category in "ABC"
        for source, table in rival_means(results, category).items()
    )


def exponent_means(results: Results) -> pd.DataFrame:
    """Return the mean of RWS with each exponent, by category and instance."""
    return means(exponents(results), ("category", "instance"))[["rws", PLAIN_RWS]]


def table4(results: Results) -> pd.DataFrame:
    """Compare the exponents."""
    ours = exponent_means(results).set_axis(["solver 1", "solver 2"], axis=1).reset_index()
    theirs = published("rws_published_exponents")
    theirs.columns = pd.Index(["instance", "published solver 1", "published solver 2"])
    return with_digits(abbreviated(ours.merge(theirs, how="left")), {"solver 1": 0, "solver 2": 0})


def version_cells(results: Results) -> pd.DataFrame:
    """Set each version of RWS and CS2SA*, at one budget, against the published means."""
    runs = results.runs.query("algorithm in ['rws', 'cs2sa'] and not thorough")
    return pd.concat(
        beside_published(runs[runs.version == version]).calibration().assign(version=version)
        for version in (AUTHORS, LIBRARY, PRINTED)
        if (runs.version == version).any()
    )


def versions(results: Results) -> pd.DataFrame:
    """Count each version's calibrated cells."""
    return by_algorithm(version_cells(results).reset_index(drop=True), ["version"])


def version_gaps(results: Results) -> pd.DataFrame:
    """Give each version's gap to the published mean, on each instance."""
    cells = version_cells(results).sort_values("algorithm", ascending=False, kind="stable")
    labelled = cells.assign(algorithm=cells.algorithm + " " + cells.version)
    table = means(labelled, ("category", "instance"), "gap").reset_index()
    return with_digits(abbreviated(table), dict.fromkeys((AUTHORS, LIBRARY, PRINTED), 2))


def misprints(results: Results) -> pd.DataFrame:
    """List where the paper gives two values for the same experiment."""
    both = published("rws_published").merge(published("rws_published_exponents"))
    table = both.query("algorithm == 'rws' and mean != solver1")[["instance", "mean", "solver1"]]
    names = {"mean": "published in Tables 1 to 3", "solver1": "published in Table 4"}
    return abbreviated(table.rename(columns=names))


def contest(results: Results) -> tuple[pd.DataFrame, pd.Series]:
    """Return our means, and the best published mean of each instance."""
    runs = judged(results.successful.query("not thorough"), (*RIVALS, PLAIN_RWS, EXTRA))
    return means(runs), published("rws_published").groupby("instance")["mean"].max()
