"""What the modules of every study share: settings, folders, and the parts of its runs."""

from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.runs.rows import ARCHIVE

COMMITTED = "standard"
"""The preset whose archive is in git, with the results that are drawn from it."""
ARCHIVED = "archived"
"""A column of a study's data, if some of that was taken from the archive and not computed."""
Settings = dict[str, Any]
EXTRA = "tandem†"
"""Our own solver's column. It is shown for comparison and enters none of a paper's statistics."""
LIBRARY = "library"
"""The `version` of an algorithm that has the library's defaults."""


def results_name(settings: Settings) -> str:
    """Return the folder under results/ and figures/. Only a redraw writes the committed ones."""
    computes = settings["preset"] == COMMITTED and not settings.get("redraw")
    return f"{COMMITTED}-computed" if computes else settings["preset"]


def reuses(settings: Settings, study: str) -> bool:
    """Say whether the user has asked a study to take what it can from the archive."""
    return study in settings.get("reuse", ())


class Protocol(NamedTuple):
    """A paper's `runs` of each setting, their `limit` in some `unit`, and its number of
    `instances`, or of another kind of `case`."""

    runs: int
    limit: int | None
    unit: str
    instances: int
    case: str = "instance"

    def __str__(self) -> str:
        limit = f" of {self.limit:,} {self.unit}" if self.limit else ""
        return f"{self.runs:,} run{'s' * (self.runs > 1)}{limit}"


class Part(NamedTuple):
    """Runs that have a budget of their own: a query on runs.csv, and words to name them by. They
    follow the study's protocol, unless they have another or are not `in_paper`.

    Work that has no rows in runs.csv, such as tuning, names another `table` and needs no query.
    That table gives the number of `experiments` on each case, and their limit if they have one.
    """

    query: str
    words: str = ""
    protocol: Protocol | None = None
    in_paper: bool = True
    table: str | None = None


PAPERS_RUNS = Part(f"algorithm != '{EXTRA}'")
EXTRA_RUNS = Part(f"algorithm == '{EXTRA}'", "for our own solver (†)", in_paper=False)


class Place(NamedTuple):
    """Where one study's files lie under one preset."""

    preset: str
    study: str

    @property
    def results(self) -> Path:
        """The folder of its data, tables and notebook."""
        return Path("results", self.preset, self.study)

    @property
    def archive(self) -> Path:
        """The folder of its archived rows."""
        return self.results / ARCHIVE

    @property
    def figures(self) -> Path:
        """The folder of its figures."""
        return Path("figures", self.preset, self.study)
