"""What the modules of every study share: settings, folders, and the parts of its runs."""

from pathlib import Path
from typing import Any, NamedTuple

COMMITTED = "standard"
"""The preset whose results are in git."""
Settings = dict[str, Any]
EXTRA = "tandem†"
"""Our own solver's column. It is shown for comparison and enters none of a paper's statistics."""


class Part(NamedTuple):
    """Runs that have a budget of their own: a query on runs.csv, and words to name them by."""

    query: str
    words: str = ""


PAPERS_RUNS = Part(f"algorithm != '{EXTRA}'")
EXTRA_RUNS = Part(f"algorithm == '{EXTRA}'", "for our own solver (†), outside the statistics")
WITH_EXTRA = (PAPERS_RUNS, EXTRA_RUNS)


class Place(NamedTuple):
    """Where one study's files lie under one preset."""

    preset: str
    study: str

    @property
    def results(self) -> Path:
        """The folder of its data, tables and notebook."""
        return Path("results", self.preset, self.study)

    @property
    def figures(self) -> Path:
        """The folder of its figures."""
        return Path("figures", self.preset, self.study)
