"""The end of a user's experiment under Snakemake."""

from collections.abc import Iterable

from ttpkit.control.status import FAILED
from ttpkit.experiments.file import read_experiment
from ttpkit.experiments.running import require_one_origin
from ttpkit.files import write_file
from ttpkit.pipeline.gather import lines_of, require_no_failure, rows_of
from ttpkit.runs.store import stored_file


def finish(file: str, jobs: Iterable[str]) -> None:
    """Copy the jobs' runs into the experiment's folder, and write the report there. Then end with
    an error if a run failed."""
    experiment, rows = read_experiment(file, in_workflow=True), rows_of(jobs)
    requests = list(experiment.design.requests())
    require_one_origin((row.record for row in rows.values()), experiment.design)
    for record, path in rows.values():
        if record.status != FAILED:
            content = stored_file(record.key, path.parent).read_bytes()
            write_file(stored_file(record.key, experiment.design.store), content)
    experiment.write_results(lines_of(requests, rows))
    require_no_failure(rows, [(one, number) for one in requests for number in one.numbers])
