"""Makes every table, figure and report again from gathered CSV files, running no solver."""

from pathlib import Path

from ttpkit.errors import InputError
from ttpkit.pipeline.draw import make_figure
from ttpkit.pipeline.index import make_index
from ttpkit.pipeline.notebook import render
from ttpkit.pipeline.report import make_report
from ttpkit.pipeline.tabulate import make_statistics, make_table
from ttpkit.studies.study import Place, exhibits, with_results


def redraw(root: str, preset: str) -> None:
    """Redraw each study that has results under the preset, unless they are outdated; `root` is
    the checkout. The article judges an outdated study on its authors' data alone."""
    present = with_results(preset)
    if not present:
        raise InputError(f"there are no results of the preset {preset!r} to redraw")
    studies = [study for study in present if not Place(preset, study).outdated.exists()]
    if outdated := ", ".join(study for study in present if study not in studies):
        print(f"Skipped as outdated: {outdated}.")
    for study in studies:
        make_statistics(preset, study)
        for name, exhibit in exhibits(study).items():
            (make_figure if exhibit.is_figure else make_table)(preset, study, name)
        render(f"{root}/workflow/notebooks/{study}.ipynb", preset, study)
    make_report(f"{root}/paper/report.typ", preset, present)
    make_index(root, preset, present)
    print(f"Redrew {', '.join(studies)}. Open {Path('results', preset, 'index.html').resolve()}")
