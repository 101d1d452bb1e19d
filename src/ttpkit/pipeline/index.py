"""The page that links a preset's notebooks, above a scorecard of the papers' claims."""

import html
from pathlib import Path

from ttpkit.analysis.tables import STYLE, as_html
from ttpkit.files import write_file
from ttpkit.pipeline.overview import SCORECARD, STANDING, scorecard, standing
from ttpkit.studies.results import Results
from ttpkit.studies.study import STUDIES, Place, parts_shown, report_file


def make_index(preset: str, studies: list[str]) -> None:
    """Write index.html."""
    title = html.escape(f"ttpkit: the {preset} preset")
    budgets = {s: Results(Place(preset, s)).budget(parts_shown(s)) for s in studies}
    links = "".join(
        f'<li><a href="{study}/notebook.html">{html.escape(STUDIES[study])}</a><br>'
        f"<small>{html.escape(budget)}</small></li>\n"
        for study, budget in budgets.items()
    )
    sums = {
        SCORECARD: scorecard(preset, studies),
        STANDING: standing(preset, studies),
    }
    tables = "\n".join(as_html(table, caption) for caption, table in sums.items() if len(table))
    write_file(
        Path("results", preset, "index.html"),
        f'<!doctype html>\n<meta charset="utf-8">\n<title>{title}</title>\n{STYLE}\n'
        '<body style="font: 16px/1.5 system-ui, sans-serif; max-width: 50em; margin: 2em auto">\n'
        f"<h1>{title}</h1>\n<p>Each notebook explains one study, with its tables and figures.</p>\n"
        f'<p>They also make up the <a href="../../{report_file(preset)}">PDF report</a>.</p>\n'
        f"<ul>\n{links}</ul>\n{tables}\n",
    )
