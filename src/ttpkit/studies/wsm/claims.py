"""The WSM paper's claims."""

from ttpkit.analysis.claims import PUBLISHED_SECONDS, Claim, counted, excused, lacking
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import Results, mean_seconds, means, published
from ttpkit.studies.wsm.protocol import GENERAL, TUNED
from ttpkit.studies.wsm.tables import (
    CLAIMED_RECORDS,
    OUTCOMES,
    differences,
    outcomes,
    part_of,
    published_records,
)

_RUNS_FOR_WILCOXON, _ENOUGH_SECONDS = 6, 5


def claims(results: Results) -> list[Claim]:
    """Check them. A share of the 960 instances is tested on a sample that spans all 8 bases."""
    grid, contest = part_of(results, "grid"), part_of(results, "competition")
    ours = differences(results)["ours"]
    cities = ours.index.map(lambda name: parse_name(name).n_cities).to_numpy()
    seconds = (mean_seconds(grid), _ENOUGH_SECONDS)
    brief = lacking(seconds=seconds)
    sample = lacking(
        runs=(grid.run.max() + 1, _RUNS_FOR_WILCOXON), seconds=seconds, bases=(len(set(cities)), 8)
    )
    entries = published("competition_2019").set_index("instance")[["hv_hpi", "hv_ndsbrkga"]]
    volumes = means(contest, value="comparable").wsm
    unseen, tuned = means(part_of(results, "unseen"), value="hypervolume"), results.data("tuned")
    records = published_records(results)
    return [
        counted(
            "WSM has the greater hypervolume from 1,000 cities up",
            ours.hypervolume[cities >= 1000] > 0,
            0.9,
            brief,
        ),
        counted(
            "On the smallest instances the two methods are within 2% of each other",
            ours.hypervolume[cities <= 280].abs() < 2,
            0.8,
            brief,
        ),
        counted(
            "WSM is significantly better than NDS-BRKGA on 82% of the instances",
            outcomes(results) == OUTCOMES[0],
            0.7,
            sample,
            most=0.95,
        ),
        counted(
            "WSM beats every competition entry on 6 of the 9 instances",
            volumes > entries.max(axis=1)[volumes.index],
            5 / 9,
            lacking(
                instances=(len(volumes), 9), seconds=(mean_seconds(contest), PUBLISHED_SECONDS)
            ),
            most=7 / 9,
        ),
        counted(
            "Tuning chooses the uniform distribution for almost all groups",
            tuned.distribution == "uniform",
            0.8,
            lacking(tuned_groups=(len(tuned), 10)),
        ),
        counted(
            "On unseen instances the general parameters come within 0.5% of tuned ones",
            unseen[GENERAL] >= 0.995 * unseen[TUNED],
            0.8,
            lacking(instances=(len(unseen), 4), seconds=seconds),
        ),
        excused(
            counted(
                "WSM beats the best of 21 TTP algorithms on 39%, or at least 30%, of the grid",
                ours.over_field.dropna() > 0,
                0.3,
                sample,
            ),
            lacking(seconds=(mean_seconds(grid), PUBLISHED_SECONDS)),
        ),
        Claim(
            f"The authors' own results beat those 21 algorithms on {CLAIMED_RECORDS} instances",
            f"their published results give {records}",
            records == CLAIMED_RECORDS,
        ),
    ]
