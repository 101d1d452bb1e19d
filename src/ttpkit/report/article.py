"""Builds the article with Typst, from the tables and figures that the workflow has made."""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ttpkit import __version__
from ttpkit.analysis import calibration, claims, evidence
from ttpkit.analysis.letters import lacks_letters
from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.files import write_file
from ttpkit.report import story
from ttpkit.report.headlines import headlines
from ttpkit.report.overview import STANDING, all_claims, scorecard, standing
from ttpkit.studies.base import Place
from ttpkit.studies.exhibits import CALIBRATION_CELLS, CLAIMS, FINDINGS
from ttpkit.studies.registry import load_study, report_file
from ttpkit.studies.results import Results
from ttpkit.studies.study import Study

_SOURCES = ("layout.typ", "references.typ", "papers.typ", "report.typ")
_RULE = {
    "errors": calibration.ERRORS,
    "percent": f"{calibration.PERCENT:g}%",
    "share": f"{calibration.SHARE:.0%}",
    "resamples": f"{evidence.RESAMPLES:,}",
    "nearly_all": f"{evidence.NEARLY_ALL:.1%}",
    "fewest_runs": claims.FEWEST_RUNS,
}


def _cells(table: pd.DataFrame) -> dict[str, Any] | None:
    rows = display_rows(table)
    return {"rows": rows, "kinds": column_kinds(rows)} if len(table) else None


def _exhibits(preset: str, study: Study, results: Results) -> dict[str, Any]:
    shown: dict[str, Any] = {}
    for exhibit in study.exhibits:
        name = exhibit.name
        if exhibit.is_figure:
            image = f"/{Place(preset, study.name).figures.as_posix()}/{name}.pdf"
            shown[name] = {"caption": exhibit.title, "image": image}
        elif name not in (CLAIMS, FINDINGS, CALIBRATION_CELLS):
            table = exhibit.make(results)
            if cells := _cells(table):
                budget = results.budget(exhibit.shows)
                words = name in story.IN_WORDS and story.IN_WORDS[name](table)
                shown[name] = {"caption": exhibit.title, "budget": budget, "words": words, **cells}
    return shown


def _hours(runs: pd.DataFrame) -> str:
    return f"{runs.took.sum() / 3600:.1f}" if runs.took.notna().any() else ""


def _claims(judged: pd.DataFrame) -> list[dict[str, str]]:
    """The first page gives a claim without its section, and our figure without its resamples."""
    return judged.assign(
        gist=judged.claim.str.replace(r" \(Section[^)]*\)$", "", regex=True),
        measured=judged.ours.str.partition(";")[0],
    ).to_dict("records")


def _section(preset: str, study: Study, judged: pd.DataFrame) -> dict[str, Any]:
    results = study.results(preset)
    section: dict[str, Any] = {
        "name": study.name,
        "title": study.title,
        "exhibits": _exhibits(preset, study, results),
        "budget": results.budget(study.parts_shown).removeprefix(f"Preset {preset}: "),
        "runs": f"{len(results.attempts):,}",
        "hours": _hours(results.attempts),
        "processors": story.listed(sorted(results.attempts.cpu.unique())),
    }
    if study.paper:
        own = judged[judged.study == study.name]
        findings = (one.make(results) for one in study.exhibits if one.name == FINDINGS)
        section |= {
            "claims": _claims(own),
            "outcome": story.claims_in_words(own),
            "findings": [line for table in findings for line in table.to_numpy().tolist()],
            "protocol": {name: f"{n:,}" for name, n in study.paper.protocol.items()},
        }
    return section


def make_report(template: str, preset: str, studies: list[str]) -> None:
    """Write the article on some studies."""
    judged = all_claims(preset, studies)
    lead = _cells(standing(preset, studies))
    data = {
        "preset": preset,
        "version": __version__,
        "rule": _RULE,
        "outcome": len(judged) and story.claims_in_words(judged),
        "scorecard": _cells(scorecard(judged)),
        "standing": lead and {"caption": STANDING, **lead},
        "benchmarks": headlines(Path(template).parents[1] / "benchmarks" / "results"),
        "studies": [_section(preset, load_study(study), judged) for study in studies],
    }
    # Typst may read only below the results' folder, where the template need not be.
    source = b"".join(Path(template).with_name(name).read_bytes() for name in _SOURCES)
    options: dict[str, Any] = {
        "root": ".",
        "sys_inputs": {"data": json.dumps(data)},
        # The same bytes on every machine, unless a name needs more letters than Typst brings.
        "ignore_system_fonts": not lacks_letters(json.dumps(data, ensure_ascii=False)),
    }
    write_file(report_file(preset), typst.compile(source, **options))
