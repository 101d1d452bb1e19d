"""The scenario paper's claims."""

from dataclasses import replace

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.checks import (
    ALMOST_ALL,
    MOST,
    Outcome,
    ahead,
    counted,
    each,
    lead,
    leads,
)
from ttpkit.analysis.claims import Claim, lacking
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.studies.results import Results, published
from ttpkit.studies.scenarios.evidence import ANY_SET, RUNS, SECONDS, evidence
from ttpkit.studies.scenarios.protocol import ALGORITHMS, ALPHAS

_ONE_VALUE = 1e-4
"""Runs whose deviation is less than this share of their mean agree to four digits."""


def _lacks_time(runs: Evidence) -> str | None:
    return lacking(seconds=(runs.ours.seconds.min(), SECONDS))


def _ahead(
    statement: str,
    runs: Evidence,
    winners: tuple[str, ...],
    losers: tuple[str, ...],
    ties: bool = False,
) -> Claim:
    def check(draws: Draws) -> Outcome:
        return ahead(leads(draws.mean, winners, losers), MOST, ties)

    return Claim(
        statement, runs.of(*winners, *losers), check, winners, losers, lacks_time=_lacks_time(runs)
    )


def _sets_in_order(draws: Draws) -> Outcome:
    by_set = draws.mean.stack().unstack("set")
    return each(
        {
            "B lowest": ahead(leads(by_set, ["A", "C"], ["B"]), MOST),
            "C highest": ahead(leads(by_set, ["C"], ["A", "B"]), MOST),
        }
    )


def _by_alpha(results: Results) -> Evidence:
    """Our runs in which scenarios may overflow, as the paper's model says, and both its tables.
    Set B is left out: neither α lets its heaviest scenario overflow."""
    ours = results.runs.query("overflow == 'conditional'").rename(columns={"objective": "value"})
    theirs = published("scenarios_published").assign(runs=RUNS)
    return Evidence(ours, theirs, ("instance", "set", "alpha")).where("set != 'B'")


def _looser_leads(draws: Draws) -> pd.Series:
    by_alpha = draws.mean.stack().unstack("alpha").rename(columns=str)
    return leads(by_alpha, [str(ALPHAS[0])], [str(ALPHAS[1])])


def _lowered(draws: Draws) -> Outcome:
    """A tie is no exception, which is the kinder reading."""
    gains = _looser_leads(draws)
    outcome = ahead(gains, ALMOST_ALL, ties=True)
    if gains.empty:
        return outcome
    first = gains.xs(0, level=DRAW)
    return outcome._replace(
        words=f"of the {len(first)} means that α could change, {(first > 0).sum()} fall, "
        f"{(first == 0).sum()} stay and {(first < 0).sum()} rise, {(first < -PERCENT).sum()} of "
        f"them by over {PERCENT:g}%"
    )


def _overflow(results: Results, fitting: Evidence) -> Claim:
    """The model's claim on its own tables. In set A it may give up a scenario at α = 0.8, and none
    at 0.9. Where S5 finds the same value in every run, the two tables should show that. An
    instance on which overflowing changes nothing counts for the claim."""
    both = _by_alpha(results).where("algorithm == 's5' and set == 'A'")
    varying = both.theirs.instance[both.theirs["std"] > _ONE_VALUE * both.theirs["mean"]]
    steady = f"algorithm == 's5' and set == 'A' and instance not in {list(varying)}"
    table2, runs = fitting.where(steady), results.runs.query(f"{steady} and alpha != {ALPHAS[1]}")
    targets = table2.published().mean.s5.droplevel(DRAW)

    def check(draws: Draws) -> Outcome:
        mean = draws.mean.reindex(columns=["forbid", "conditional", "literal"]).dropna()
        off = mean.sub(targets[mean.index.droplevel(DRAW)].to_numpy(), axis=0).abs()
        allowed = off[["conditional", "literal"]].min(axis=1)
        near = counted(lead(allowed, off.forbid) <= 0, MOST, PERCENT)
        return near._replace(
            words=f"allowing overflow fits the published value as well as forbidding it on "
            f"{near.words} instances"
        )

    gains = _looser_leads(both.where(steady).published())
    differ = counted(gains > 100 * _ONE_VALUE, MOST, PERCENT)
    return Claim(
        "The experiments follow the model, which lets unlikely scenarios overflow the knapsack "
        "(Sections 3 and 5, by implication)",
        replace(table2, ours=runs.assign(algorithm=runs.overflow, value=runs.objective)),
        check,
        others=("s5",),
        lacks_time=_lacks_time(table2),
        their_outcome=differ._replace(
            words=f"α changes S5's result on {differ.words} instances where all its runs agree"
        ),
        calibration=table2.calibration(),
    )


def claims(results: Results) -> list[Claim]:
    """The algorithms are compared where every scenario must fit, as in the published runs."""
    runs, loose = evidence(results), _by_alpha(results)
    small, large = runs.where(f"set != '{ANY_SET}'"), runs.where(f"set == '{ANY_SET}'")
    return [
        _ahead(
            "S5 and C5 beat the EA below 1,000 cities (Section 5)", small, ("s5", "c5"), ("ea",)
        ),
        _ahead(
            "The EA is slightly ahead of both at 1,000 cities (Section 5)",
            large,
            ("ea",),
            ("s5", "c5"),
        ),
        _ahead("C5 equals or narrowly beats S5 (Section 5)", runs, ("c5",), ("s5",), ties=True),
        Claim(
            "Set B gives the lowest objectives, and set C the highest (Section 5)",
            small,
            _sets_in_order,
            others=ALGORITHMS,
            lacks_time=_lacks_time(small),
        ),
        _overflow(results, runs),
        Claim(
            "A higher α lowers the objective, with few exceptions (Section 5)",
            loose,
            _lowered,
            others=ALGORITHMS,
            lacks_time=_lacks_time(loose),
            calibration=runs.calibration(),
        ),
    ]
