"""The jobs of a user's experiment, from the YAML file that `ttpkit compare` takes."""

import contextlib

from ttpkit.errors import require_choice, require_positive
from ttpkit.experiments.file import read_experiment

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
