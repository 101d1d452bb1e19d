"""Builds the PDF report with Typst, from the tables and figures that the workflow has made."""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.files import write_file
from ttpkit.studies.index import scorecard
from ttpkit.studies.results import Results
from ttpkit.studies.study import CLAIMS, STUDIES, Place, exhibits, report_file
from ttpkit.studies.tabulate import table_of

_PIXELS_ACROSS_PAGE = 1170


def _cells(table: pd.DataFrame) -> dict[str, Any]:
    rows = display_rows(table)
    return {"rows": rows, "kinds": column_kinds(rows)}


def _section(preset: str, study: str) -> dict[str, Any]:
    place = Place(preset, study)
    results, shown = Results(place), {}
    for name, exhibit in exhibits(study).items():
        if exhibit.is_figure:
            picture = place.figures / f"{name}.png"
            pixels = int.from_bytes(picture.read_bytes()[16:20])  # The width, in a PNG's header.
            content = {
                "image": f"/{picture.as_posix()}",
                "width": min(100, 100 * pixels / _PIXELS_ACROSS_PAGE),
            }
        else:
            content = _cells(table_of(results, study, name))
        shown[name] = {"caption": exhibit.title, **content}
    claims = shown.pop(CLAIMS.name, None)
    about = {"name": study, "title": STUDIES[study], "budget": results.budget}
    return {**about, "claims": claims, "exhibits": list(shown.values())}


def make_report(template: str, preset: str, studies: list[str]) -> None:
    """Write the report of some studies."""
    card = scorecard(preset, studies)
    data = {
        "preset": preset,
        "scorecard": _cells(card) if len(card) else None,
        "studies": [_section(preset, study) for study in studies],
    }
    options: dict[str, Any] = {
        "root": ".",
        "sys_inputs": {"data": json.dumps(data)},
        "ignore_system_fonts": True,
    }
    write_file(report_file(preset), typst.compile(Path(template).read_bytes(), **options))
