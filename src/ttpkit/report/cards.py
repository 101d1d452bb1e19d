"""A card for each paper: its main figure, and its verdicts in colour."""

import contextlib
import html

import pandas as pd

from ttpkit.analysis import claims
from ttpkit.report.overview import all_claims
from ttpkit.report.page import picture
from ttpkit.studies.base import COMMITTED, Place
from ttpkit.studies.registry import load_study, with_results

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


def verdicts(root: str, preset: str, studies: list[str]) -> pd.DataFrame:
    """Return a row for each claim, and a column for each side on which it is judged: its authors'
    data, the committed runs in the checkout `root`, and this preset's runs."""
    if (own := all_claims(preset, studies)).empty:
        return own
    own = own.set_index(_KEYS)
    sides = {"the authors' data": own["on their data"]}
    if preset != COMMITTED:
        with contextlib.chdir(root):
            there = all_claims(COMMITTED, [s for s in with_results(COMMITTED) if s in studies])
        if len(there):
            sides["our committed runs"] = there.set_index(_KEYS).verdict.reindex(own.index)
    return pd.DataFrame(sides | {f"these runs ({preset})": own.verdict})


def _chip(verdict: str, words: str = "") -> str:
    kind, sign = _LOOKS[verdict]
    text = f"{sign} {words}" if words else sign
    return (
        f'<span class="chip {kind}" title="{verdict}" aria-label="{words or verdict}">{text}</span>'
    )


def tally(judged: pd.DataFrame) -> str:
    """Return a line for each side, with a bar and the count of each verdict."""
    lines = []
    for side, column in judged.items():
        counts = {v: count for v in _LOOKS if (count := (column == v).sum())}
        bar = "".join(
            f'<i class="{_LOOKS[v][0]}" style="flex: {n}"></i>' for v, n in counts.items()
        )
        chips = " ".join(_chip(verdict, f"{verdict}: {n}") for verdict, n in counts.items())
        lines.append(f'<div class="side"><b>On {side}</b><div class="bar">{bar}</div>{chips}</div>')
    return f'<div class="tally">{"".join(lines)}</div>' if lines else ""


def card(preset: str, name: str, judged: pd.DataFrame) -> str:
    """Return a study's card, given the `verdicts` on its claims."""
    study, folder = load_study(name), Place(preset, name).figures
    main = study.paper and study.paper.main_figure
    shown = picture(folder / f"{main}.png", study.exhibit(main).title, preset) if main else ""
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
