"""An experiment's report: one HTML file that says what was done, and shows what came of it."""

import io
import shlex
from pathlib import Path
from typing import Any

from ttpkit.analysis.tables import as_html
from ttpkit.analysis.templates import write_page
from ttpkit.experiments.contenders import Contender
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.plots import CAPTIONS, TRACED, draw_for_report
from ttpkit.experiments.results import GAPS
from ttpkit.files import PathLike
from ttpkit.runs.plan import FUNCTION, PROGRAM, registry_entry
from ttpkit.search.calls import in_words


def _what_it_is(one: Contender, command: str) -> str:
    if entry := registry_entry(command, one.algorithm):
        words = f"ttpkit's {entry.name}: {entry.summary.rstrip('.')}"
    elif one.algorithm == PROGRAM:
        return f"{one.name} is the program {shlex.join(one.parameters['words'])}"
    else:
        words = "a function of the user's" + f", {one.algorithm}" * (one.algorithm != FUNCTION)
    settings = ", ".join(f"{key}={value}" for key, value in (one.parameters | one.varied).items())
    return f"{one.name} is {words}{f', with {settings}' * bool(settings)}."


def write_report(
    path: PathLike, experiment: Experiment, baseline: str | None, **chosen: Any
) -> None:
    """Write the report, with the tests against a `baseline`, and by any `chosen` measure."""
    design, gaps = experiment._design, experiment.gaps()
    table = experiment.table(baseline, **chosen)
    final, records = experiment._curves(**chosen), [line.record for line in experiment._lines]
    traces, pictures = experiment._curves() if final[1] else final, {}
    for kind in CAPTIONS:
        curves, measure = traces if kind in TRACED else final
        figure = draw_for_report(kind, curves, design.conditions, measure)
        figure.savefig(stream := io.BytesIO(), format="png", dpi=110)
        pictures[kind] = stream.getvalue()
    write_page(
        path,
        Path(__file__).with_name("data") / "report.html",
        design=design,
        records=records,
        boxes=experiment.boxes.values(),
        endings=experiment._endings(),
        table=table,
        gaps=as_html(gaps, GAPS) if len(gaps) else None,
        pictures=pictures,
        captions=CAPTIONS,
        algorithms=[_what_it_is(one, design.conditions.command) for one in design.contenders],
        versions=sorted({in_words(record.versions) for record in records}),
    )
