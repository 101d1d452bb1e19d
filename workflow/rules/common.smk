"""What the rules share: the checkout's code, and the functions that look up a job."""

import gc
import os
import sys
from pathlib import Path

if sys.platform == "win32":
    print("ttpkit: the workflow needs a Unix shell; on Windows, run it under WSL", file=sys.stderr)
    sys.exit(2)

gc.set_threshold(100_000)  # Planning makes many objects, and little garbage.
ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "workflow/envs/ttpkit.yaml")

# The checkout's own code runs, here and in the scripts, whichever ttpkit is installed.
sys.path.insert(0, SOURCE := str(ROOT / "src"))
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, (SOURCE, os.getenv("PYTHONPATH")))))
os.environ.update(PATH=f"{Path(sys.executable).parent}:{os.getenv('PATH')}")
# Snakemake runs a notebook with papermill if it finds that, but only nbconvert reads our settings.
os.environ.update(JUPYTER_CONFIG_PATH=str(ROOT / "workflow/envs/jupyter"))
shell.prefix("set -euo pipefail; papermill() (exit 1); ")

from ttpkit.pipeline import jobs
from ttpkit.pipeline.settings import plain_errors
from ttpkit.sources import code_hash, digest, program_hash


wildcard_constraints:
    study=r"\w+",
    name=r"[\w-]+",
    job=r"\w+-[0-9a-f]{8}",
    instance=r"[\w.-]+",


def code(*modules):
    """A parameter that makes a job due when some modules, or any that they import, are edited."""
    return code_hash(*(f"ttpkit.{name.removeprefix('ttpkit.')}" for name in modules))


def cut_into_jobs(planned, seconds):
    """A cluster's node must find the jobs that the workflow was started with, begun or not."""
    return jobs.cut_into_jobs(planned, seconds, jobs.listed_jobs(RUNS, workflow.is_main_process))


def job_of(wildcards):
    return JOBS[f"{wildcards.study}/{wildcards.job}"]


def job_folders(study, condition=lambda request: True):
    own = (name for name, job in JOBS.items() if study in job.studies)
    return [f"{RUNS}/{name}" for name in own if any(map(condition, JOBS[name].requests))]
