"""The `ttpkit` command. Heavy modules are imported inside commands, so that help is instant."""

import gc
import os
import signal
import sys
import warnings
from typing import Any

import click

from ttpkit import __version__
from ttpkit.cli.benchmarking import best, check, compare
from ttpkit.cli.console import tell
from ttpkit.cli.inspecting import algorithms, evaluate, generate, instance, instances, plot
from ttpkit.cli.searching import front, pack, solve, tour
from ttpkit.errors import InputError, InputWarning, SearchWarning, show_warning

_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100, "show_default": True}
_COMMANDS = [solve, front, tour, pack, best, check, compare]
_COMMANDS += [instance, generate, evaluate, plot, instances, algorithms]


@click.group(commands=_COMMANDS, context_settings=_HELP)
@click.version_option(__version__, prog_name="ttpkit")
def ttpkit() -> None:
    """Solve the Travelling Thief Problem.

    INSTANCE is a .ttp file, or a benchmark name such as a280_n279_bounded-strongly-corr_01.
    """


def run(arguments: list[str] | None = None) -> Any:
    """Run a command and return its exit status. Bad input gets one line, and status 2."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", SearchWarning)
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = show_warning
            return ttpkit.main(arguments, "ttpkit", standalone_mode=False) or 0
    except SystemExit as stop:
        return stop.code
    except (click.Abort, KeyboardInterrupt):
        return 128 + signal.SIGINT
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        cause = error.format_message()
    except InputError as error:
        cause = str(error)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except MemoryError:
        cause = "out of memory"
    tell(f"ttpkit: {' '.join(cause.splitlines())}")
    return 2


def main() -> None:
    """Run the command line and exit."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle BLAS threads spin on other cores.
    for stream in (sys.stdout, sys.stderr):  # A console's code page may lack a letter of a name.
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    gc.set_threshold(100_000)  # Importing Numba makes many objects and little garbage.
    status = run()
    gc.freeze()
    sys.exit(status)
