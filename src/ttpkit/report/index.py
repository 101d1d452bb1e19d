"""The page that a run of the workflow ends with: what it established, and links to the rest."""

import contextlib
import html
import os
from pathlib import Path

import pandas as pd

from ttpkit.analysis.claims import REMEDY
from ttpkit.analysis.tables import STYLE, as_html, read_csv
from ttpkit.files import write_file
from ttpkit.report.established import recurring, replayed_file
from ttpkit.report.overview import STANDING, all_claims, standing
from ttpkit.report.story import their_claims_in_words
from ttpkit.studies.base import COMMITTED
from ttpkit.studies.registry import load_study, report_file, with_results

_RECURRING = (
    "The instances are rebuilt from their cities. Where every run of a paper gave one value, one "
    "of ours should give it too, to the last printed digit. It may not if it was far shorter, or "
    "if that value came from one stored tour, as many of the RWS paper's did."
)
_REPLAYED = (
    "A random sample of the committed runs, made again here from their steps. A run is the same if "
    "it gives the very tours and packings of its row. `make verify` replays more."
)


def _paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def _verdicts(root: str, preset: str, studies: list[str]) -> list[str]:
    """Set each claim's verdict on its authors' data beside the committed one, and this preset's."""
    if (claims := all_claims(preset, studies)).empty:
        return []
    table = claims.drop(columns=["ours", "verdict", REMEDY], errors="ignore")
    words = [their_claims_in_words(claims), "That needs no run."]
    if preset != COMMITTED:
        with contextlib.chdir(root):
            there = [study for study in with_results(COMMITTED) if study in studies]
            committed = all_claims(COMMITTED, there)
        if len(committed):
            verdicts = table.claim.map(committed.set_index("claim").verdict)
            table[f"on the committed runs ({COMMITTED})"] = verdicts
            words.append(
                "The committed verdicts were not computed here: they come from the longer runs in "
                f"results/{COMMITTED}."
            )
    table[f"on these runs ({preset})"] = claims.verdict
    words.append(
        "A verdict on our runs needs enough of a paper's protocol; docs/verdicts.md has the rule."
    )
    return [
        "<h2>The papers' claims</h2>",
        _paragraph(" ".join(words)),
        *(
            as_html(own.drop(columns="study"), load_study(s).title)
            for s, own in table.groupby("study", sort=False)
        ),
    ]


def _section(title: str, table: pd.DataFrame, caption: str) -> list[str]:
    return [f"<h2>{title}</h2>", as_html(table, caption)] if len(table) else []


def _replayed(preset: str) -> pd.DataFrame:
    if not replayed_file(preset).exists():
        return pd.DataFrame()
    table = read_csv(str(replayed_file(preset))).drop(columns="seed")
    return table[(table["committed runs"] > 0) | (table.differences > 0)]


def _links(root: str, preset: str, studies: list[str]) -> list[str]:
    notebooks = ", ".join(f'<a href="{study}/notebook.html">{study}</a>' for study in studies)
    report = f'<a href="../../{report_file(preset)}">a PDF</a>'
    words = f"Read these results as notebooks ({notebooks}), or as {report}."
    if preset != COMMITTED and (article := Path(root, report_file(COMMITTED))).exists():
        path = html.escape(os.path.relpath(article, Path("results", preset)))
        words += f' <a href="{path}">The article</a> reports the committed runs.'
    return [f"<p>{words}</p>"]


def make_index(root: str, preset: str, studies: list[str]) -> None:
    """Write index.html; `root` is the checkout."""
    title = html.escape(f"ttpkit: the {preset} preset")
    budgets = [(s.name, s.results(preset).budget(s.parts_shown)) for s in map(load_study, studies)]
    parts = [
        f'<!doctype html>\n<meta charset="utf-8">\n<title>{title}</title>\n{STYLE}',
        '<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto">',
        f"<h1>{title}</h1>",
        *_links(root, preset, studies),
        *_section("Published values that recur exactly", recurring(preset, studies), _RECURRING),
        *_section("Committed runs, replayed on this machine", _replayed(preset), _REPLAYED),
        *_verdicts(root, preset, studies),
        *_section("Our own solver", standing(preset, studies), STANDING),
        *_section("Budgets", pd.DataFrame(budgets, columns=["study", "runs"]), ""),
    ]
    write_file(Path("results", preset, "index.html"), "\n".join(parts) + "\n")
