"""What the scenario paper claims."""

from collections.abc import Iterator
from typing import Any

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import Claim, leading
from ttpkit.analysis.criteria import MOST, Outcome, ahead, counted, each, falls, leads
from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.studies.results import Results, published
from ttpkit.studies.scenarios.exhibits import ANY_SET, RUNS, evidence
from ttpkit.studies.scenarios.protocol import ALGORITHMS, ALPHAS


def _sets_in_order(draws: Draws) -> Outcome:
    by_set = draws.mean.stack().unstack("set")
    lowest, highest = leads(by_set, ["A", "C"], ["B"]), leads(by_set, ["C"], ["A", "B"])
    return each({"set B is lowest": ahead(lowest), "set C is highest": ahead(highest)})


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
    # Set B is left out, as neither α lets its heaviest scenario overflow.
    model, judged = tables.where("set != 'B'"), "; our runs judge the model, which allows overflow"
    checked: dict[str, Any] = {"others": ALGORITHMS, "calibration": runs.calibration()}
    said = f"A higher α lowers the objective, with few exceptions{judged}"
    yield Claim(said, model, lambda draws: falls(draws.mean, *ALPHAS), **checked)
    said = f"α = 0.9 gives higher standard deviations than α = 0.8{judged}"
    theirs = _higher_deviations(tables.published())
    yield Claim(said, model, _higher_deviations, their_outcome=theirs, **checked)


def claims(results: Results) -> list[Claim]:
    """The algorithms are compared where every scenario must fit, as in the published runs."""
    return [claim.in_section("5") for claim in _claims(results)]
