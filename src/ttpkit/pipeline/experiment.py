"""The jobs of a user's experiment under Snakemake."""

import contextlib
import json
from dataclasses import asdict
from pathlib import Path

from ttpkit.experiments.file import Described, read_experiment
from ttpkit.experiments.running import code_of
from ttpkit.pipeline.gather import require_no_failure
from ttpkit.pipeline.schedule import Job
from ttpkit.runs.line import read_lines, write_lines
from ttpkit.runs.plan import Request, batches
from ttpkit.sources import digest

JOB_SECONDS = 600


def jobs(described: Described, seconds: float) -> dict[str, Job]:
    """Split an experiment into jobs. A job's name has a hash of all that it depends on, so that an
    edit gives Snakemake new jobs to do, which reuse the runs that are stored."""
    found = {}
    for name, requests in batches(described.design.requests(), seconds).items():
        codes = {one.tags["algorithm"]: one for one in requests}.values()
        files = [Path(f) for r in requests for f in (r.instance, r.rule.get("scenarios", ""))]
        edits = [file.stat().st_mtime_ns for file in files if file.is_file()]
        with contextlib.chdir(described.home):
            state = json.dumps([list(map(asdict, requests)), list(map(code_of, codes)), edits])
        found[f"{name}-{digest(state)[:8]}"] = Job(requests)
    return found


def run_job(file: str, requests: list[dict], output: str) -> None:
    """Obtain the runs of some requests, and write their lines."""
    write_lines(output, read_experiment(file).obtain([Request(**one) for one in requests], 1))


def write_results(*batch_files: str, file: str, output: str) -> None:
    """Write the report, and then end with an error if a run failed."""
    described = read_experiment(file)
    places = {json.dumps(one.tags): k for k, one in enumerate(described.design.requests())}
    lines = read_lines(*batch_files)
    lines.sort(key=lambda line: (places[json.dumps(line.tags)], line.record.run))
    described.write_results(lines)
    require_no_failure(*batch_files, output=output)
