"""A run's row in the results, with the command that replays it."""

import json
import os
import shlex
from pathlib import Path
from typing import Any

from ttpkit.catalogue.names import find_name
from ttpkit.control.status import NOTHING_FOUND, OUT_OF_MEMORY
from ttpkit.runs.plan import IN_ORDER, Cell

PRIVATE = ["file", "front", "progress", "spent"]
"""What a batch's row may have for gathering, and runs.csv has not."""


def row_of(cell: Cell, details: dict[str, Any], measured: dict[str, Any]) -> dict[str, Any]:
    """Return the row of a finished run."""
    names = ("run", "seed", "seconds", "iterations", "steps", "status")
    # Under a limit of iterations, the rows of our own algorithms do not depend on the clock.
    timed = cell.seconds or not cell.entry
    return {
        **cell.tags,
        **{name: details[name] for name in names},
        **(dict.fromkeys(measured) if details["status"] == NOTHING_FOUND else measured),
        "took": round(details["took"], 3) if details["took"] and timed else None,
        **{name: details[name] for name in ("optimal", "upper_bound", "error") if name in details},
        "cpu": details["cpu"],
        "key": details["key"],
        "replay": _replay_command(cell, details, measured.get("solutions")),
        "spent": details["took"],
    }


def _replay_command(cell: Cell, details: dict[str, Any], solutions: int | None) -> str:
    """Return a command line for the workflow's folder, or else why there is none. `solutions` is
    the size of the run's front."""
    if details["steps"] is None:
        if cell.entry is None:
            who = "a program" if cell.algorithm == "external" else "a user's function"
        elif details["status"] == OUT_OF_MEMORY and not cell.tour_program:
            return "not replayable: the machine ran out of memory"
        else:
            who = "linkern"
        return f"not replayable: {who} may read the clock"
    path = cell.source(details["run"])
    name = find_name(Path(path).stem)
    options = {
        "algorithm": cell.algorithm,
        "tour": os.path.join(os.path.dirname(path), IN_ORDER) if cell.command == "pack" else None,
        **cell.rule,
        "max-solutions": cell.keep or solutions,
        **{key: details[key] for key in ("seed", "seconds", "iterations", "steps")},
    }
    words = ["ttpkit", cell.command, str(name) if path == f"instances/{name}.ttp" else path]
    for option, value in options.items():
        words += [] if value is None else [f"--{option}", str(value)]
    for parameter, value in details["parameters"].items():
        words += ["--set", f"{parameter}={value if isinstance(value, str) else json.dumps(value)}"]
    return shlex.join(words)
