"""The greedy paper's claims."""

from ttpkit.analysis.claims import FEWEST_RUNS, Claim, counted, lacking
from ttpkit.studies.greedy.protocol import FIXED, MIXES, REWARDS, STOCHASTIC
from ttpkit.studies.greedy.tables import compared, duel
from ttpkit.studies.results import Results, means


def claims(results: Results) -> list[Claim]:
    """Check them. A count of significant wins needs the whole protocol, and may be one out."""
    runs = results.runs
    fixed = means(runs[runs.alpha == FIXED]).round(4)
    bounded = means(runs[runs.alpha != FIXED], ("instance", "alpha")).round(4)
    iterations = (runs.iterations.max(), 1000)
    few = lacking(tours=(results.repeats, FEWEST_RUNS))
    brief = lacking(tours=(results.repeats, FEWEST_RUNS), iterations=iterations)
    partial = lacking(
        tours=(results.repeats, 30), instances=(len(fixed), 10), iterations=iterations
    )
    hh6_wins = (duel(results, "r7", "hh6").set_index("instance").better == "hh6").groupby(level=0)
    by_alpha = bounded.stack().unstack("alpha")
    return [
        counted(
            "r3 is the best reward that is scored once, on every instance",
            fixed.r3 >= fixed[["r1", "r2"]].max(axis=1),
            1,
            few,
        ),
        counted(
            "r5 has the best mean of the five rewards on most instances",
            fixed.r5 >= fixed[list(REWARDS)].max(axis=1),
            0.51,
            partial,
        ),
        counted(
            "r2 and r4 fall below r1 (published: 17 of 20 cases)",
            [*(fixed.r2 < fixed.r1), *(fixed.r4 < fixed.r1)],
            0.7,
            few,
        ),
        counted(
            "Every hyper-heuristic beats r1 on every instance",
            fixed[list(MIXES)].min(axis=1) > fixed.r1,
            1,
            brief,
        ),
        counted(
            "Starting from the best reward beats starting from r1 (published: 20 of 20)",
            [*(fixed.hh2 >= fixed.hh1), *(fixed.hh4 >= fixed.hh3)],
            0.9,
            brief,
        ),
        counted(
            "HH4 is the best hyper-heuristic on 8 of 10 instances, or at least on 7",
            fixed.hh4 >= fixed[list(MIXES)].max(axis=1),
            0.7,
            partial,
        ),
        counted(
            "HH4 is significantly better than r5 on 7 of 10 instances, give or take one",
            duel(results, "r5", "hh4").better == "hh4",
            0.6,
            partial,
            most=0.8,
        ),
        counted(
            "Under a tail bound, r7 beats r1 and r6 everywhere",
            bounded.r7 > bounded[["r1", "r6"]].max(axis=1),
            1,
            few,
        ),
        counted(
            "HH6 is never behind under a tail bound",
            bounded.hh6 >= bounded[list(STOCHASTIC)].max(axis=1),
            1,
            brief,
        ),
        counted(
            "HH6 is significantly better than r7 on 5 of 10 instances, give or take one",
            hh6_wins.any(),
            0.4,
            partial,
            most=0.6,
        ),
        counted(
            "A higher α lowers the objective in almost all cases",
            by_alpha[by_alpha.columns.max()] <= by_alpha[by_alpha.columns.min()],
            0.8,
            few or lacking(values_of_alpha=(by_alpha.shape[1], 2)),
        ),
        counted(
            "Nine in ten of the means of Tables 3, 4 and 6 recur, within two deviations",
            compared(results).within,
            0.9,
            brief,
        ),
    ]
