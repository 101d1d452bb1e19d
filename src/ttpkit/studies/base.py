"""What the modules of every study share: its settings, folders and labels."""

from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.runs.rows import ARCHIVE, row_files

COMMITTED = "standard"
"""The preset whose archive is in git, with the results that are drawn from it."""
DOCUMENTS = ("report", "supplement")
ARCHIVED = "archived"
"""A column of a study's data, if some of that was taken from the archive and not computed."""
EARLIER = "earlier_code"
"""A column of runs.csv, if the algorithm of some archived runs has changed on purpose since."""
Settings = dict[str, Any]
EXTRA = "tandem†"
"""Our own solver's column. It is shown for comparison and enters none of a paper's statistics."""
LIBRARY = "library"
"""The `version` of an algorithm that has the library's defaults."""


def results_name(settings: Settings) -> str:
    """Return the folder under results/ and figures/. Only a redraw writes beside an archive."""
    preset = settings["preset"]
    has_archive = preset == COMMITTED or row_files(Path("results", preset))
    return f"{preset}-computed" if has_archive and not settings.get("redraw") else preset


def report_file(preset: str, document: str = "report") -> str:
    """Return where one of a preset's `DOCUMENTS` goes. Only those of the archive are committed."""
    return f"paper/{document}.pdf" if preset == COMMITTED else f"results/{preset}/{document}.pdf"


def reuses(settings: Settings, study: str) -> bool:
    """Say whether the user has asked a study to take what it can from the archive."""
    return study in settings.get("reuse", ())


class Place(NamedTuple):
    """Where one study's files lie under one preset, in the folder `root`."""

    preset: str
    study: str
    root: Path = Path()

    @property
    def results(self) -> Path:
        """The folder of its data, tables and notebook."""
        return Path(self.root, "results", self.preset, self.study)

    @property
    def archive(self) -> Path:
        """The folder of its archived rows."""
        return self.results / ARCHIVE

    @property
    def figures(self) -> Path:
        """The folder of its figures."""
        return Path(self.root, "figures", self.preset, self.study)
