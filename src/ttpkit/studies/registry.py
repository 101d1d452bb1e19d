"""The one list of studies."""

import importlib

from ttpkit.studies.base import COMMITTED
from ttpkit.studies.study import Study

STUDIES = ("greedy", "scenarios", "rws", "wsm", "ibea", "comparison", "survey")
"""Each is a package here, whose module `study` declares its `STUDY`."""


def load_study(name: str) -> Study:
    """Import a study. A job imports only its own, so that an edit to another leaves it alone."""
    return importlib.import_module(f"ttpkit.studies.{name}.study").STUDY


def report_file(preset: str) -> str:
    """Return where a preset's PDF goes. Only that of the archive is committed."""
    return "paper/report.pdf" if preset == COMMITTED else f"results/{preset}/report.pdf"
