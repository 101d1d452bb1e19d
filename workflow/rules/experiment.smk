"""A user's experiment, from the YAML file that `ttpkit compare` takes. It writes into its own folder."""

import sys

from ttpkit.errors import InputError, require_choice, require_positive
from ttpkit.experiments.file import read_experiment
from ttpkit.pipeline.experiment import JOB_SECONDS, jobs
from ttpkit.pipeline.step import step

try:
    for key in config:
        require_choice("setting beside experiment", key, ("experiment", "job_seconds"))
    FILE = str(config["experiment"])
    DESCRIBED = read_experiment(FILE)
    if workflow.is_main_process:  # This also gets the coordinates, where there is a network.
        DESCRIBED.design.check()
    JOBS = jobs(DESCRIBED, require_positive("job_seconds", config.get("job_seconds", JOB_SECONDS)))
except InputError as error:
    print(f"ttpkit: {error}", file=sys.stderr)
    sys.exit(2)

WORK = str(DESCRIBED.design.folder / "work")
WANTED = f"{WORK}/no-failure.txt"


rule experiment:
    input:
        FILE,
        batches=[f"{WORK}/{name}.json" for name in JOBS],
    output:
        WANTED,  # Not the report, which is to stay if a run has failed.
    log:
        f"{WORK}/report.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        step=lambda w, output: step("pipeline.experiment:write_results", file=FILE, output=output[0]),
    shell:
        STEP.replace("2>&1", "{input.batches:q} 2>&1")


rule experiment_runs:
    output:
        f"{WORK}/{{name}}.json",
    log:
        f"{WORK}/{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda w: JOBS[w.name].minutes,
        mem_mb=lambda w: 2 * JOBS[w.name].memory_mb,  # A run has a process of its own.
    params:
        step=lambda w, output: step(
            "pipeline.experiment:run_job", file=FILE, requests=JOBS[w.name].fields(), output=output[0]
        ),
    shell:
        STEP
