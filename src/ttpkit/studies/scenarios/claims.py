"""What the scenario paper claims, and our findings, which it does not mention."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import Claim, leading
from ttpkit.analysis.criteria import ALMOST_ALL, MOST, Outcome, ahead, counted, each, lead, leads
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.studies.results import Findings, Results, published
from ttpkit.studies.scenarios.exhibits import ANY_SET, RUNS, SECONDS, evidence, s5_means
from ttpkit.studies.scenarios.protocol import ALGORITHMS, ALPHAS

_NO_EFFECT = (
    "the authors' code, or the results of their single runs. We match their means only if every "
    "scenario must fit, and α then has no effect"
)
_ONE_VALUE = 1e-4
"""Runs whose deviation is less than this share of their mean agree to four digits."""
_TREATMENTS = {
    "forbid": "packings that fit in every scenario, although the model lets unlikely ones overflow",
    "conditional 0.8": "the model, with the rent averaged over the scenarios that fit",
    "literal 0.8": "a model in which a scenario that overflows pays no rent",
}
_DEPARTURES = {
    "conditional 0.8": "Letting unlikely scenarios overflow",
    "literal 0.8": "Charging such a scenario no rent, which is one reading of its Equation 4,",
}


def _sets_in_order(draws: Draws) -> Outcome:
    by_set = draws.mean.stack().unstack("set")
    lowest, highest = leads(by_set, ["A", "C"], ["B"]), leads(by_set, ["C"], ["A", "B"])
    return each({"set B is lowest": ahead(lowest), "set C is highest": ahead(highest)})


def _by_alpha(results: Results) -> Evidence:
    """Return our runs in which scenarios may overflow, as the paper's model says, and both of its
    tables."""
    ours = results.runs.query("overflow == 'conditional'").rename(columns={"objective": "value"})
    theirs = published("scenarios_published").assign(runs=RUNS)
    return Evidence(ours, theirs, ("instance", "set", "alpha"))


def _looser_leads(draws: Draws) -> pd.Series:
    """Return by how many percent each mean is higher at the lower α."""
    means = draws.mean.stack().unstack("alpha").rename(columns=str)
    return leads(means, [str(ALPHAS[0])], [str(ALPHAS[1])])


def _lowered(draws: Draws) -> Outcome:
    """Check that the higher α lowers almost all means. A tie is no exception, which is the kinder
    reading. Give it no cells of set B, whose heaviest scenario neither α lets overflow."""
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


def _higher_deviations(draws: Draws) -> Outcome:
    """Equal deviations are left out, which is the kinder reading."""
    deviations = draws.std.stack().unstack("alpha")
    rises = deviations[ALPHAS[1]] - deviations[ALPHAS[0]]
    outcome = counted(rises[rises != 0] > 0, MOST, PERCENT, "cells in which it changes")
    return outcome.noting(f"it is equal in the other {(rises == 0).sum()}")


def _claims(results: Results) -> Iterator[Claim]:
    runs, tables = evidence(results), _by_alpha(results)
    small, large = runs.where(f"set != '{ANY_SET}'"), runs.where(f"set == '{ANY_SET}'")
    yield leading("S5 and C5 beat the EA below 1,000 cities", small, ("s5", "c5"), ("ea",))
    yield leading("The EA is slightly ahead of both at 1,000 cities", large, ("ea",), ("s5", "c5"))
    yield leading("C5 equals or narrowly beats S5", runs, ("c5",), ("s5",), ties=True)
    said = "Set B gives the lowest objectives, and set C the highest"
    yield Claim(said, small, _sets_in_order, others=ALGORITHMS)
    # Our runs that let scenarios overflow are none that the authors made, so they test nothing.
    tables = replace(tables, ours=tables.ours[:0])
    said = "A higher α lowers the objective, with few exceptions"
    yield Claim(said, tables.where("set != 'B'"), _lowered, lacks=_NO_EFFECT)
    said = "α = 0.9 gives higher standard deviations than α = 0.8"
    yield Claim(said, tables, _higher_deviations, lacks=_NO_EFFECT)


def claims(results: Results) -> list[Claim]:
    """The algorithms are compared where every scenario must fit, as in the published runs."""
    return [claim.in_section("5", seconds=SECONDS) for claim in _claims(results)]


def _steady_in_set_c(results: Results) -> Findings:
    """In set C the model may give up more scenarios at the lower α than at the higher. Where S5
    finds the same value in every run, the two tables should show that. Set A is weaker evidence,
    as the probabilities there add up to exactly the lower α."""
    both = _by_alpha(results).where("algorithm == 's5' and set == 'C'")
    varying = both.theirs.instance[both.theirs["std"] > _ONE_VALUE * both.theirs["mean"]]
    steady = both.where(f"instance not in {list(varying)}")
    theirs = _looser_leads(steady.published()) > 100 * _ONE_VALUE
    words = f"In set C, all published runs of S5 agree on {len(theirs)} instances, and α changes "
    words += f"that value on {theirs.sum()} of them."
    if len(steady.ours):
        ours = _looser_leads(steady.measured()) > 100 * _ONE_VALUE
        words += f" When we let scenarios overflow, it does on {ours.sum()} of {len(ours)}."
    yield (
        f"Its experiments seem {'to' if theirs.mean() > 0.5 else 'not to'} let unlikely scenarios "
        "overflow, as its model does. This is an inference, as we know of no public code.",
        words,
    )


def _effect_of_alpha(results: Results) -> Findings:
    """In the paper's tables, and in our runs of its model."""
    runs = _by_alpha(results).where("set != 'B'")
    means = runs.theirs.pivot_table("mean", ["instance", "set", "algorithm"], "alpha")
    alike = lead(means[0.9], means[0.8]).abs() < PERCENT
    yield (
        f"Most published values {'hardly ' * int(alike.mean() > 0.5)}depend on α.",
        f"In sets A and C, the means of Tables 2 and 3 agree within {PERCENT:g}% in "
        f"{alike.sum()} of {len(alike)} cells.",
    )
    if len(runs.ours) and len((outcome := _lowered(runs.measured())).holds):
        yield (
            "When unlikely scenarios may overflow, as the model says, a higher α "
            f"{'does' if outcome.holds.all() else 'does not'} lower the objective.",
            f"In our runs, {outcome.words}.",
        )


def _nearest_treatment(s5: pd.DataFrame) -> Findings:
    """Find the treatment nearest to S5's published mean, wherever they are over 1% apart."""
    known = s5.dropna()
    distance = known[list(_TREATMENTS)].sub(known["published 0.8"], axis=0).abs()
    telling = distance.max(axis=1) - distance.min(axis=1) > PERCENT / 100 * known.forbid.abs()
    if len(counts := distance[telling].idxmin(axis=1).value_counts()):
        yield (
            f"Its values are most often nearest to those of {_TREATMENTS[counts.index[0]]}.",
            f"Of the {telling.sum()} cases in which the treatments differ by over {PERCENT:g}%, "
            f"that one is nearest to the published mean in {counts.iloc[0]}.",
        )


def findings(results: Results) -> Findings:
    """Yield what we found that the paper does not say."""
    yield from _steady_in_set_c(results)
    yield from _effect_of_alpha(results)
    yield from _nearest_treatment(s5 := s5_means(results))
    s5 = s5.query("set != 'B'")
    for column, how in _DEPARTURES.items() if len(s5) else ():
        gain = lead(s5[column], s5.forbid).median()
        change = "raises" if gain > PERCENT else "lowers" if gain < -PERCENT else "hardly changes"
        yield (
            f"{how} {change} S5's value.",
            f"In sets A and C at α = 0.8, the median change is {gain:+.1f}%.",
        )
