"""Makes every table, figure and report again from gathered CSV files, running no solver."""

from pathlib import Path

from ttpkit.errors import InputError
from ttpkit.pipeline.draw import make_figure
from ttpkit.pipeline.tabulate import make_statistics, make_table
from ttpkit.report.article import make_report
from ttpkit.report.best_known import make_page
from ttpkit.report.index import make_index
from ttpkit.report.notebook import render
from ttpkit.studies.registry import load_study, with_results


def redraw(root: str, preset: str) -> None:
    """Redraw each study that has results under the preset; `root` is the checkout."""
    studies = with_results(preset)
    if not studies:
        raise InputError(f"there are no results of the preset {preset!r} to redraw")
    for study in studies:
        make_statistics(preset, study)
        for exhibit in load_study(study).exhibits:
            (make_figure if exhibit.is_figure else make_table)(preset, study, exhibit.name)
        render(root, preset, study)
    make_report(f"{root}/paper/report.typ", preset, studies)
    make_page(preset)
    make_index(root, preset, studies)
    print(f"Redrew {', '.join(studies)}. Open {Path('results', preset, 'index.html').resolve()}")
