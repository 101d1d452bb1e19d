"""The RWS paper's claims."""

import pandas as pd

from ttpkit.analysis.claims import PUBLISHED_SECONDS, Claim, counted, excused, lacking
from ttpkit.analysis.statistics import LEVEL, friedman, ranks
from ttpkit.studies.results import Results, published
from ttpkit.studies.rws.protocol import PLAIN_RWS
from ttpkit.studies.rws.tables import exponent_means, rival_means

_ENOUGH_RUNS, _ENOUGH_SECONDS = 3, 5


def claims(results: Results) -> list[Claim]:
    """Check them. The ranks turn on the largest instances, so most need all twenty bases."""
    tables = {category: rival_means(results, category) for category in "ABC"}
    effort = {
        "runs": (results.repeats, _ENOUGH_RUNS),
        "seconds": (results.seconds, _ENOUGH_SECONDS),
    }
    partial = lacking(**effort, bases=(len(tables["A"]), 20))
    everything = pd.concat(tables.values())
    cells = everything.stack().rename("ours").reset_index().merge(published("rws_published"))
    exponents = exponent_means(results)
    steeper_wins = exponents.rws > exponents[PLAIN_RWS]

    def leads(statement: str, category: str, algorithm: str) -> Claim:
        mean = ranks(tables[category]).mean()
        ours = ", ".join(f"{name} {rank:.2f}" for name, rank in mean.sort_values().items())
        return Claim(statement, f"mean ranks {ours}", mean[algorithm] == mean.min(), partial)

    p = friedman(tables["C"])
    return [
        leads("S5 ranks first in category A", "A", "s5"),
        leads("RWS ranks first in category B", "B", "rws"),
        leads("RWS ranks first in category C", "C", "rws"),
        Claim(
            "The four algorithms differ significantly in category C",
            f"p = {p:.2g}",
            p < LEVEL,
            partial,
        ),
        counted(
            "RWS beats its three rivals on most instances (its own tables: 17 of 60)",
            ranks(everything).rws == 1,
            0.51,
            partial,
        ),
        counted(
            "Exponent 1.5 has no clear advantage in categories A and B",
            steeper_wins.loc[["A", "B"]],
            0.3,
            partial,
            most=0.7,
        ),
        counted(
            "Exponent 1.5 is better in categories C and D",
            steeper_wins.loc[["C", "D"]],
            0.7,
            partial,
        ),
        excused(
            counted(
                "Nine in ten of the means of Tables 1 to 3 recur within 3%, or are exceeded",
                cells.ours >= 0.97 * cells["mean"],
                0.9,
                lacking(**effort),
            ),
            lacking(seconds=(results.seconds, PUBLISHED_SECONDS)),
        ),
    ]
