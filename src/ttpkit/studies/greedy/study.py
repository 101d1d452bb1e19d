"""The greedy study, and what it shows."""

from ttpkit.studies.budgets import check_instances
from ttpkit.studies.exhibits import SHORTFALLS, calibration, figure, findings, table, verdicts
from ttpkit.studies.greedy import claims, exhibits, protocol
from ttpkit.studies.greedy.exhibits import ITERATIONS, TOURS, evidence
from ttpkit.studies.greedy.protocol import MIXES, REWARDS, STOCHASTIC
from ttpkit.studies.results import Protocol
from ttpkit.studies.study import Paper, Study

_MEANS = "mean ± standard deviation."
_TEST = f"Kruskal-Wallis test; with {TOURS} tours, p is the chi-squared value, as in the paper."
_EXHIBITS = (
    verdicts(claims.claims),
    figure(exhibits.figure1, "Which picked weight r4 counts against an item.", shows=()),
    table(exhibits.table1, "The six hyper-heuristics.", shows=()),
    table(exhibits.table2, "How each heuristic uses Pack.", shows=()),
    table(exhibits.means, f"Pack with each reward, under a fixed capacity: {_MEANS}").named(
        "table3", REWARDS
    ),
    table(exhibits.means, f"The hyper-heuristics under a fixed capacity: {_MEANS}").named(
        "table4", MIXES
    ),
    table(exhibits.duel, f"HH4 against r5. {_TEST}").named("table5", "r5", "hh4"),
    table(exhibits.means, f"Rewards and hyper-heuristics under a tail bound: {_MEANS}").named(
        "table6", STOCHASTIC
    ),
    table(exhibits.duel, f"HH6 against r7. {_TEST}").named("table7", "r7", "hh6"),
    figure(exhibits.shortfalls, f"The paper's Tables 3, 4 and 6 in short: {SHORTFALLS}"),
    table(
        exhibits.gaps, "Not in the paper: mean gap, in percent, to the optimum for the same tour."
    ),
    *calibration(evidence),
    table(
        exhibits.agreement,
        "The calibrated cells of the paper's Tables 3, 4 and 6, and the others by name.",
    ),
    findings(claims.findings),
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
