"""What the scenario paper claims, and our findings, which it does not mention."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import Claim, leading
from ttpkit.analysis.criteria import ALMOST_ALL, MOST, Outcome, ahead, counted, each, leads
from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.studies.results import Findings, Results, published
from ttpkit.studies.scenarios.exhibits import ANY_SET, RUNS, by_treatment, evidence, marked
from ttpkit.studies.scenarios.protocol import ALGORITHMS, ALPHAS

_TREATMENTS = {
    "forbid": "packings that fit in every scenario, although the model lets unlikely ones overflow",
    "conditional 0.8": "the model, with the rent averaged over the scenarios that fit",
    "literal 0.8": "a model in which a scenario that overflows pays no rent",
}


def _sets_in_order(draws: Draws) -> Outcome:
    by_set = draws.mean.stack().unstack("set")
    lowest, highest = leads(by_set, ["A", "C"], ["B"]), leads(by_set, ["C"], ["A", "B"])
    return each({"set B is lowest": ahead(lowest), "set C is highest": ahead(highest)})


def _lowered(draws: Draws) -> Outcome:
    """Check that the higher α lowers almost all means. Give it no cells of set B, whose heaviest
    scenario neither α lets overflow."""
    means = draws.mean.stack().unstack("alpha").rename(columns=str)
    return ahead(leads(means, [str(ALPHAS[0])], [str(ALPHAS[1])]), ALMOST_ALL)


def _higher_deviations(draws: Draws) -> Outcome:
    """Deviations equal to the paper's two decimals are left out, which is the kinder reading."""
    deviations = draws.std.round(2).stack().unstack("alpha")
    rises = deviations[ALPHAS[1]] - deviations[ALPHAS[0]]
    outcome = counted(rises[rises != 0] > 0, MOST, PERCENT, "cells in which it changes")
    return outcome.noting(f"it is equal in the other {(rises == 0).sum()}")


def _claims(results: Results) -> Iterator[Claim]:
    runs = evidence(results)
    small, large = runs.where(f"set != '{ANY_SET}'"), runs.where(f"set == '{ANY_SET}'")
    yield leading("S5 and C5 beat the EA below 1,000 cities", small, ("s5", "c5"), ("ea",))
    yield leading("The EA is slightly ahead of both at 1,000 cities", large, ("ea",), ("s5", "c5"))
    yield leading("C5 equals or narrowly beats S5", runs, ("c5",), ("s5",), ties=True)
    said = "Set B gives the lowest objectives, and set C the highest"
    yield Claim(said, small, _sets_in_order, others=ALGORITHMS)
    # Where every scenario must fit, α has no effect. So the last two are judged on other runs.
    ours = results.runs.query("overflow == 'conditional'").rename(columns={"objective": "value"})
    cells = published("scenarios_published").assign(runs=RUNS)
    tables = Evidence(ours, cells, ("instance", "set", "alpha"))
    model, judged = tables.where("set != 'B'"), "; our runs judge the model, which allows overflow"
    checked: dict[str, Any] = {"others": ALGORITHMS, "calibration": runs.calibration()}
    said = f"A higher α lowers the objective, with few exceptions{judged}"
    yield Claim(said, model, _lowered, **checked)
    said = f"α = 0.9 gives higher standard deviations than α = 0.8{judged}"
    theirs = _higher_deviations(tables.published())
    yield Claim(said, model, _higher_deviations, their_outcome=theirs, **checked)


def claims(results: Results) -> list[Claim]:
    """The algorithms are compared where every scenario must fit, as in the published runs."""
    return [claim.in_section("5") for claim in _claims(results)]


def _nearest(results: Results, algorithm: str, alpha: float) -> pd.Series:
    """Name the treatment nearest to each published mean, where the treatments are over 1% apart."""
    known = by_treatment(results, algorithm).dropna()
    ours = known.filter(regex=f"^(forbid|(conditional|literal) {alpha})$")
    distance = ours.sub(known[f"published {alpha}"], axis=0).abs()
    telling = ours.max(axis=1) - ours.min(axis=1) > PERCENT / 100 * ours.min(axis=1).abs()
    return distance[telling].idxmin(axis=1) if telling.any() else pd.Series()


def findings(results: Results) -> Findings:
    """Yield what we found that the paper does not say."""
    theirs, cell = published("scenarios_published"), ["instance", "set", "algorithm"]
    if len(counts := _nearest(results, "s5", ALPHAS[0]).value_counts()):
        unused = pd.concat([_nearest(results, "c5", alpha) for alpha in ALPHAS])
        yield (
            f"Most published means are nearest to those of {_TREATMENTS[counts.index[0]]}.",
            f"Where the treatments differ by over {PERCENT:g}%, that one is nearest to S5's "
            f"published mean in {counts.iloc[0]} of {counts.sum()} cells. We chose to forbid "
            "overflow against those same means. C5's played no part in the choice, and are nearer "
            f"to it than to the model in {(unused == 'forbid').sum()} of {len(unused)} such cells.",
        )
    shared = results.runs.query("overflow == 'forbid'").merge(theirs[cell].drop_duplicates())
    full = shared.groupby(cell).size() >= RUNS
    if full.any():
        both = marked(results, "forbid").merge(theirs.query("alpha == 0.8"), on=cell)
        same = both.set_index(cell).eval("marks_x == marks_y").loc[full.index[full]]
        yield (
            f"{'Most' if same.mean() > 0.5 else 'At most half'} of Table 2's marks come out again.",
            f"Both marks are the same in {same.sum()} of the {len(same)} cells with {RUNS} runs.",
        )
