"""The scenario paper's claims."""

from ttpkit.analysis.claims import (
    FEWEST_RUNS,
    PUBLISHED_SECONDS,
    Claim,
    counted,
    excused,
    lacking,
    reached,
)
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import Results, means
from ttpkit.studies.scenarios.tables import marked, nearest_treatments, published_at, s5_means

_ENOUGH_SECONDS = 2


def claims(results: Results) -> list[Claim]:
    """Check them on the runs in which every scenario must fit, as the published ones did."""
    runs = results.runs[results.runs.overflow == "forbid"]
    table = means(runs, ("instance", "set")).round(4)
    large = table.index.map(lambda key: parse_name(key[0]).n_cities >= 1000).to_numpy(bool)
    small, big = table[~large], table[large]
    brief = lacking(runs=(results.repeats, FEWEST_RUNS), seconds=(results.seconds, _ENOUGH_SECONDS))
    by_set = table.stack().unstack("set").reindex(columns=["A", "B", "C"]).dropna()
    by_set = by_set[by_set.max(axis=1) > by_set.min(axis=1)]
    s5 = s5_means(results)
    cells = marked(results, "forbid").merge(
        published_at(0.8), on=["instance", "set", "algorithm"], suffixes=("", "_published")
    )
    return [
        counted(
            "S5 and C5 beat the EA below 1,000 cities",
            small[["s5", "c5"]].min(axis=1) > small.ea,
            0.9,
            brief,
        ),
        counted(
            "The EA beats S5 and C5 at 1,000 cities",
            big.ea > big[["s5", "c5"]].max(axis=1),
            0.8,
            brief,
        ),
        counted(
            "C5 equals or beats S5 (published: 17 of 30 cases)", table.c5 >= table.s5, 0.5, brief
        ),
        counted(
            "Set B gives the lowest objective and set C the highest (published: 26 of 30 cases)",
            (by_set.B < by_set.A) & (by_set.A < by_set.C),
            0.7,
            brief,
        ),
        counted(
            "The tables come from the model as stated, in which some scenarios may overflow",
            nearest_treatments(results) != "forbid",
            0.5,
            brief,
        ),
        counted(
            "When scenarios may overflow, a higher α gives no higher objective",
            s5["conditional 0.9"] <= s5["conditional 0.8"] + 0.002 * s5.forbid.abs(),
            0.8,
            brief,
        ),
        excused(
            counted(
                "Nine in ten means of Table 2 are reached, to within two deviations or 1.5%",
                reached(cells, 0.015),
                0.9,
                brief,
            ),
            lacking(seconds=(results.seconds, PUBLISHED_SECONDS)),
        ),
    ]
