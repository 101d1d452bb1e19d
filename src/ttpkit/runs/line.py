"""A run's line in runs.csv, with the command that replays it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.catalogue.names import find_name
from ttpkit.control.status import NOTHING_FOUND, OUT_OF_MEMORY
from ttpkit.model.solution import with_objective
from ttpkit.runs.plan import IN_ORDER, PROGRAM
from ttpkit.runs.record import Record
from ttpkit.search.calls import command_line

_ADDED_LATER = (
    *("rule", "hypervolume", "benchmark", "record", "thorough", "version", "archived"),
    *("best_known", "gap", "new_best"),
)
"""Columns that a user's own measures must leave free too."""


class Line(NamedTuple):
    """The `tags` that a plan gives a run, and the run's `record`."""

    tags: dict[str, Any]
    record: Record

    @property
    def columns(self) -> dict[str, Any]:
        """Its value in each column."""
        run, names = self.record, ("run", "seed", "seconds", "iterations", "steps", "status")
        others = ("evaluations", "offers", "wall", "optimal", "upper_bound", "error")
        rare = {name: getattr(run, name) for name in others}
        columns = {
            **self.tags,
            **{name: getattr(run, name) for name in names},
            **(dict.fromkeys(run.measures) if run.status == NOTHING_FOUND else run.measures),
            "took": round(run.took, 3) if run.took else None,
            **{name: value for name, value in rare.items() if value is not None},
            "clock": run.clock,
            "cpu": run.cpu,
            "key": run.key,
            "replay": _replay_command(run),
        }
        taken = {*columns, *others, *_ADDED_LATER}
        logged = (run.logged or {}).items()
        return columns | {f"logged {name}" if name in taken else name: one for name, one in logged}


def _replay_command(run: Record) -> str:
    """Return a command line for the workflow's folder, or else why there is none."""
    if run.steps is None:
        if run.entry is None:
            who = "a program" if run.algorithm == PROGRAM else "a user's function"
        elif run.status == OUT_OF_MEMORY and not run.linkern:
            return "not replayable: the machine ran out of memory"
        else:
            who = "linkern"
        return f"not replayable: {who} may read the clock"
    path = run.source
    name = find_name(Path(path).stem)
    options = {
        "algorithm": run.algorithm,
        "tour": os.path.join(os.path.dirname(path), IN_ORDER) if run.command == "pack" else None,
        **run.rule,
        "start": run.start,
        "max_solutions": run.keep or run.solutions,
        **{key: getattr(run, key) for key in ("seed", "seconds", "iterations", "steps")},
        "checksum": run.checksum
        if run.command == "front"
        else with_objective(run.checksum, run.objective or 0.0),
    }
    instance = str(name) if path == f"instances/{name}.ttp" else path
    return command_line(run.command, instance, options, run.parameters)
