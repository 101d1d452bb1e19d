"""The greedy study, and what it shows."""

from ttpkit.studies import exhibits
from ttpkit.studies.budgets import check_instances
from ttpkit.studies.effort import Protocol
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.greedy import figures, protocol, tables
from ttpkit.studies.greedy.claims import claims, findings
from ttpkit.studies.greedy.protocol import MIXES, REWARDS, STOCHASTIC
from ttpkit.studies.greedy.tables import ITERATIONS, TOURS, evidence
from ttpkit.studies.study import Paper, Study

_MEANS = "mean ± standard deviation."
_TEST = f"Kruskal-Wallis test; with {TOURS} tours, p is the chi-squared value, as in the paper."
_EXHIBITS = (
    exhibits.claims(claims),
    figure(figures.figure1, "Which picked weight r4 counts against an item.", shows=()),
    table(tables.table1, "The six hyper-heuristics.", shows=()),
    table(tables.table2, "How each heuristic uses Pack.", shows=()),
    table(tables.means, f"Pack with each reward, under a fixed capacity: {_MEANS}").named(
        "table3", REWARDS
    ),
    table(tables.means, f"The hyper-heuristics under a fixed capacity: {_MEANS}").named(
        "table4", MIXES
    ),
    table(tables.duel, f"HH4 against r5. {_TEST}").named("table5", "r5", "hh4"),
    table(tables.means, f"Rewards and hyper-heuristics under a tail bound: {_MEANS}").named(
        "table6", STOCHASTIC
    ),
    table(tables.duel, f"HH6 against r7. {_TEST}").named("table7", "r7", "hh6"),
    figure(figures.shortfalls, f"The paper's Tables 3, 4 and 6 in short: {exhibits.SHORTFALLS}"),
    table(tables.gaps, "Not in the paper: mean gap, in percent, to the optimum for the same tour."),
    *exhibits.calibration(evidence),
    table(
        tables.agreement,
        "The calibrated cells of the paper's Tables 3, 4 and 6, and the others by name.",
    ),
    exhibits.findings(findings),
)

_PROTOCOL = Protocol(TOURS, ITERATIONS, "iterations", 10)
STUDY = Study(
    name="greedy",
    title="Greedy packing (Pathirage Don, Neumann and Neumann 2026)",
    plan=protocol.plan,
    tags=("instance", "alpha", "algorithm", "tours", "mutation_rate"),
    exhibits=_EXHIBITS,
    paper=Paper("Greedy packing", evidence, _PROTOCOL, "shortfalls"),
    check=check_instances,
)
