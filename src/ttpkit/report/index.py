"""The page that a run of the workflow ends with: what it found, in pictures, and links to more."""

from pathlib import Path

import pandas as pd

from ttpkit.analysis.calibration import ERRORS, PERCENT
from ttpkit.analysis.tables import as_html, read_csv
from ttpkit.catalogue.best_known import everything
from ttpkit.report import best_known, cards
from ttpkit.report.overview import TANDEM_LEADS, tandem_leads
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


def _links(root: str, preset: str, studies: list[str]) -> str:
    targets = {f"{study}/notebook.html": study for study in studies}
    targets[best_known.PAGE] = "best known values"
    targets[link(Path(report_file(preset)), preset)] = "these results as a PDF"
    if preset != COMMITTED and (article := Path(root, report_file(COMMITTED))).exists():
        targets[link(article, preset)] = "the article"
    links = (f'<a href="{address}">{words}</a>' for address, words in targets.items())
    return f"<nav>{' '.join(links)}</nav>"


def _papers(root: str, preset: str, studies: list[str]) -> list[str]:
    if (judged := cards.verdicts(root, preset, studies)).empty:
        return []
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
        cards.tally(judged),
        *(cards.card(preset, study, judged.xs(study)) for study in papers),
    ]


def _against_published(root: str, preset: str) -> list[str]:
    files = {f"These runs ({preset}).": Path("figures", preset, "outcome.png")}
    if preset != COMMITTED:
        files["The committed runs."] = Path(root, "figures", COMMITTED, "outcome.png")
    shown = [picture(path, words, preset, True) for words, path in files.items() if path.exists()]
    return (
        ["<h2>Our means against the published ones</h2>", paragraph(_OUTCOME), *shown]
        if shown
        else []
    )


def _tandem(preset: str, studies: list[str]) -> list[str]:
    parts = _folded("tandem in each paper's study", tandem_leads(preset, studies), TANDEM_LEADS)
    if "comparison" in studies:
        study, folder = load_study("comparison"), Place(preset, "comparison").figures
        shown = (
            picture(folder / f"{name}.png", study.exhibit(name).title, preset)
            for name in ("over_time", "ranks")
        )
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


def _replayed(preset: str) -> pd.DataFrame:
    if not replayed_file(preset).exists():
        return pd.DataFrame()
    table = read_csv(str(replayed_file(preset))).drop(columns="seed")
    return table[table["committed runs"] > 0]


def _checks(preset: str, studies: list[str]) -> list[str]:
    budgets = [(s.name, s.results(preset).budget(s.parts_shown)) for s in map(load_study, studies)]
    parts = ["<h2>Checks and budgets</h2>"]
    if len(replayed := _replayed(preset)):
        same, made = replayed[["the same", "replayed here"]].sum()
        words = (
            f"{made} committed runs were replayed on this machine, and {same} came out the same."
        )
        parts.append(paragraph(words))
    return [
        *parts,
        *_folded("Committed runs, replayed on this machine", replayed, _REPLAYED),
        *_folded("Published values that recur exactly", recurring(preset, studies), _RECURRING),
        *_folded("Budgets", pd.DataFrame(budgets, columns=["study", "runs"]), ""),
    ]


def make_index(root: str, preset: str, studies: list[str]) -> None:
    """Write index.html; `root` is the checkout."""
    parts = [
        _links(root, preset, studies),
        *_papers(root, preset, studies),
        *_against_published(root, preset),
        *_tandem(preset, studies),
        *_best_known(preset),
        *_checks(preset, studies),
    ]
    write_page(
        Path("results", preset, "index.html"), f"ttpkit: results of the {preset} preset", parts
    )
