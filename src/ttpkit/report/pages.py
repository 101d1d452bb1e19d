"""The web pages: the index that a run of the workflow ends with, and the best known values.

Each is one file, with its styles, scripts and pictures inside.
"""

import base64
import contextlib
import html
import json
import os
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from ttpkit.analysis import claims
from ttpkit.analysis.calibration import ERRORS, PERCENT
from ttpkit.analysis.style import save
from ttpkit.analysis.tables import STYLE, as_html, read_csv
from ttpkit.catalogue.best_known import BestKnown, everything
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, bases
from ttpkit.files import write_file
from ttpkit.report.overview import TANDEM_LEADS, all_claims, tandem_leads
from ttpkit.report.spot_checks import recurring, replayed_file
from ttpkit.studies.base import COMMITTED, DOCUMENTS, Place, report_file
from ttpkit.studies.study import study_named
from ttpkit.studies.survey.study import NO_RUN, SHADES, STEPS, lead_map

_DATA = Path(__file__).with_name("data")
_BEST_KNOWN = "best-known.html"
_CAVEAT = (
    "Most of our values come from one run of a few seconds at most, so they can be beaten. Most "
    "published ones are the best of five runs of FLNS, whose default limit is 600 s. Where a "
    "published value is higher than ours, it is the best known, and we do not have its solution."
)
_OUTCOME = (
    "Each mark is one algorithm on one instance. Our mean agrees with the published one if it is "
    f"within {PERCENT:g}% (the grey band) or {ERRORS} standard errors."
)
_RECURRING = (
    "The instances are rebuilt from their cities. Where every run of a paper gave one value, one "
    "of ours should give it too, to the last printed digit. It may not if it was far shorter, or "
    "if that value came from one stored tour, as many of the RWS paper's did."
)
_REPLAYED = (
    "A random sample of the committed runs, made again here from their steps. A run is the same if "
    "it gives the very tours and packings of its row. `make verify` replays more."
)
_LOOKS = {
    claims.HOLDS: ("yes", "✓"),
    claims.REPRODUCED: ("yes", "✓"),
    claims.FAILS: ("no", "✗"),
    claims.DIFFERENT: ("no", "✗"),
    claims.INCONCLUSIVE: ("unsure", "?"),
    claims.UNKNOWN: ("untested", "–"),
    claims.UNTESTABLE: ("untested", "–"),
}
"""Each verdict's CSS class, and a sign for those who cannot tell the colours apart."""
_KEYS = ["study", "claim"]


def _asset(name: str) -> str:
    """Return a style sheet, a script or a fragment of HTML."""
    return (_DATA / name).read_text("utf-8")


def _paragraph(text: str, kind: str = "") -> str:
    """Return a paragraph of a CSS class."""
    return f'<p class="{kind}">{html.escape(text)}</p>'


def _address(target: Path, preset: str) -> str:
    """Return the address of a file, as seen from a preset's pages."""
    return quote(Path(os.path.relpath(target, Path("results", preset))).as_posix())


def _picture(path: Path, caption: str, preset: str, wide: bool = False) -> str:
    """Show a PNG file, and link to it. On a narrow screen, a `wide` one scrolls sideways."""
    content, words = base64.b64encode(path.read_bytes()).decode(), html.escape(caption)
    return (
        f'<figure><a class="{"wide" * wide}" href="{_address(path, preset)}">'
        f'<img alt="{words}" src="data:image/png;base64,{content}"></a>'
        f"<figcaption>{words}</figcaption></figure>"
    )


def _write_page(path: Path, title: str, parts: list[str]) -> None:
    """Write a page whose heading is its title."""
    head = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(title)}</title>",
        f"{STYLE}\n<style>\n{_asset('page.css')}</style>",
        f"<main>\n<h1>{html.escape(title)}</h1>",
    ]
    write_file(path, "\n".join([*head, *parts, "</main>\n</html>\n"]))


def _heat_map_file(preset: str) -> Path:
    """Return where the picture of our lead goes."""
    return Path("results", preset, "best-known.png")


def _leads_in_words(known: list[BestKnown]) -> str:
    """Count our values by how they compare with the published ones."""
    leads = pd.Series([one.lead for one in known], dtype=float)
    return (
        f"Of the {len(known):,} benchmark instances, our best value is above the published one on "
        f"{(leads > 0).sum():,}, level with it on {(leads == 0).sum():,} and below it on "
        f"{(leads < 0).sum():,}. Its median lead is {leads.median():.2f}%. "
        f"Our value is proved optimal on {sum(one.optimal for one in known):,}."
    )


def _data(known: list[BestKnown]) -> str:
    """The rows are in the order of the heat map's cells."""
    fields = [name for name in vars(known[0]) if name != "published_rounding"] + ["lead"]
    data = {
        "fields": fields,
        "rows": [[getattr(one, name) for name in fields] for one in known],
        "bases": bases(),
        "kinds": KINDS,
        "perCity": ITEMS_PER_CITY,
        "capacities": len(CATEGORIES),
        "scale": {"steps": STEPS, "shades": SHADES, "none": NO_RUN},
    }
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def make_best_known_page(preset: str) -> None:
    """Write the page, and the picture that the index shows for it."""
    known = everything()
    leads = pd.Series({one.instance: one.lead for one in known}, dtype=float)
    save(lead_map(leads), _heat_map_file(preset))
    parts = [
        '<nav><a href="index.html">All results</a> <a href="#map-title">The heat map</a></nav>',
        _paragraph(_leads_in_words(known), "lead"),
        _paragraph(_CAVEAT),
        _asset("best_known.html"),
        f'<script id="data" type="application/json">{_data(known)}</script>',
        f"<script>\n{_asset('best_known.js')}</script>",
    ]
    _write_page(
        Path("results", preset, _BEST_KNOWN), "Best known values of the TTP benchmark", parts
    )


def _links(root: str, preset: str, studies: list[str]) -> str:
    targets = {f"{study}/notebook.html": study for study in studies}
    targets[_BEST_KNOWN] = "best known values"
    targets[_address(Path(report_file(preset)), preset)] = "these results as a PDF"
    targets[_address(Path(report_file(preset, "supplement")), preset)] = "their supplement"
    for document, words in zip(DOCUMENTS, ("the article", "its supplement"), strict=True):
        if preset != COMMITTED and (file := Path(root, report_file(COMMITTED, document))).exists():
            targets[_address(file, preset)] = words
    links = (f'<a href="{address}">{words}</a>' for address, words in targets.items())
    return f"<nav>{' '.join(links)}</nav>"


def _verdicts(root: str, preset: str, studies: list[str]) -> pd.DataFrame:
    """Return a row for each claim, and a column for each side on which it is judged: its authors'
    data, the committed runs in the checkout `root`, and this preset's runs."""
    own = all_claims(preset, studies).set_index(_KEYS)
    sides = {"the authors' data": own["on their data"]}
    if preset != COMMITTED:
        with contextlib.chdir(root):
            committed = [study for study in studies if Place(COMMITTED, study).results.exists()]
            there = all_claims(COMMITTED, committed)
        if len(there):
            sides["our committed runs"] = there.set_index(_KEYS).verdict.reindex(own.index)
    return pd.DataFrame(sides | {f"these runs ({preset})": own.verdict})


def _chip(verdict: str, words: str = "") -> str:
    kind, sign = _LOOKS[verdict]
    text = f"{sign} {words}" if words else sign
    return (
        f'<span class="chip {kind}" title="{verdict}" aria-label="{words or verdict}">{text}</span>'
    )


def _tally(judged: pd.DataFrame) -> str:
    """Return a line for each side, with a bar and the count of each verdict."""
    lines = []
    for side, column in judged.items():
        counts = {v: count for v in _LOOKS if (count := (column == v).sum())}
        bar = "".join(
            f'<i class="{_LOOKS[v][0]}" style="flex: {n}"></i>' for v, n in counts.items()
        )
        chips = " ".join(_chip(verdict, f"{verdict}: {n}") for verdict, n in counts.items())
        lines.append(f'<div class="side"><b>On {side}</b><div class="bar">{bar}</div>{chips}</div>')
    return f'<div class="tally">{"".join(lines)}</div>'


def _figure(preset: str, study: str, name: str) -> str:
    path = Place(preset, study).figures / f"{name}.png"
    return _picture(path, study_named(study).exhibit(name, preset).title, preset)


def _card(preset: str, name: str, judged: pd.DataFrame) -> str:
    """Return a study's card, given the `_verdicts` on its claims."""
    study = study_named(name)
    shown = _figure(preset, name, study.paper.main_figure) if study.paper else ""
    head = "".join(f"<th>{html.escape(side)}</th>" for side in ("claim", *judged))
    rows = "".join(
        f"<tr><td>{html.escape(str(claim))}</td>"
        + "".join(f"<td>{_chip(verdict) if verdict in _LOOKS else ''}</td>" for verdict in own)
        + "</tr>"
        for claim, own in judged.iterrows()
    )
    return (
        f'<article class="card"><h3>{html.escape(study.title)}</h3>{shown}'
        f'<div><table class="claims"><tr>{head}</tr>{rows}</table>'
        f'<p><a href="{name}/notebook.html">The evidence, and every table and figure</a></p>'
        "</div></article>"
    )


def _papers(root: str, preset: str, studies: list[str]) -> list[str]:
    judged = _verdicts(root, preset, studies)
    words = (
        f"We check {len(judged)} claims, on their authors' own data and on our runs. A claim is "
        "not testable if our runs cover too little of its paper's experiment."
    )
    if judged.shape[1] > 2:
        words += (
            f" The figures show the runs made here. The committed runs are those in results/"
            f"{COMMITTED}, which took many hours."
        )
    papers = judged.index.unique("study")
    return [
        "<h2>The papers and their claims</h2>",
        _paragraph(words),
        _tally(judged),
        *(_card(preset, study, judged.xs(study)) for study in papers),
    ]


def _against_published(root: str, preset: str) -> list[str]:
    files = {f"These runs ({preset}).": Path("figures", preset, "outcome.png")}
    if preset != COMMITTED:
        files["The committed runs."] = Path(root, "figures", COMMITTED, "outcome.png")
    shown = [_picture(path, words, preset, True) for words, path in files.items() if path.exists()]
    return ["<h2>Our means against the published ones</h2>", _paragraph(_OUTCOME), *shown]


def _tandem(preset: str, studies: list[str]) -> list[str]:
    parts = _folded("tandem in each paper's study", tandem_leads(preset, studies), TANDEM_LEADS)
    if "comparison" in studies:
        shown = (_figure(preset, "comparison", name) for name in ("over_time", "ranks"))
        parts.insert(0, f'<div class="pair">{"".join(shown)}</div>')
    return ["<h2>Our own solver, tandem, against the others</h2>", *parts] if parts else []


def _best_known(preset: str) -> list[str]:
    return [
        "<h2>Best known values</h2>",
        _paragraph(f"{_leads_in_words(everything())} These values come with ttpkit."),
        f'<p><a href="{_BEST_KNOWN}">Search and sort all the values</a></p>',
        _picture(_heat_map_file(preset), _CAVEAT, preset),
    ]


def _folded(title: str, table: pd.DataFrame, caption: str) -> list[str]:
    folded = f"<details><summary>{title}</summary>"
    return [f"{folded}{as_html(table, caption)}</details>"] if len(table) else []


def _checks(preset: str, studies: list[str]) -> list[str]:
    budgets = [(s.name, s.results(preset).budget(s.parts_shown)) for s in map(study_named, studies)]
    parts = ["<h2>Checks and budgets</h2>"]
    if replayed_file(preset).exists():
        replayed = read_csv(str(replayed_file(preset))).drop(columns="seed")
        replayed = replayed[replayed["committed runs"] > 0]
        same, made = replayed[["the same", "replayed here"]].sum()
        words = f"{made} committed runs were replayed on this machine, and {same} came out the same"
        parts += [_paragraph(f"{words}.")] if len(replayed) else []
        parts += _folded("Committed runs, replayed on this machine", replayed, _REPLAYED)
    return [
        *parts,
        *_folded("Published values that recur exactly", recurring(preset, studies), _RECURRING),
        *_folded("Budgets", pd.DataFrame(budgets, columns=["study", "runs"]), ""),
    ]


def make_index(root: str, preset: str, studies: list[str]) -> None:
    """Write index.html; `root` is the checkout."""
    parts = [_links(root, preset, studies)]
    if any(study_named(study).paper for study in studies):
        parts += [*_papers(root, preset, studies), *_against_published(root, preset)]
    parts += [*_tandem(preset, studies), *_best_known(preset), *_checks(preset, studies)]
    title = f"ttpkit: results of the {preset} preset"
    _write_page(Path("results", preset, "index.html"), title, parts)
