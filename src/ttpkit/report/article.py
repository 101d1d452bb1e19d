"""Builds the article and its supplement with Typst, from the workflow's tables and figures."""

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
from ttpkit.analysis.style import COLOURS, panels, save, signed_log_scale
from ttpkit.analysis.tables import column_kinds, display_rows
from ttpkit.analysis.wording import lacks_letters, spoken
from ttpkit.files import write_file
from ttpkit.studies.base import DOCUMENTS, Place, report_file
from ttpkit.studies.exhibits import CALIBRATION_CELLS, CLAIMS
from ttpkit.studies.loaded import load_study
from ttpkit.studies.results import PAPERS_RUNS, Results
from ttpkit.studies.study import Study, study_named

_MOST_COLUMNS = 8
_FAMILIES = {r"^r\d$": "r1 to r7", r"^HH\d$": "HH1 to HH6", r"^\w+ under": "IBEA,"}
_MARKS: dict[str, tuple[bool, dict[str, Any]]] = {
    "agrees with the published mean": (True, {"color": COLOURS[0], "marker": "o", "alpha": 0.45}),
    "does not": (False, {"color": COLOURS[1], "marker": "x"}),
}
_SHARED = ("layout", "references", "results", "papers")
_RULE = {
    "errors": calibration.ERRORS,
    "percent": f"{calibration.PERCENT:g}%",
    "tie": f"{calibration.BAND:g}%",
    "strict": calibration.STRICT,
    "share": f"{calibration.SHARE:.0%}",
    "resamples": f"{evidence.RESAMPLES:,}",
    "fewest_instances": claims.FEWEST_INSTANCES,
    "nearly_all": f"{evidence.NEARLY_ALL:.1%}",
    "fewest_runs": claims.FEWEST_RUNS,
}


def _families(algorithms: pd.Series) -> pd.Series:
    """Name algorithms as their paper does. Where it has many, those of one family share a name."""
    names = algorithms.map(spoken)
    return names.replace(_FAMILIES, regex=True) if algorithms.nunique() > _MOST_COLUMNS else names


def _draw_gaps(panel: Axes, title: str, cells: pd.DataFrame) -> None:
    places, names = pd.factorize(_families(cells.algorithm))
    across = places + np.random.default_rng(0).uniform(-0.3, 0.3, len(cells))
    panel.axhspan(-calibration.PERCENT, calibration.PERCENT, color="#eeeeee", linewidth=0)
    for label, (agrees, look) in _MARKS.items():
        chosen = (cells.agrees == agrees).to_numpy()
        panel.plot(across[chosen], cells.gap[chosen], ls="", ms=3, mew=0.8, label=label, **look)
    names = names.str.replace(" with exponent", ", exp.")
    panel.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
    panel.set_xlim(-0.6, len(names) - 0.4)
    panel.set_title(f"{title}\n{cells.agrees.sum()} of {len(cells)} agree", fontsize=9)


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
        signed_log_scale(panel)
    axes[0].set_ylabel("our mean over theirs, in percent", fontsize=9)
    keys = axes[0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=2, frameon=False, fontsize=8.5)
    return figure


def _exhibits(preset: str, study: Study, results: Results) -> dict[str, Any]:
    """The single cells would fill dozens of pages, and stay in their file."""
    shown, loaded = dict[str, Any](), load_study(study.name, preset)
    for one in (each.on(results) for each in study.exhibits if each.name != CALIBRATION_CELLS):
        is_stored = one.name == CLAIMS  # It takes long to make.
        runs = results.budget(one.shows) if is_stored else loaded.budget(one.name)
        entry = {"caption": one.caption, "theirs": one.in_paper, "runs": runs}
        if one.is_figure:
            path = Place(preset, study.name).figures / one.name
            shown[one.name] = entry | {"image": f"/{path}.pdf"}
        elif len(table := (results.data if is_stored else loaded.table)(one.name)):
            rows = display_rows(table)
            shown[one.name] = entry | {"rows": rows, "kinds": column_kinds(rows)}
    return shown


def _section(preset: str, study: Study) -> dict[str, Any]:
    results = study.results(preset)
    runs = results.attempts.query(PAPERS_RUNS.query)
    section = {
        "name": study.name,
        "title": study.title,
        "exhibits": _exhibits(preset, study, results),
        "runs": f"{len(runs):,}",
        "hours": runs.took.sum() / 3600,
        "processors": sorted(runs.cpu.unique()),
        "clocks": sorted(runs.clock.unique()),
    }
    if not study.paper:
        return section
    cells = study.paper.evidence(results).calibration()
    table = calibration.by_algorithm(cells.assign(algorithm=_families(cells.algorithm)))
    table["gap"] = table["mean gap"].map("{:+z.2f}%".format)
    about = {"short": study.paper.short, "main_figure": study.paper.main_figure}
    return section | about | {"agreement": table.fillna("").to_dict("records")}


def make_report(template: str, preset: str, studies: list[str]) -> None:
    """Write the article on some studies, and its supplement."""
    chosen = list(map(study_named, studies))
    if any(study.paper for study in chosen):
        picture = outcome_picture(preset, chosen)
        for kind in ("pdf", "png"):
            save(picture, f"figures/{preset}/outcome.{kind}")
    data = {
        "preset": preset,
        "version": __version__,
        "rule": _RULE,
        "picture": f"/figures/{preset}/outcome.pdf",
        "studies": [_section(preset, study) for study in chosen],
    }
    options: dict[str, Any] = {
        "root": ".",
        "sys_inputs": {"data": json.dumps(data)},
        # The same bytes on every machine, unless a name needs more letters than Typst brings.
        "ignore_system_fonts": not lacks_letters(json.dumps(data, ensure_ascii=False)),
    }
    for document in DOCUMENTS:
        # Typst may read only below the results' folder, where the template need not be.
        parts = (Path(template).with_stem(name).read_bytes() for name in (*_SHARED, document))
        write_file(report_file(preset, document), typst.compile(b"".join(parts), **options))
