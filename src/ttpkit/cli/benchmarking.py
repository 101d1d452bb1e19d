"""The commands that measure results against others: best, check and compare."""

import sys
from collections import Counter
from typing import TYPE_CHECKING, Any

import click

import ttpkit
from ttpkit.cli import options
from ttpkit.cli.console import Signals, figure, show, tell
from ttpkit.control.status import FAILED
from ttpkit.errors import InputError, require_number

if TYPE_CHECKING:
    from ttpkit.checking.verdict import Checked


def _known(instance: str) -> "ttpkit.BestKnown":
    if (known := ttpkit.best_known(instance)) is None:
        raise InputError(f"{instance}: this is not a copy of a benchmark instance")
    return known


@click.command()
@click.argument("instance")
@options.output("Write our best solution here.")
@options.as_json
def best(instance: str, output: str | None, as_json: bool) -> None:
    """Show the best known value of a benchmark instance."""
    known = _known(instance)
    fields = {name: value for name, value in vars(known).items() if name != "published_rounding"}
    if output:
        ttpkit.write_solution(output, known.solution)
    if not as_json:
        fields["published"] = f"{known.published:.12g} ({fields.pop('published_source')})"
        fields["ours"] = None if known.ours == known.value else known.ours
    show(fields | {"output": output}, as_json)
    if output and known.ours is not None and (gap := known.gap(known.ours)):
        tell(
            f"ttpkit: warning: we do not have the published solution. {output} has our best, "
            f"which is {gap:.3g}% below it"
        )


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True))
@click.option("--column", multiple=True, help="Check only this column; may be repeated.")
@click.option(
    "--category",
    type=click.Choice(["A", "B", "C"], case_sensitive=False),
    help="For a table that names only bases, such as eil76.",
)
@click.option("--instance", help="The instance of every solution, if their names do not say.")
@click.option(
    "--far", default=5.0, help="Flag what is more than so many percent above the best known."
)
@options.as_json
def check(
    paths: tuple[str, ...],
    column: tuple[str, ...],
    category: str | None,
    instance: str | None,
    far: float,
    as_json: bool,
) -> None:
    """Check claimed values or solutions against the best known.

    PATH is a table (CSV, Excel, Markdown, LaTeX or text), a solution, or a folder of solutions.
    The exit status is 1 if anything is flagged, and 2 if anything could not be read.
    """
    from ttpkit.checking.paths import check_paths

    require_number("--far", far)
    instance = _known(instance).instance if instance else None
    everything = check_paths(paths, far, column, category, instance)
    found = [one for one in everything if not isinstance(one, dict)]
    readings = [one for one in everything if isinstance(one, dict)]
    results, unread = [one for one in found if not one.error], [one for one in found if one.error]
    flags = Counter(one.flag for one in results if one.flag)
    if as_json:
        counts = {"checked": len(results), "flagged": flags.total(), "unread": len(unread)}
        show(counts | {"results": list(map(vars, found)), "readings": readings}, True)
    elif results:
        flagged = ", ".join(f"{count} {flag}" for flag, count in flags.items()) or "none"
        higher = sum(one.new_best for one in results)
        last = f"{len(results)} checked. Flagged: {flagged}. Higher than the best known: {higher}."
        click.echo("\n\n".join([*map(_reading, readings), _table(results), last]))
    for one in unread:
        tell(f"ttpkit: {one.where}: {one.error}")
    sys.exit(2 if unread else 1 if flags else 0)


def _reading(table: dict[str, Any]) -> str:
    said = {k: ", ".join(map(str, v)) if isinstance(v, list) else v for k, v in table.items()}
    return "\n".join(f"{key.replace('_', ' '):<15}{words}" for key, words in said.items() if words)


def _table(results: "list[Checked]") -> str:
    from tabulate import tabulate

    rows = [["instance", "of", "value", "best known", "gap %", ""]]
    for one in results:
        note = f"{one.flag.upper()}: {one.reason}" if one.flag else "new best" * one.new_best
        gap = "" if one.gap is None else f"{one.gap:z.3f}"
        values = map(figure, (one.value, one.best_known))
        rows.append([str(one.instance), one.label or "", *values, gap, note])
    sides = ("left", "left", "right", "right", "right", "left")
    return tabulate(rows, tablefmt="plain", colalign=sides, disable_numparse=True)


@click.command()
@click.argument("file")
@click.option("--folder", help="Keep the runs and the report here.  [default: the file's name]")
@click.option("--cores", type=int, help="Runs at once.  [default: the physical cores]")
@click.option("--measure", help="Compare by this column of the runs, such as one that you logged.")
@click.option("--better", type=click.Choice(["higher", "lower"]), help="Which way is better.")
@options.as_json
def compare(file: str, folder: str | None, cores: int | None, as_json: bool, **shown: str) -> None:
    """Run the experiment that a YAML file describes, and write its report.

    FILE has `algorithms`, `instances`, `runs`, and `seconds`, `iterations` or `evaluations`. A
    second call computes only what is new. If any run fails, the exit status is 1.
    """
    from ttpkit.analysis.tables import as_markdown
    from ttpkit.experiments.file import REPORT, read_experiment
    from ttpkit.experiments.results import GAPS

    setup, signals = read_experiment(file, folder), Signals()
    setup = setup._replace(shown=shown) if shown["measure"] else setup
    setup.shown["better"] = shown["better"] or setup.shown["better"]
    design = setup.design
    design.check()
    try:
        with signals.caught():
            lines = setup.run_all(list(design.requests()), setup.cores if cores is None else cores)
    except KeyboardInterrupt:
        tell(f"\nStopped. The finished runs are in {design.folder}; the same command goes on.")
        sys.exit(signals.exit_status)
    experiment = setup.write_results(lines)
    gaps = experiment.gaps()
    if not as_json:
        click.echo(experiment.table(**setup.shown).to_markdown())
        if len(gaps):
            click.echo(as_markdown(gaps, GAPS, folded=False))
    failed = int((experiment.runs.status == FAILED).sum())
    new = gaps.instance[gaps["new best"] != ""].tolist() if len(gaps) else []
    fields = {"runs": len(lines), "failed": failed, "report": str(design.folder / REPORT)}
    show(fields | {"new_best_on": new if as_json else ", ".join(new) or None}, as_json)
    sys.exit(int(failed > 0))
