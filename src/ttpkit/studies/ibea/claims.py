"""The IBEA paper's claims."""

import pandas as pd

from ttpkit.analysis.claims import FEWEST_RUNS, Claim, counted, excused, lacking, reached
from ttpkit.studies.ibea.tables import (
    FPS,
    MEASURES,
    even_runs,
    evidence,
    fps_ahead,
    longest_runs,
    summaries,
)
from ttpkit.studies.results import Results, means

_ENOUGH_GENERATIONS, _PUBLISHED_GENERATIONS, _ENOUGH_TOURS = 2000, 20_000, 20


def _generations(runs: pd.DataFrame) -> float:
    return runs.iterations[runs.solutions > 0].max()


def _recurrence(which: str, runs: pd.DataFrame, repeats: int) -> Claim:
    ours, theirs = summaries(runs[runs.solutions > 0], "reward").values()
    cells = ours.merge(theirs, on=["instance", "algorithm"], suffixes=("", "_published"))
    return excused(
        counted(
            f"Nine in ten mean rewards {which} recur, within two deviations or 0.5%, "
            "or are exceeded",
            reached(cells, 0.005),
            0.9,
            lacking(runs=(repeats, FEWEST_RUNS)),
        ),
        lacking(generations=(_generations(runs), _PUBLISHED_GENERATIONS)),
    )


def claims(results: Results) -> list[Claim]:
    """Check them. Naming the best of seven selections needs many runs on all nine instances."""
    runs, longest, tours = even_runs(results), longest_runs(results), results.data("generators")
    rewards, generations = means(longest), _generations(runs)
    brief = lacking(
        runs=(results.repeats, FEWEST_RUNS), generations=(generations, _ENOUGH_GENERATIONS)
    )
    full = lacking(
        runs=(results.repeats, 10),
        generations=(generations, _PUBLISHED_GENERATIONS),
        instances=(len(rewards), 9),
    )
    found = pd.concat(evidence(summaries(runs, measure)["ours"]) for measure in MEASURES)
    strength = found.pivot_table("strength", "selection", "indicator")
    by_kind = found.groupby("kind").strength.mean()
    top = tours.pivot_table("reward", "instance", "generator", "max")

    def best(indicator: str, selection: str) -> Claim:
        winner = strength[indicator].idxmax()
        statement = f"{selection.upper()} is the best selection under {indicator.upper()}"
        return Claim(statement, f"{winner.upper()} is", winner == selection, full)

    return [
        counted(
            "Inver-over's best tour earns more than that of any other generator",
            top["inver-over"] > top.drop(columns="inver-over").max(axis=1),
            0.51,
            lacking(
                distinct_tours=(
                    (tours.generator == "inver-over").sum() // (2 * len(top)),
                    _ENOUGH_TOURS,
                )
            ),
        ),
        best("lhv", "har"),
        best("lsc", "bst"),
        counted(
            "FPS beats uniform selection under both indicators", strength.loc["fps"] > 0, 1, brief
        ),
        Claim(
            "Selection helps most on the uncorrelated instances",
            f"most on {by_kind.idxmax()}",
            by_kind.idxmax() == "unc",
            full,
        ),
        counted(
            "With FPS, the IBEA's mean reward beats MA2B's in most cases (published: 17 of 18)",
            fps_ahead(rewards, rewards.ma2b),
            0.51,
            lacking(
                runs=(results.repeats, FEWEST_RUNS),
                generations=(_generations(longest), _PUBLISHED_GENERATIONS),
            ),
        ),
        _recurrence("of Table 1", longest[longest.algorithm.isin(FPS)], results.repeats),
        _recurrence("of all settings", runs, results.repeats),
    ]
