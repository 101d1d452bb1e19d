"""What the RWS study runs and shows."""

from ttpkit.catalogue.names import KINDS, Name
from ttpkit.runs.plan import Cell, instance_file
from ttpkit.studies.budgets import budget
from ttpkit.studies.study import (
    CALIBRATION,
    CLAIMS,
    EXTRA,
    FINDINGS,
    WITH_EXTRA,
    Exhibit,
    Settings,
)

CATEGORIES = {
    "A": (1, KINDS["bsc"], 1),
    "B": (5, KINDS["usw"], 5),
    "C": (10, KINDS["unc"], 10),
    "D": (10, KINDS["unc"], 9),
}
RIVALS = ("matls", "s5", "cs2sa", "rws")
PLAIN_RWS = "rws exponent 1"

_RANKS = "mean, relative standard deviation in percent, and rank"
_BY_MEANS = "lowest mean of any algorithm (0) to the highest (1), ours and published apart."
EXHIBITS = (
    CLAIMS,
    Exhibit("figure1", "The worked example, with both of its packings.", True, shows=()),
    Exhibit("figure2", "How the reverse pass picks, on a made-up tour.", True, shows=()),
    *(
        Exhibit(f"table{k}", f"Category {c}: {_RANKS}.", shows=WITH_EXTRA)
        for k, c in enumerate("ABC", 1)
    ),
    Exhibit("rank_tests", "Friedman's test of the four algorithms, and their mean ranks."),
    Exhibit(
        "figure3", "Mean ranks; a bar joins those that Nemenyi's test cannot tell apart.", True
    ),
    Exhibit("table4", "The mean of RWS with exponent 1.5 (Solver 1) and 1 (Solver 2)."),
    *(
        Exhibit(
            f"figure{k}",
            f"Category {c}: the means of the two exponents, rescaled on each instance from the "
            + ("worst run (0) to the best (1)." if c == "D" else _BY_MEANS),
            True,
        )
        for k, c in enumerate("ABCD", 4)
    ),
    Exhibit("misprints", "Published means of RWS that differ between its tables.", shows=()),
    *CALIBRATION,
    FINDINGS,
)


def plan(settings: Settings) -> list[Cell]:
    """Category D serves only the comparison of exponents."""
    section, cells = settings["rws"], []
    for category, parts in CATEGORIES.items():
        for base in section["bases"]:
            name = str(Name(base, *parts))
            labels = ("rws", PLAIN_RWS) if category == "D" else (*RIVALS, PLAIN_RWS, EXTRA)
            cells += [
                Cell(
                    "solve",
                    instance=instance_file(name),
                    tags={"category": category, "base": base, "instance": name, "algorithm": label},
                    parameters={"exponent": 1} if label == PLAIN_RWS else {},
                    **budget(settings, section, name, label),
                )
                for label in labels
            ]
    return cells
