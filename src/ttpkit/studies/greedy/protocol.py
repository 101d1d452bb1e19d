"""What the greedy study runs and shows."""

from ttpkit.catalogue.names import parse_name
from ttpkit.runs.plan import Cell
from ttpkit.studies.study import CALIBRATION, CLAIMS, FINDINGS, Exhibit, Settings

REWARDS, MIXES = ("r1", "r2", "r3", "r4", "r5"), ("hh1", "hh2", "hh3", "hh4")
STOCHASTIC = ("r1", "r6", "r7", "hh5", "hh6")
FIXED = 1.0
"""The `alpha` that marks runs under the fixed capacity."""

EXHIBITS = (
    CLAIMS,
    Exhibit("figure1", "Which picked weight r4 counts against an item.", True, shows=()),
    Exhibit("table1", "The six hyper-heuristics.", shows=()),
    Exhibit("table2", "How each heuristic uses Pack.", shows=()),
    Exhibit("table3", "Pack with each reward, under a fixed capacity: mean ± deviation."),
    Exhibit("table4", "The hyper-heuristics under a fixed capacity: mean ± deviation."),
    Exhibit("table5", "Kruskal-Wallis test of HH4 against r5."),
    Exhibit("table6", "Rewards and hyper-heuristics under a tail bound: mean ± deviation."),
    Exhibit("table7", "Kruskal-Wallis test of HH6 against r7."),
    Exhibit("gaps", "Not in the paper: mean gap, in percent, to the optimum for the same tour."),
    *CALIBRATION,
    Exhibit("agreement", "The calibrated cells of Tables 3, 4 and 6, and the names of the others."),
    FINDINGS,
)


def tours_folder(preset: str, instance: str) -> str:
    """Return where an instance's tours are kept."""
    return f"instances/tours/{preset}/{instance}"


def fixed_tour_folder(preset: str, instance: str) -> str:
    """Return where an instance's fixed-tour instances are kept."""
    return f"instances/fixed-tour/{preset}/{instance}"


def plan(settings: Settings) -> list[Cell]:
    """Run k of every heuristic packs tour k."""
    section, cells = settings["greedy"], []
    settings_of: list[tuple[float, tuple[str, ...]]] = [(FIXED, (*REWARDS, *MIXES, "exact"))]
    settings_of += [(alpha, STOCHASTIC) for alpha in section["alphas"]]
    source = {"tours": "linkern"} if settings.get("linkern") else {}
    for instance in section["instances"]:
        folder = fixed_tour_folder(settings["preset"], instance)
        one_pack = 2e-5 + 1e-9 * parse_name(instance).n_items ** 2
        for alpha, algorithms in settings_of:
            for algorithm in algorithms:
                iterations = section["iterations"] if algorithm.startswith("hh") else None
                cells.append(
                    Cell(
                        "pack",
                        algorithm,
                        folder + "/{run}.ttp",
                        section["tours"],
                        {"instance": instance, "alpha": alpha, "algorithm": algorithm, **source},
                        iterations=iterations,
                        parameters={}
                        if algorithm == "exact"
                        else {"return_leg": section["return_leg"]},
                        rule={} if alpha == FIXED else {"alpha": alpha, "delta": section["delta"]},
                        estimate=0.01 + one_pack * (iterations or 1),
                    )
                )
    return cells
