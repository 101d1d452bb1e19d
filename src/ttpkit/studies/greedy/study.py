"""The greedy study, and what it shows."""

from ttpkit.studies.base import Protocol
from ttpkit.studies.budgets import check_instances
from ttpkit.studies.exhibits import (
    SHORTFALLS,
    calibration_exhibits,
    claims_exhibit,
    figure,
    findings_exhibit,
    table,
)
from ttpkit.studies.greedy import figures, inputs, protocol, tables
from ttpkit.studies.greedy.claims import claims, findings
from ttpkit.studies.greedy.tables import ITERATIONS, TOURS, evidence
from ttpkit.studies.study import Paper, Study

_EXHIBITS = (
    claims_exhibit(claims),
    figure(figures.figure1, "Which picked weight r4 counts against an item.", shows=()),
    table(tables.table1, "The six hyper-heuristics.", shows=()),
    table(tables.table2, "How each heuristic uses Pack.", shows=()),
    table(
        tables.table3, "Pack with each reward, under a fixed capacity: mean ± standard deviation."
    ),
    table(tables.table4, "The hyper-heuristics under a fixed capacity: mean ± standard deviation."),
    table(tables.table5, "Kruskal-Wallis test of HH4 against r5."),
    table(
        tables.table6, "Rewards and hyper-heuristics under a tail bound: mean ± standard deviation."
    ),
    table(tables.table7, "Kruskal-Wallis test of HH6 against r7."),
    figure(figures.shortfalls, f"The paper's Tables 3, 4 and 6 in short: {SHORTFALLS}"),
    table(tables.gaps, "Not in the paper: mean gap, in percent, to the optimum for the same tour."),
    *calibration_exhibits(evidence),
    table(
        tables.agreement,
        "The calibrated cells of the paper's Tables 3, 4 and 6, and the others by name.",
    ),
    findings_exhibit(findings),
)

STUDY = Study(
    name="greedy",
    title="Greedy packing (Pathirage Don, Neumann and Neumann 2026)",
    plan=protocol.plan,
    tags=("instance", "alpha", "algorithm", "tours", "mutation_rate"),
    exhibits=_EXHIBITS,
    paper=Paper(
        "Greedy packing", evidence, Protocol(TOURS, ITERATIONS, "iterations", 10), "shortfalls"
    ),
    check=check_instances,
    inputs=inputs.inputs,
)
