"""What every rule needs: the checkout's code, and the command that runs a step of it."""

import os
import sys
import warnings
from pathlib import Path

ROOT = Path(workflow.basedir)
SOURCE = str(ROOT / "src")
sys.path.insert(0, SOURCE)  # The checkout's own code runs, whichever ttpkit is installed.

from ttpkit.errors import show_warning

warnings.showwarning = show_warning
ENVIRONMENT = str(ROOT / "environment.yml")
STEP = "python -m ttpkit.pipeline.step {params.step:q} 2>&1 | tee {log:q}"

os.environ.update(
    PATH=os.pathsep.join((os.path.dirname(sys.executable), *os.get_exec_path())),
    PYTHONPATH=os.pathsep.join(filter(None, (SOURCE, os.environ.get("PYTHONPATH")))),
)


onstart:
    # Under a limit on jobs per second, Snakemake keeps a timer going for every job that has ended,
    # and these soon take a core from the solvers. Its default limit cannot be turned off by a flag.
    limit = getattr(workflow.scheduler, "job_rate_limiter", None)
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
