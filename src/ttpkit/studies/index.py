"""The page that links a preset's notebooks, under a scorecard of the papers' claims."""

import html
from pathlib import Path

import pandas as pd

from ttpkit.analysis.claims import VERDICTS
from ttpkit.analysis.tables import STYLE, as_html, read_csv
from ttpkit.files import write_file
from ttpkit.studies.results import Results
from ttpkit.studies.study import CLAIMS, STUDIES, Place, exhibits, report_file


def scorecard(preset: str, studies: list[str]) -> pd.DataFrame:
    """Count each paper's claims by verdict."""
    rows = []
    for study in studies:
        if CLAIMS.name in exhibits(study):
            verdicts = read_csv(str(Place(preset, study).results / "claims.csv")).verdict
            rows.append([STUDIES[study], *(int((verdicts == v).sum()) for v in VERDICTS)])
    return pd.DataFrame(rows, columns=["paper", *VERDICTS])


def make_index(preset: str, studies: list[str]) -> None:
    """Write index.html."""
    title = html.escape(f"ttpkit: the {preset} preset")
    links = "".join(
        f'<li><a href="{study}/notebook.html">{html.escape(STUDIES[study])}</a><br>'
        f"<small>{html.escape(Results(Place(preset, study)).budget)}</small></li>\n"
        for study in studies
    )
    card = scorecard(preset, studies)
    write_file(
        Path("results", preset, "index.html"),
        f'<!doctype html>\n<meta charset="utf-8">\n<title>{title}</title>\n{STYLE}\n'
        '<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 50em; margin: 2em auto">\n'
        f"<h1>{title}</h1>\n<p>Each notebook explains one study, with its tables and figures.</p>\n"
        f'<p>They also make up the <a href="../../{report_file(preset)}">PDF report</a>.</p>\n'
        f"<ul>\n{links}</ul>\n{as_html(card, 'The claims of each paper.') if len(card) else ''}\n",
    )
