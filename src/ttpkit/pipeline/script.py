"""What each of the workflow's scripts does first."""

import atexit
import faulthandler
import gc
import os
import sys
import warnings
from pathlib import Path
from types import TracebackType

from ttpkit.errors import InputError, show_warning

SOURCE = str(Path(__file__).parents[2])
gc.set_threshold(100_000)  # Most jobs are short, and mostly imports, which leave no garbage.


def start(log: str) -> None:
    """Send all output to a job's log. Let the processes that the job starts, such as a notebook's
    kernel or a user's program, find this Python and this ttpkit."""
    with open(log, "wb") as file:
        os.dup2(file.fileno(), sys.stdout.fileno())
        os.dup2(file.fileno(), sys.stderr.fileno())
    for name, folder in (("PATH", os.path.dirname(sys.executable)), ("PYTHONPATH", SOURCE)):
        os.environ[name] = os.pathsep.join(filter(None, (folder, os.environ.get(name))))
    warnings.showwarning, sys.excepthook = show_warning, _show_error
    faulthandler.enable()  # A crash in compiled code would otherwise leave an empty log.
    atexit.register(gc.freeze)  # Collecting what is about to end takes a tenth of a short job.


def _show_error(
    kind: type[BaseException], error: BaseException, place: TracebackType | None
) -> None:
    if isinstance(error, InputError | OSError):
        print(f"ttpkit: {error}", file=sys.stderr)
    else:
        sys.__excepthook__(kind, error, place)
