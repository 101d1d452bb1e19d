"""Builds the article with Typst, from the tables and figures that the workflow has made."""

import json
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ttpkit import __version__
from ttpkit.analysis import calibration, claims, evidence
from ttpkit.analysis.letters import lacks_letters
from ttpkit.analysis.style import save
from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.analysis.wording import listed, plural
from ttpkit.files import write_file
from ttpkit.report.headlines import headlines
from ttpkit.report.outcome import outcome_picture
from ttpkit.report.overview import IN_WORDS, TANDEM_LEADS, all_claims, scorecard, tandem_leads
from ttpkit.studies.base import EXTRA, Place
from ttpkit.studies.effort import EXTRA_RUNS, PAPERS_RUNS, Effort
from ttpkit.studies.exhibits import CALIBRATION_CELLS, CLAIMS, FINDINGS
from ttpkit.studies.registry import load_study, report_file
from ttpkit.studies.results import Results
from ttpkit.studies.rws.protocol import AUTHORS
from ttpkit.studies.study import Study

_SOURCES = ("layout.typ", "references.typ", "papers.typ", "report.typ")
_CLOCKS = {"cpu": "its CPU time", "wall": "the time that passes"}
_RULE = {
    "errors": calibration.ERRORS,
    "percent": f"{calibration.PERCENT:g}%",
    "share": f"{calibration.SHARE:.0%}",
    "resamples": f"{evidence.RESAMPLES:,}",
    "more_resamples": f"{evidence.ROUNDS * evidence.RESAMPLES:,}",
    "fewest_instances": claims.FEWEST_INSTANCES,
    "nearly_all": f"{evidence.NEARLY_ALL:.1%}",
    "fewest_runs": claims.FEWEST_RUNS,
}


def _cells(table: pd.DataFrame) -> dict[str, Any] | None:
    rows = display_rows(table)
    return {"rows": rows, "kinds": column_kinds(rows)} if len(table) else None


def _without_extra(table: pd.DataFrame) -> pd.DataFrame:
    """Our own solver has a section of its own, and is left out of the papers' tables."""
    ours = table.eq(EXTRA).any(axis=1)
    return table.loc[~ours, [name for name in table if not name.startswith(EXTRA)]]


def _share(efforts: list[Effort]) -> str:
    """Say in a caption how much of the paper's protocol is behind an exhibit."""
    known = [one for one in efforts if one.protocol]
    if not known:
        return "These runs are not in the paper." if efforts else "It needs no runs."
    if all(one.share == 1 for one in known):
        return "Our runs follow the paper's whole protocol."
    shares = (f"{one.percent} {one.words}".strip() for one in known)
    return f"Of the paper's protocol, our runs make up {listed(shares)}."


def _exhibits(preset: str, study: Study, results: Results) -> dict[str, Any]:
    shown: dict[str, Any] = {}
    for exhibit in study.exhibits:
        name = exhibit.name
        caption = exhibit.caption + results.origin(exhibit.shows)
        entry: dict[str, Any] = {"caption": caption, "theirs": exhibit.in_paper}
        if study.paper:
            entry["share"] = _share(results.efforts([p for p in exhibit.shows if p != EXTRA_RUNS]))
        if exhibit.is_figure:
            shown[name] = entry | {"image": f"/{Place(preset, study.name).figures / name}.pdf"}
        elif name not in (CLAIMS, FINDINGS, CALIBRATION_CELLS):
            table = exhibit.make(results)
            if cells := _cells(_without_extra(table)):
                words = name in IN_WORDS and IN_WORDS[name](table)
                shown[name] = entry | {"words": words, **cells}
    return shown


def _budgets(study: Study, results: Results) -> list[list[str]]:
    """Return a row of the table of budgets for each part of a study."""
    return [
        [
            one.words,
            f"{one.budget} on {plural(one.instances, one.case)}",
            f"{one.protocol} on {one.protocol.instances}" if one.protocol else "",
            one.percent if one.protocol else "",
        ]
        for one in results.efforts([part for part in study.parts_shown if part != EXTRA_RUNS])
    ]


def _claims(judged: pd.DataFrame) -> list[dict[str, str]]:
    """The summary gives a claim without its section, and our figure without its resamples. It
    names the bases of a sample, because the verdict covers only those."""
    gist = judged.claim.str.replace(r" \(Section[^)]*\)$", "", regex=True)
    measured, bases = judged.ours.str.partition(" The claim holds")[0], judged.get(claims.SAMPLE)
    return judged.assign(gist=gist, measured=measured, bases=bases).fillna("").to_dict("records")


def _section(preset: str, study: Study, judged: pd.DataFrame) -> dict[str, Any]:
    results = study.results(preset)
    runs = results.attempts.query(PAPERS_RUNS.query)
    section: dict[str, Any] = {
        "name": study.name,
        "title": study.title,
        "short": study.paper.short if study.paper else study.name.capitalize(),
        "exhibits": _exhibits(preset, study, results),
        "budgets": _budgets(study, results),
        "runs": f"{len(runs):,}",
        "hours": f"{runs.took.sum() / 3600:.1f}",
        "processors": sorted(runs.cpu.unique()),
    }
    if "version" in runs:
        section["as_authors"] = sorted(runs.algorithm[runs.version == AUTHORS].unique())
    if study.paper:
        own, shows = judged[judged.study == study.name], study.exhibit(CLAIMS).shows
        findings = (one.make(results) for one in study.exhibits if one.name == FINDINGS)
        section |= {
            "claims": _claims(own),
            "outcome": IN_WORDS[CLAIMS](own),
            "share": _share(results.efforts(shows)) + results.origin(shows),
            "findings": [line for table in findings for line in table.to_numpy().tolist()],
        }
    return section


def _clocks(preset: str, studies: list[str]) -> str:
    """Say what the runs were charged. Only the comparison can have a clock of its own."""
    studies = sorted(studies, key=lambda name: name == "comparison")
    clocks = dict.fromkeys(load_study(name).results(preset).attempts.clock[0] for name in studies)
    return ", but in the comparison ".join(_CLOCKS[clock] for clock in clocks)


def make_report(template: str, preset: str, studies: list[str]) -> None:
    """Write the article on some studies."""
    judged = all_claims(preset, studies)
    lead = _cells(tandem_leads(preset, studies))
    if len(judged):
        picture = outcome_picture(preset, list(map(load_study, studies)))
        for kind in ("pdf", "png"):
            save(picture, f"figures/{preset}/outcome.{kind}")
    data = {
        "preset": preset,
        "version": __version__,
        "rule": _RULE,
        "clocks": _clocks(preset, studies),
        "outcome": len(judged) and IN_WORDS[CLAIMS](judged),
        "picture": f"/figures/{preset}/outcome.pdf",
        "scorecard": _cells(scorecard(judged)),
        "tandem_leads": lead and {"caption": TANDEM_LEADS, **lead},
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
