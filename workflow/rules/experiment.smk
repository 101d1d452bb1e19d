"""A user's experiment, from the YAML file that `ttpkit compare` takes."""

import contextlib

from ttpkit.errors import require_choice, require_positive
from ttpkit.experiments.file import read_experiment
from ttpkit.sources import digest

with plain_errors():
    for key in config:
        require_choice("setting beside experiment", key, ("experiment", "job_seconds"))
    FILE = str(config["experiment"])
    EXPERIMENT = read_experiment(FILE, in_workflow=True)
    HOME, NAME = EXPERIMENT.home, f"experiments/{digest(os.path.abspath(FILE))[:8]}"
    RUNS, LOGS = f"runs/{NAME}", f"logs/{NAME}"
    PLANNED = [(one, number) for one in EXPERIMENT.design.requests() for number in one.numbers]
    SECONDS = require_positive("job_seconds", config.get("job_seconds", 600))
    JOBS = cut_into_jobs({"experiment": PLANNED}, SECONDS)
    with contextlib.chdir(HOME):  # A user's code is hashed where it runs.
        for job in JOBS.values():
            job.code

WANTED = f"{RUNS}/copied.txt"


# Snakemake deletes a job's outputs before it runs, so the experiment's own folder is never one.
rule experiment:
    input:
        file=FILE,
        jobs=job_folders("experiment"),
    output:
        temp(touch(WANTED)),  # So the folder is brought up to date on every start.
    log:
        f"{LOGS}/report.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        folder=str(EXPERIMENT.design.folder),
    message:
        "Copying the runs into {params.folder}, and writing the report there"
    script:
        "../scripts/finish_experiment.py"
