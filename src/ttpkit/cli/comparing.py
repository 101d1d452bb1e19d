"""The command that runs an experiment."""

import sys

import click

from ttpkit.cli import options
from ttpkit.cli.console import show, tell
from ttpkit.cli.signals import Signals
from ttpkit.control.status import FAILED


@click.command()
@click.argument("file")
@click.option("--folder", help="Keep the runs and the report here.  [default: the file's name]")
@click.option("--cores", type=int, help="Runs at once.  [default: the physical cores]")
@options.as_json
def compare(file: str, folder: str | None, cores: int | None, as_json: bool) -> None:
    """Run the experiment that a YAML file describes, and write its report.

    FILE has `algorithms`, `instances`, `runs`, and `seconds`, `iterations` or `evaluations`. A
    second call computes only what is new. If any run fails, the exit status is 1.
    """
    from ttpkit.analysis.tables import as_markdown
    from ttpkit.experiments.file import REPORT, read_experiment
    from ttpkit.experiments.results import GAPS

    setup, signals = read_experiment(file, folder), Signals()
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
        click.echo(experiment.table().to_markdown())
        if len(gaps):
            click.echo(as_markdown(gaps, GAPS, folded=False))
    failed = int((experiment.runs.status == FAILED).sum())
    new = gaps.instance[gaps["new best"] != ""].tolist() if len(gaps) else []
    fields = {"runs": len(lines), "failed": failed, "report": str(design.folder / REPORT)}
    show(fields | {"new_best_on": new if as_json else ", ".join(new) or None}, as_json)
    sys.exit(int(failed > 0))


COMMANDS = (compare,)
