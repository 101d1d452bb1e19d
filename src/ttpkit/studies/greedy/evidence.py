"""The greedy study's runs beside its Tables 3, 4 and 6."""

from dataclasses import replace

from ttpkit.analysis.evidence import Evidence
from ttpkit.studies.greedy.protocol import AT_OTHER_RATE, FIXED
from ttpkit.studies.results import Results, published

TOURS, ITERATIONS = 30, 1000
"""The paper's protocol."""
STATED_RATE = 0.1
"""The mutation rate that it states."""


def evidence(results: Results) -> Evidence:
    """Runs of one number pack the same tour."""
    theirs = published("greedy_published").fillna({"alpha": FIXED}).assign(runs=TOURS)
    ours = results.runs.rename(columns={"objective": "value"})
    return Evidence(ours, theirs, ("instance", "alpha"), paired=True)


def at_other_rate(results: Results) -> Evidence:
    """Return the runs at `greedy.other_rate`, under the names of their algorithms."""
    runs = evidence(results)
    ours = runs.ours[runs.ours.algorithm.str.endswith(AT_OTHER_RATE)]
    return replace(runs, ours=ours.assign(algorithm=ours.algorithm.str.removesuffix(AT_OTHER_RATE)))
