"""Builds the article with Typst, from the tables and figures that the workflow has made."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import typst
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ttpkit import __version__
from ttpkit.analysis import calibration, claims, evidence
from ttpkit.analysis.criteria import lead
from ttpkit.analysis.style import COLOURS, panels, save, signed_log_scale
from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.analysis.wording import lacks_letters, plural, spoken
from ttpkit.catalogue.best_known import look_up
from ttpkit.files import write_file
from ttpkit.report.overview import IN_WORDS, TANDEM_LEADS, all_claims, scorecard, tandem_leads
from ttpkit.studies.base import EXTRA, Place, report_file
from ttpkit.studies.exhibits import CALIBRATION_CELLS, CLAIMS, FINDINGS
from ttpkit.studies.results import EXTRA_RUNS, PAPERS_RUNS, Effort, Results, published
from ttpkit.studies.rws.protocol import AUTHORS
from ttpkit.studies.study import Study, load_study

_MOST_COLUMNS = 5
_MARKS: dict[str, tuple[bool, dict[str, Any]]] = {
    "agrees with the published mean": (True, {"color": COLOURS[0], "marker": "o", "alpha": 0.45}),
    "does not": (False, {"color": COLOURS[1], "marker": "x"}),
}
_SLOW = 10
"""Seconds. Below that, the published times are mostly a program's start."""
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


def _column(algorithm: str, many: bool) -> str:
    """Where a paper has many algorithms, those of one family share a column."""
    if many and algorithm.endswith(("lhv", "lsc")):
        return f"IBEA, {algorithm[-3:].upper()}"
    if many and algorithm[-1].isdigit():
        return "HH1 to HH6" if algorithm.startswith("hh") else "r1 to r7"
    return spoken(algorithm).replace(" with exponent", ", exp.")


def _draw_gaps(panel: Axes, title: str, cells: pd.DataFrame) -> None:
    many = cells.algorithm.nunique() > _MOST_COLUMNS
    places, names = pd.factorize(cells.algorithm.map(lambda name: _column(name, many)))
    across = places + np.random.default_rng(0).uniform(-0.3, 0.3, len(cells))
    panel.axhspan(-calibration.PERCENT, calibration.PERCENT, color="#eeeeee", linewidth=0)
    for label, (agrees, look) in _MARKS.items():
        chosen = (cells.calibrated == agrees).to_numpy()
        panel.plot(across[chosen], cells.gap[chosen], ls="", ms=3, mew=0.8, label=label, **look)
    panel.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
    panel.set_xlim(-0.6, len(names) - 0.4)
    panel.set_title(f"{title}\n{cells.calibrated.sum()} of {len(cells)} agree", fontsize=9)


def outcome_picture(preset: str, studies: list[Study]) -> Figure:
    """Draw a panel for each paper, with a mark for each of our means that has a published one."""
    papers = [(study.paper, study.results(preset)) for study in studies if study.paper]
    figure, axes = panels(len(papers), columns=len(papers), height=3.1, width=8.2)
    for panel, (paper, results) in zip(axes, papers, strict=True):
        _draw_gaps(panel, paper.short, paper.evidence(results).calibration())
        if panel is not axes[0]:
            panel.sharey(axes[0])
            panel.tick_params(labelleft=False)
    for panel in axes:
        signed_log_scale(panel, "y")
    axes[0].set_ylabel("our mean over theirs, in percent", fontsize=9)
    keys = axes[0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=2, frameon=False, fontsize=8.5)
    return figure


def _highest(rows: pd.DataFrame) -> dict[str, object]:
    sides = [look_up(one.instance).against_published(one.best) for one in rows.itertuples()]
    spread = lead(rows.best, rows.worst)
    return {
        "instances": len(rows),
        "runs": rows.runs.min(),
        "seconds": f"{rows.seconds.min():.0f} to {rows.seconds.max():.0f}",
        "above": sides.count(1),
        "level": sides.count(0),
        "below": sides.count(-1),
        "spread": f"{spread.mean():.2f}% ± {spread.sem():.2f}",
    }


def _coco(rows: pd.DataFrame) -> dict[str, object]:
    leads = lead(rows.tandem, rows.coco)
    return {
        "instances": len(leads),
        "seconds": " or ".join(f"{seconds:g}" for seconds in sorted(rows.seconds.unique())),
        "ahead": (leads > 0).sum(),
        "behind": (leads < 0).sum(),
        "median": f"{leads.median():+.1f}%".replace("-", "−"),
    }


def _exact(rows: pd.DataFrame) -> dict[str, object]:
    table = rows.join(published("small_optima").set_index("file"), "instance")
    slow = table[table.dp_seconds > _SLOW]
    return {
        "instances": len(table),
        "proved": table.optimal.sum(),
        "published": table.optimum.notna().sum(),
        "agree": np.isclose(table.objective, table.optimum, rtol=0, atol=1e-4).sum(),
        "longest": f"{table.took.max():.1f}",
        "slow": len(slow),
        "slow_seconds": _SLOW,
        "ratio": f"{np.exp(np.log(slow.dp_seconds / slow.took).mean()):,.0f}",
    }


_SUMMARIES = {
    "highest": ("tandem_highest.csv", _highest),
    "coco": ("coco.csv", _coco),
    "exact": ("exact_optima.csv", _exact),
}


def headlines(folder: Path) -> dict[str, dict[str, str]] | None:
    """Return as text the figures that come from the benchmarks' committed rows, and from no preset;
    None if the folder lacks those rows."""
    if not all((folder / file).exists() for file, _ in _SUMMARIES.values()):
        return None
    return {
        name: {key: str(value) for key, value in summary(pd.read_csv(folder / file)).items()}
        for name, (file, summary) in _SUMMARIES.items()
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
    return f"The budget is {'; '.join(map(str, known))}."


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
            "",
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
    leads = _cells(tandem_leads(preset, studies))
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
        "tandem_leads": leads and {"caption": TANDEM_LEADS, **leads},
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
