"""Makes a study's statistics, tables and figures from its gathered results."""

from ttpkit.analysis.style import save
from ttpkit.analysis.tables import write_csv, write_table
from ttpkit.studies.base import Place
from ttpkit.studies.loaded import load_study
from ttpkit.studies.study import study_named


def make_exhibits(preset: str, study: str) -> None:
    """Write summary.csv, each table as CSV, LaTeX, Markdown and HTML, and each figure."""
    place, loaded = Place(preset, study), load_study(study, preset)
    write_csv(str(place.results / "summary.csv"), study_named(study).results(preset).summary())
    for name in loaded.tables:
        table, caption = loaded.table(name), loaded.caption(name)
        write_table(str(place.results / name), table, caption, loaded.budget(name))
    for name in loaded.figures:
        figure = loaded.figure(name)
        for kind in ("pdf", "png"):
            save(figure, place.figures / f"{name}.{kind}")
