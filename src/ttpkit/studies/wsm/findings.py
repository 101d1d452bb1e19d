"""What the WSM paper does not say."""

from ttpkit.studies.results import Results, means, published
from ttpkit.studies.wsm.protocol import published_parameters
from ttpkit.studies.wsm.tables import CLAIMED_RECORDS, part_of, published_records


def findings(results: Results) -> dict[str, str]:
    """Return each finding with its evidence."""
    records = published_records(results)
    detours = [parameters["detour"] for parameters in published_parameters().values()]
    ours = means(part_of(results, "grid"), value="comparable")
    theirs = published("wsm_published").set_index("instance")

    def reached(algorithm: str) -> str:
        share = 100 * ours[algorithm] / theirs[f"{algorithm}_hv_mean"]
        return f"a median of {share.median():.1f}% (at least {share.min():.1f}%)"

    return {
        "Its count of new best TTP solutions is higher than its results give.": (
            f"It states {CLAIMED_RECORDS}; its published results give {records}."
        ),
        "Table 1 omits β = 1 from the values that tuning chooses from.": (
            f"{detours.count(1)} of its {len(detours)} tuned settings use it."
        ),
        "WSM has most of its hypervolume long before its ten minutes are over. A short budget "
        "therefore favours it in every comparison with NDS-BRKGA.": (
            f"Of their published mean hypervolumes, our WSM reaches {reached('wsm')}, and our "
            f"NDS-BRKGA {reached('ndsbrkga')}."
        ),
    }
