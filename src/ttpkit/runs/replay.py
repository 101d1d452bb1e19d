"""The command that replays a stored run."""

import json
import os
import shlex
from pathlib import Path
from typing import Any

from ttpkit.catalogue.names import find_name
from ttpkit.runs.plan import IN_ORDER, Cell
from ttpkit.status import OUT_OF_MEMORY


def replay_command(cell: Cell, path: str, details: dict[str, Any], solutions: int | None) -> str:
    """Return a command line for the workflow's folder, or else why there is none. `path` is the
    run's instance file, and `solutions` the size of its front."""
    if details["steps"] is None:
        if cell.entry is None:
            who = "a program" if cell.algorithm == "external" else "a user's function"
        elif details["status"] == OUT_OF_MEMORY and not cell.tour_program:
            return "not replayable: the machine ran out of memory"
        else:
            who = "linkern"
        return f"not replayable: {who} may read the clock"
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
