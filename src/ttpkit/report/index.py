"""The page that a run of the workflow ends with: what it found, in pictures, and links to more."""

import contextlib
import html
from pathlib import Path

import pandas as pd

from ttpkit.analysis import claims
from ttpkit.analysis.calibration import ERRORS, PERCENT
from ttpkit.analysis.tables import as_html, read_csv
from ttpkit.catalogue.best_known import everything
from ttpkit.report import best_known
from ttpkit.report.overview import TANDEM_LEADS, all_claims, tandem_leads
from ttpkit.report.page import link, paragraph, picture, write_page
from ttpkit.report.spot_checks import recurring, replayed_file
from ttpkit.studies.base import COMMITTED, Place
from ttpkit.studies.registry import load_study, report_file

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


def _links(root: str, preset: str, studies: list[str]) -> str:
    targets = {f"{study}/notebook.html": study for study in studies}
    targets[best_known.PAGE] = "best known values"
    targets[link(Path(report_file(preset)), preset)] = "these results as a PDF"
    if preset != COMMITTED and (article := Path(root, report_file(COMMITTED))).exists():
        targets[link(article, preset)] = "the article"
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
    return picture(path, load_study(study).exhibit(name).title, preset)


def _card(preset: str, name: str, judged: pd.DataFrame) -> str:
    """Return a study's card, given the `_verdicts` on its claims."""
    study = load_study(name)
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
        paragraph(words),
        _tally(judged),
        *(_card(preset, study, judged.xs(study)) for study in papers),
    ]


def _against_published(root: str, preset: str) -> list[str]:
    files = {f"These runs ({preset}).": Path("figures", preset, "outcome.png")}
    if preset != COMMITTED:
        files["The committed runs."] = Path(root, "figures", COMMITTED, "outcome.png")
    shown = [picture(path, words, preset, True) for words, path in files.items() if path.exists()]
    return ["<h2>Our means against the published ones</h2>", paragraph(_OUTCOME), *shown]


def _tandem(preset: str, studies: list[str]) -> list[str]:
    parts = _folded("tandem in each paper's study", tandem_leads(preset, studies), TANDEM_LEADS)
    if "comparison" in studies:
        shown = (_figure(preset, "comparison", name) for name in ("over_time", "ranks"))
        parts.insert(0, f'<div class="pair">{"".join(shown)}</div>')
    return ["<h2>Our own solver, tandem, against the others</h2>", *parts] if parts else []


def _best_known(preset: str) -> list[str]:
    return [
        "<h2>Best known values</h2>",
        paragraph(f"{best_known.in_words(everything())} These values come with ttpkit."),
        f'<p><a href="{best_known.PAGE}">Search and sort all the values</a></p>',
        picture(best_known.heat_map_file(preset), best_known.CAVEAT, preset),
    ]


def _folded(title: str, table: pd.DataFrame, caption: str) -> list[str]:
    folded = f"<details><summary>{title}</summary>"
    return [f"{folded}{as_html(table, caption)}</details>"] if len(table) else []


def _checks(preset: str, studies: list[str]) -> list[str]:
    budgets = [(s.name, s.results(preset).budget(s.parts_shown)) for s in map(load_study, studies)]
    parts = ["<h2>Checks and budgets</h2>"]
    if replayed_file(preset).exists():
        replayed = read_csv(str(replayed_file(preset))).drop(columns="seed")
        replayed = replayed[replayed["committed runs"] > 0]
        same, made = replayed[["the same", "replayed here"]].sum()
        words = f"{made} committed runs were replayed on this machine, and {same} came out the same"
        parts += [paragraph(f"{words}.")] if len(replayed) else []
        parts += _folded("Committed runs, replayed on this machine", replayed, _REPLAYED)
    return [
        *parts,
        *_folded("Published values that recur exactly", recurring(preset, studies), _RECURRING),
        *_folded("Budgets", pd.DataFrame(budgets, columns=["study", "runs"]), ""),
    ]


def make_index(root: str, preset: str, studies: list[str]) -> None:
    """Write index.html; `root` is the checkout."""
    parts = [_links(root, preset, studies)]
    if any(load_study(study).paper for study in studies):
        parts += [*_papers(root, preset, studies), *_against_published(root, preset)]
    parts += [*_tandem(preset, studies), *_best_known(preset), *_checks(preset, studies)]
    title = f"ttpkit: results of the {preset} preset"
    write_page(Path("results", preset, "index.html"), title, parts)
