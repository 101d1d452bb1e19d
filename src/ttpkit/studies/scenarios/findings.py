"""What the scenario paper does not say."""

from collections.abc import Iterator

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.checks import lead
from ttpkit.studies.results import Results, published
from ttpkit.studies.scenarios.evidence import by_alpha, looser_leads, lowered
from ttpkit.studies.scenarios.tables import nearest_treatments, s5_means

_ONE_VALUE = 1e-4
"""Runs whose deviation is less than this share of their mean agree to four digits."""
_TREATMENTS = {
    "forbid": "packings that fit in every scenario, although the model lets unlikely ones overflow",
    "conditional 0.8": "the model, with the rent averaged over the scenarios that fit",
    "literal 0.8": "a model in which a scenario that overflows pays no rent",
}


def _change(percent: float) -> str:
    return "raises" if percent > PERCENT else "lowers" if percent < -PERCENT else "hardly changes"


def _steady_in_set_c(results: Results) -> Iterator[tuple[str, str]]:
    """In set C the model may give up more scenarios at the lower α than at the higher. Where S5
    finds the same value in every run, the two tables should show that. Set A is weaker evidence,
    as the probabilities there add up to exactly the lower α."""
    both = by_alpha(results).where("algorithm == 's5' and set == 'C'")
    varying = both.theirs.instance[both.theirs["std"] > _ONE_VALUE * both.theirs["mean"]]
    steady = both.where(f"instance not in {list(varying)}")
    theirs = looser_leads(steady.published()) > 100 * _ONE_VALUE
    words = f"In set C, all published runs of S5 agree on {len(theirs)} instances, and α changes "
    words += f"that value on {theirs.sum()} of them."
    if len(steady.ours):
        ours = looser_leads(steady.measured()) > 100 * _ONE_VALUE
        words += f" When we let scenarios overflow, it does on {ours.sum()} of {len(ours)}."
    yield (
        f"Its experiments seem {'to' if theirs.mean() > 0.5 else 'not to'} let unlikely scenarios "
        "overflow, as its model does. This is an inference, as we know of no public code.",
        words,
    )


def _under_the_model(results: Results) -> Iterator[tuple[str, str]]:
    runs = by_alpha(results).where("set != 'B'")
    if len(runs.ours) and len((outcome := lowered(runs.measured())).holds):
        yield (
            "When unlikely scenarios may overflow, as the model says, a higher α "
            f"{'does' if outcome.holds.all() else 'does not'} lower the objective.",
            f"In our runs, {outcome.words}.",
        )


def _in_their_data(results: Results) -> Iterator[tuple[str, str]]:
    """Yield the findings that need none of our runs."""
    table = published("scenarios_published").query("set != 'B'")
    means = table.pivot_table("mean", ["instance", "set", "algorithm"], "alpha")
    alike = lead(means[0.9], means[0.8]).abs() < PERCENT
    yield (
        f"Most published values {'hardly ' * int(alike.mean() > 0.5)}depend on α.",
        f"In sets A and C, the means of Tables 2 and 3 agree within {PERCENT:g}% in "
        f"{alike.sum()} of {len(alike)} cells.",
    )


def findings(results: Results) -> Iterator[tuple[str, str]]:
    """Yield each finding with its evidence. One that the runs have no evidence on is left out."""
    s5, nearest = s5_means(results), nearest_treatments(results)
    s5 = s5[s5.index.get_level_values("set") != "B"]
    yield from _steady_in_set_c(results)
    yield from _in_their_data(results)
    yield from _under_the_model(results)
    if len(counts := nearest.value_counts()):
        yield (
            f"Its values are most often nearest to those of {_TREATMENTS[counts.index[0]]}.",
            f"Of the {len(nearest)} cases in which the treatments differ by over {PERCENT:g}%, "
            f"that one is nearest to the published mean in {counts.iloc[0]}.",
        )
    gains = (100 * s5.sub(s5.forbid, axis=0).div(s5.forbid.abs(), axis=0)).median()
    for column, how in (
        ("conditional 0.8", "Letting unlikely scenarios overflow"),
        (
            "literal 0.8",
            "Charging such a scenario no rent, which is one reading of its Equation 4,",
        ),
    ):
        if len(s5):
            yield (
                f"{how} {_change(gains[column])} S5's value.",
                f"In sets A and C at α = 0.8, the median change is {gains[column]:+.1f}%.",
            )
