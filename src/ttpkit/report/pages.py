"""The web pages: the index that a run of the workflow ends with, and the best known values.

Each is one file, with its styles, scripts and pictures inside. Their templates are in data/.
"""

import contextlib
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex

from ttpkit.analysis import calibration, claims
from ttpkit.analysis.templates import write_page
from ttpkit.catalogue.best_known import everything
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, bases
from ttpkit.catalogue.tables import rows
from ttpkit.studies.base import COMMITTED, DOCUMENTS, Place, report_file
from ttpkit.studies.exhibits import CLAIMS
from ttpkit.studies.loaded import load_study
from ttpkit.studies.study import STUDIES, Study, study_named

STEPS = (-3, -1, -0.1, -1e-9, 1e-9, 0.1, 1, 3)
"""Of the heat map, in percent. The narrow step round zero holds the values that are level."""
SHADES = [to_hex(colour) for colour in colormaps["RdBu"](np.linspace(0.05, 0.95, len(STEPS) + 1))]
"""The colours below, between and above the steps."""
_LOOKS = {
    claims.REPRODUCED: "yes",
    claims.HOLDS: "yes",
    claims.DIFFERENT: "no",
    claims.FAILS: "no",
    claims.TIE: "tie",
    claims.NO_EVIDENCE: "even",
    claims.INCONCLUSIVE: "unsure",
    claims.UNTESTABLE: "untested",
    claims.UNKNOWN: "untested",
}
"""Each verdict's CSS class, in the order in which they are counted."""


def _write(preset: str, name: str, **content: Any) -> None:
    template = Path(__file__).with_name("data") / name
    write_page(Path("results", preset, name), template, preset=preset, leads=_leads(), **content)


def _leads() -> dict[str, float]:
    """Count the instances by how our best value compares with the published one."""
    known = everything()
    leads = pd.Series([one.lead for one in known], dtype=float)
    sides = {"above": (leads > 0).sum(), "level": (leads == 0).sum(), "below": (leads < 0).sum()}
    optimal = sum(one.optimal for one in known)
    return sides | {"all": len(leads), "median": leads.median(), "optimal": optimal}


def make_best_known_page(preset: str) -> None:
    """Write best-known.html. The rows of its data are in the order of the heat map's cells."""
    known = everything()
    fields = [name for name in vars(known[0]) if name != "published_rounding"] + ["lead"]
    data = {
        "fields": fields,
        "rows": [[getattr(one, name) for name in fields] for one in known],
        "bases": bases(),
        "groups": [(count, kind) for count in ITEMS_PER_CITY for kind in KINDS],
        "capacities": len(CATEGORIES),
        "competition": [row["instance"] for row in rows("competition_2019")],
        "scale": {"steps": STEPS, "shades": SHADES, "none": "#bbbbbb"},
    }
    _write(preset, "best-known.html", data=data)


def _figure(preset: str, study: str, name: str) -> dict[str, Any]:
    file = Place(preset, study, Path.cwd()).figures / f"{name}.png"
    return {"file": file, "caption": load_study(study, preset).caption(name)}


def _outcome(preset: str, study: Study, main_figure: str) -> dict[str, Any]:
    results = study.results(preset)
    judged = results.data(CLAIMS)
    sides = {"ours": judged.verdict, "theirs": judged["on their data"]}
    return {
        **{side: one.value_counts().reindex(list(_LOOKS)).dropna() for side, one in sides.items()},
        "claims": judged.to_dict("records"),
        "budget": results.budget(study.exhibit("calibration").shows),
        "figure": _figure(preset, study.name, main_figure),
        "evidence": Place(preset, study.name, Path.cwd()).results / f"{CLAIMS}.html",
    }


def _results(preset: str, studies: list[str]) -> dict[str, Any]:
    """Return what the index shows of some studies, from their results in the current folder."""
    papers = [(study, study.paper) for study in map(study_named, studies) if study.paper]
    documents = {name: Path(report_file(preset, name)).absolute() for name in DOCUMENTS}
    compared = ("over_time", "ranks") if "comparison" in studies else ()
    return {
        "outcomes": {one.name: _outcome(preset, one, paper.main_figure) for one, paper in papers},
        "documents": {name: file for name, file in documents.items() if file.exists()},
        "means": Path("figures", preset, "outcome.png").absolute(),
        "comparison": [_figure(preset, "comparison", name) for name in compared],
    }


def make_index(root: str, preset: str, studies: list[str]) -> None:
    """Write index.html, with the committed results of the checkout `root`, and then the preset's
    own. A redraw has only the committed ones, which it has just drawn in the current folder."""
    with contextlib.chdir("." if preset == COMMITTED else root):
        kept = [name for name in STUDIES if (Place(COMMITTED, name).results / "runs.csv").exists()]
        drawn = [name for name in kept if Place(COMMITTED, name).figures.exists()]
        committed = _results(COMMITTED, drawn)
    content = {
        "papers": [study for study in map(study_named, STUDIES) if study.paper],
        "studies": list(map(study_named, studies)),
        "committed": committed,
        "own": None if preset == COMMITTED else _results(preset, studies),
    }
    _write(preset, "index.html", **content, looks=_LOOKS, rule=calibration)
