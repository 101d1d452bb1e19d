"""What the scenario paper does not say."""

from ttpkit.studies.results import Results
from ttpkit.studies.scenarios.tables import nearest_treatments, s5_means


def findings(results: Results) -> dict[str, str]:
    """Return each finding with its evidence."""
    s5, nearest = s5_means(results), nearest_treatments(results)
    known = s5.dropna()
    alike = (known["published 0.9"] / known["published 0.8"] - 1).abs() < 0.005
    gain = 100 * s5.sub(s5.forbid, axis=0).div(s5.forbid.abs(), axis=0)
    overflowing = gain[gain.index.get_level_values("set") != "B"]
    return {
        "The published values do not depend on α.": (
            f"S5's two published means agree within 0.5% in {alike.sum()} of {len(alike)} cases."
        ),
        "They are those of packings that fit in every scenario, although the model lets "
        "unlikely ones overflow.": (
            f"Of the {len(nearest)} cases in which the treatments differ by over 1%, that one is "
            f"nearest to the published mean in {(nearest == 'forbid').sum()}."
        ),
        "In sets A and C at α = 0.8, the model allows more than the tables use.": (
            "With the rent averaged over the scenarios that fit, S5 changes by a median of "
            f"{overflowing['conditional 0.8'].median():+.1f}%."
        ),
        "As printed, the objective charges no rent in a scenario that overflows, which rewards "
        "overflowing.": (
            f"Taken literally, it changes S5's value in those sets by a median of "
            f"{overflowing['literal 0.8'].median():+.1f}%."
        ),
    }
