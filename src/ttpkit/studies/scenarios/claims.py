"""The scenario paper's claims."""

from collections.abc import Callable
from dataclasses import replace

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.checks import (
    MOST,
    Outcome,
    ahead,
    counted,
    each,
    leads,
    noting,
)
from ttpkit.analysis.claims import Claim
from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.studies.results import Results
from ttpkit.studies.scenarios.evidence import ANY_SET, SECONDS, by_alpha, evidence, lowered
from ttpkit.studies.scenarios.protocol import ALGORITHMS, ALPHAS

_NO_EFFECT = (
    "the authors' code, or the results of their single runs. We match their means only if every "
    "scenario must fit, and α then has no effect"
)


def _ahead(
    statement: str,
    runs: Evidence,
    winners: tuple[str, ...],
    losers: tuple[str, ...],
    ties: bool = False,
) -> Claim:
    def check(draws: Draws) -> Outcome:
        return ahead(leads(draws.mean, winners, losers), MOST, ties)

    return Claim(statement, runs.of(*winners, *losers), check, winners, losers, seconds=SECONDS)


def _sets_in_order(draws: Draws) -> Outcome:
    by_set = draws.mean.stack().unstack("set")
    return each(
        {
            "set B is lowest": ahead(leads(by_set, ["A", "C"], ["B"]), MOST),
            "set C is highest": ahead(leads(by_set, ["C"], ["A", "B"]), MOST),
        }
    )


def _higher_deviations(draws: Draws) -> Outcome:
    """Equal deviations are left out, which is the kinder reading."""
    deviations = draws.std.stack().unstack("alpha")
    rises = deviations[ALPHAS[1]] - deviations[ALPHAS[0]]
    outcome = counted(rises[rises != 0] > 0, MOST, PERCENT, "cells in which it changes")
    return noting(outcome, f"it is equal in the other {(rises == 0).sum()}")


def _about_alpha(statement: str, check: Callable[[Draws], Outcome], tables: Evidence) -> Claim:
    """Our runs that let scenarios overflow are none that the authors made, so they test nothing."""
    return Claim(statement, replace(tables, ours=tables.ours[:0]), check, lacks=_NO_EFFECT)


def claims(results: Results) -> list[Claim]:
    """The algorithms are compared where every scenario must fit, as in the published runs."""
    runs, both = evidence(results), by_alpha(results)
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
            seconds=SECONDS,
        ),
        _about_alpha(
            "A higher α lowers the objective, with few exceptions (Section 5)",
            lowered,
            both.where("set != 'B'"),
        ),
        _about_alpha(
            "α = 0.9 gives higher standard deviations than α = 0.8 (Section 5)",
            _higher_deviations,
            both,
        ),
    ]
