"""Builds the PDF report with Typst, from the tables and figures that the workflow has made."""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ttpkit.analysis.letters import lacks_letters
from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.files import write_file
from ttpkit.pipeline.overview import STANDING, scorecard, standing
from ttpkit.pipeline.tabulate import table_of
from ttpkit.studies.results import Results
from ttpkit.studies.study import (
    CALIBRATION,
    CLAIMS,
    FINDINGS,
    STUDIES,
    Place,
    exhibits,
    report_file,
)


def _cells(table: pd.DataFrame) -> dict[str, Any] | None:
    rows = display_rows(table)
    return {"rows": rows, "kinds": column_kinds(rows)} if len(table) else None


def _section(preset: str, study: str) -> dict[str, Any]:
    place = Place(preset, study)
    results, shown = Results(place), {}
    for name, exhibit in exhibits(study).items():
        if exhibit.is_figure:
            shown[name] = {
                "caption": exhibit.title,
                "image": f"/{place.figures.as_posix()}/{name}.pdf",
            }
        elif name != CALIBRATION[1].name and (cells := _cells(table_of(results, study, name))):
            shown[name] = {
                "caption": exhibit.title,
                "budget": results.budget(exhibit.shows),
                **cells,
            }
    apart = {one.name: shown.pop(one.name, None) for one in (CLAIMS, FINDINGS)}
    return {"name": study, "title": STUDIES[study], **apart, "exhibits": list(shown.values())}


def make_report(template: str, preset: str, studies: list[str]) -> None:
    """Write the report of some studies."""
    lead = _cells(standing(preset, studies))
    data = {
        "preset": preset,
        "scorecard": _cells(scorecard(preset, studies)),
        "standing": lead and {"caption": STANDING, **lead},
        "studies": [_section(preset, study) for study in studies],
    }
    options: dict[str, Any] = {
        "root": ".",
        "sys_inputs": {"data": json.dumps(data)},
        # The same bytes on every machine, unless a name needs more letters than Typst brings.
        "ignore_system_fonts": not lacks_letters(json.dumps(data, ensure_ascii=False)),
    }
    write_file(report_file(preset), typst.compile(Path(template).read_bytes(), **options))
