"""The greedy study's runs beside its Tables 3, 4 and 6."""

from ttpkit.analysis.evidence import Evidence
from ttpkit.studies.greedy.protocol import FIXED
from ttpkit.studies.results import Results, published

TOURS, ITERATIONS = 30, 1000
"""The paper's protocol."""


def evidence(results: Results) -> Evidence:
    """Runs of one number pack the same tour."""
    theirs = published("greedy_published").fillna({"alpha": FIXED}).assign(runs=TOURS)
    ours = results.runs.rename(columns={"objective": "value"})
    return Evidence(ours, theirs, ("instance", "alpha"), paired=True)
