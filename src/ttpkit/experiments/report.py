"""An experiment's report: one HTML file that says what was done, and shows what came of it."""

import base64
import html
import io
import shlex
from collections.abc import Sequence
from typing import Any

from ttpkit.analysis.tables import STYLE, as_html
from ttpkit.analysis.wording import plural
from ttpkit.experiments.contenders import Contender
from ttpkit.experiments.design import PER_ALGORITHM, Design
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.plots import CAPTIONS, TRACED, draw_for_report
from ttpkit.experiments.results import GAPS, Curves, Measure
from ttpkit.files import PathLike, write_file
from ttpkit.runs.plan import FUNCTION, PROGRAM, registry_entry
from ttpkit.search.calls import in_words

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>body {font: 16px/1.5 system-ui, sans-serif; max-width: 62em; margin: 2em auto}
body {padding: 0 1em} img {max-width: 100%} li {overflow-wrap: anywhere}
pre {overflow-x: auto; font-size: 12px}</style>"""


def _what_it_is(one: Contender, command: str) -> str:
    if entry := registry_entry(command, one.algorithm):
        words = f"ttpkit's {entry.name}: {entry.summary.rstrip('.')}"
    elif one.algorithm == PROGRAM:
        return f"{one.name} is the program {shlex.join(one.parameters['words'])}"
    else:
        words = "a function of the user's" + f", {one.algorithm}" * (one.algorithm != FUNCTION)
    settings = ", ".join(f"{key}={value}" for key, value in (one.parameters | one.varied).items())
    return f"{one.name} is {words}{f', with {settings}' * bool(settings)}."


def _method(experiment: Experiment) -> list[str]:
    design, boxes = experiment._design, experiment.boxes
    records = [line.record for line in experiment._lines]
    conditions, count = design.conditions, len({case.instance for case in design.cases})
    seeds = f"Run k had the same seed for all of them, derived from the seed {conditions.seed}."
    said = [
        f"Each algorithm made {plural(conditions.runs, 'run')} of {conditions.limit} on "
        f"{'each of ' * (count > 1)}{plural(count, 'instance')}.",
        "Each had seeds of its own." if conditions.seed == PER_ALGORITHM else seeds,
        "Every result was evaluated again.",
    ]
    if rules := list(dict.fromkeys(case.rule for case in design.cases if case.rule)):
        said.append(f"Each instance was solved under these capacity rules: {'; '.join(rules)}.")
    if conditions.command == "pack":
        said.append("On each instance, run k of every algorithm packed the same tour.")
    if conditions.iterations:
        said.append("An iteration is not the same work for different algorithms.")
    if conditions.clock == "cpu":
        said.append(
            "CPU time includes threads and child processes, and leaves out Numba's compiling."
        )
    if replayable := sum(record.steps is not None for record in records):
        said.append(f"{replayable:,} runs, of ttpkit's own algorithms, replay from their steps.")
    if any(record.entry is None for record in records):
        said.append(
            "Runs of a user's function or program cannot be replayed, as they have no steps."
        )
    if given := sum(box.most is not None for box in boxes.values()):
        said.append(
            f"On {given} of the instances, hypervolume is measured in the box of the 2019 "
            "competitions, with their limit on the number of solutions."
        )
    if len(boxes) > given:
        said.append(
            f"On {len(boxes) - given} of the instances, hypervolume is measured in a box around "
            "the best points of all runs here, so it cannot be compared with that of another "
            "experiment."
        )
    machines = sorted({record.cpu for record in records})
    versions = sorted({in_words(record.versions) for record in records})
    said.append(f"The runs were made on {' and '.join(machines)}, with {'; '.join(versions)}.")
    return said


def _figure(kind: str, design: Design, curves: Curves, measure: Measure | None) -> str:
    figure = draw_for_report(kind, curves, design.conditions, measure)
    figure.savefig(stream := io.BytesIO(), format="png", dpi=110)
    source = f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
    title = {"ecdf": "ECDF", "box": "Box plots"}.get(kind, kind.replace("_", " ").capitalize())
    return f'<h2>{title}</h2>\n<p>{CAPTIONS[kind]}</p>\n<img alt="{title}" src="{source}">'


def _listed(sentences: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{html.escape(one)}</li>' for one in sentences)}</ul>"


def write_report(
    path: PathLike, experiment: Experiment, baseline: str | None, **chosen: Any
) -> None:
    """Write the report, with the tests against a `baseline`, and by any `chosen` measure."""
    design, table = experiment._design, experiment.table(baseline, **chosen)
    gaps, endings = experiment.gaps(), experiment._endings()
    final = experiment._curves(**chosen)
    traces = experiment._curves() if final[1] else final
    names = design.names
    title = html.escape(", ".join(names) if len(names) <= 6 else f"{len(names)} algorithms")
    latex = html.escape(table.to_latex())
    parts = [
        f"{_HEAD}\n<title>{title}</title>\n<h1>An experiment with {title}</h1>",
        f"<h2>Runs that were not ordinary</h2>\n{_listed(endings)}" * bool(endings),
        f"<h2>Results</h2>\n{table.to_html()}",
        f"<details><summary>The table in LaTeX</summary><pre>{latex}</pre></details>",
        f"<h2>Against the best known values</h2>\n{STYLE}{as_html(gaps, GAPS)}"
        if len(gaps)
        else "",
        *(_figure(kind, design, *(traces if kind in TRACED else final)) for kind in CAPTIONS),
        "<h2>What was done</h2>",
        _listed([_what_it_is(one, design.conditions.command) for one in design.contenders]),
        f"<p>{html.escape(' '.join(_method(experiment)))}</p>\n</html>\n",
    ]
    write_file(path, "\n".join(filter(None, parts)))
