"""The one list of studies, and which of them have results."""

import importlib

from ttpkit.studies.base import COMMITTED, Place
from ttpkit.studies.study import Study

STUDIES = ("greedy", "scenarios", "rws", "wsm", "ibea", "comparison", "survey")
"""Each is a package here, whose module `study` declares its `STUDY`."""


def load_study(name: str) -> Study:
    """Import a study. A job imports only its own, so that an edit to another leaves it alone."""
    return importlib.import_module(f"ttpkit.studies.{name}.study").STUDY


def with_results(preset: str) -> list[str]:
    """Return the studies that have been gathered under a preset."""
    return [study for study in STUDIES if (Place(preset, study).results / "runs.csv").exists()]


def report_file(preset: str) -> str:
    """Return where a preset's PDF goes. Only that of the archive is committed."""
    return "paper/report.pdf" if preset == COMMITTED else f"results/{preset}/report.pdf"
