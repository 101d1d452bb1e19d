"""The greedy study, and what it shows."""

from ttpkit.studies.exhibits import SHORTFALLS, calibration, figure, table, verdicts
from ttpkit.studies.greedy import claims, exhibits, protocol
from ttpkit.studies.greedy.exhibits import TOURS, evidence
from ttpkit.studies.greedy.protocol import MIXES, ON_MORE_TOURS, REWARDS, STOCHASTIC
from ttpkit.studies.results import Part
from ttpkit.studies.study import Paper, Study

_MEANS = "mean ± standard deviation."
_TEST = f"Kruskal-Wallis test; with {TOURS} tours, p is the chi-squared value, as in the paper."
_MORE = Part(f"algorithm.str.endswith('{ON_MORE_TOURS}')", "on further tours")
_MAIN = (Part(f"not {_MORE.query}"),)
_FIXED = f"under a fixed capacity: {_MEANS}"
_BOUNDED = f"Rewards and hyper-heuristics under a tail bound: {_MEANS}"
_GAPS = "Not in the paper: mean gap, in percent, to the optimum for the same tour."
_RATES = (
    "Not in the paper: the hyper-heuristics against their published means, by mutation rate. We "
    "chose 0.01 on HH1's means, so only the others are a test of it. Gaps are in percent."
)
_WITH_YOURS = (
    table(exhibits.table1, "The six hyper-heuristics.", shows=()),
    table(exhibits.table2, "How each heuristic uses Pack.", shows=()),
    table(exhibits.means, f"Pack with each reward, {_FIXED}", _MAIN).named("table3", REWARDS),
    table(exhibits.means, f"The hyper-heuristics {_FIXED}", _MAIN).named("table4", MIXES),
    table(exhibits.duel, f"HH4 against r5. {_TEST}", _MAIN).named("table5", "r5", "hh4"),
    table(exhibits.means, _BOUNDED, _MAIN).named("table6", STOCHASTIC),
    table(exhibits.duel, f"HH6 against r7. {_TEST}", _MAIN).named("table7", "r7", "hh6"),
    figure(exhibits.shortfalls, f"The paper's Tables 3, 4 and 6 in short: {SHORTFALLS}", _MAIN),
    table(exhibits.gaps, _GAPS, _MAIN),
)
_EXHIBITS = (
    verdicts(claims.claims, (*_MAIN, _MORE)),
    figure(exhibits.figure1, "Which picked weight r4 counts against an item.", shows=()),
    *(one._replace(caveat=exhibits.about_yours) for one in _WITH_YOURS),
    *calibration(evidence, _MAIN),
    table(exhibits.mutation_rates, _RATES, _MAIN),
)

_PROTOCOL = "30 runs of 1,000 iterations on ten instances"
_TITLE = (
    "Greedy Approaches for Packing While Travelling with Deterministic and Stochastic Constraints"
)
_ABOUT = "Packs a fixed tour greedily, by new item scores."
STUDY = Study(
    name="greedy",
    title="Greedy packing (Pathirage Don, Neumann and Neumann 2026)",
    plan=lambda settings: list(protocol.plan(settings)),
    tags=("instance", "alpha", "algorithm", "tours", "mutation_rate"),
    exhibits=_EXHIBITS,
    paper=Paper("Greedy packing", evidence, _PROTOCOL, "shortfalls", _TITLE, _ABOUT),
    published=lambda: exhibits.published_by_alpha().assign(measure="objective", runs=TOURS),
    check=protocol.check,
)
