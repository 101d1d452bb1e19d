"""Runs a command's search, and sees that its result is written and printed however it ends."""

import os
import sys
from typing import Any

from tqdm import tqdm

import ttpkit
from ttpkit.api.running import Interrupted, Progress
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.rules import make_rule
from ttpkit.cli import options
from ttpkit.cli.console import Signals, against_best_known, show, tell
from ttpkit.control.budget import Deadline
from ttpkit.control.clock import Clock
from ttpkit.control.status import NOTHING_FOUND, OK
from ttpkit.errors import ReplayError
from ttpkit.formats.front import affordable_solutions
from ttpkit.model.instance import Instance
from ttpkit.search.calls import command_line, in_words, versions

Given = dict[str, Any]
"""A command's argument and options, by name."""
_LABELS = {"solve": "best", "pack": "best", "front": "solutions", "tour": "length"}
_MEASURES = ("profit", "weight", "time", "feasible", "bound")
_DIFFERS = 1


class ProgressLine:
    """Shows a search's progress: one changing line on a terminal, and in a log a line now and
    then. The `last` progress tells how the search ended."""

    last: Progress

    def __init__(self, command: str) -> None:
        self._label, self._next_line, self._announced = _LABELS[command], 2.0, False
        self.bar = tqdm(
            bar_format="{n:7.1f} s{desc}", delay=0.5, miniters=0, leave=False, disable=None
        )

    def __call__(self, progress: Progress) -> None:
        self.last = progress
        if progress.compiling and not self._announced:
            self._announced = True
            self.bar.clear()
            tell("Compiling kernels. This happens once, and is not timed.")
        best = "" if progress.best is None else f"  {self._label} {progress.best:,.10g}"
        self.bar.set_description_str(best, refresh=False)
        self.bar.update(progress.seconds - self.bar.n)
        if self.bar.disable and progress.seconds >= self._next_line:
            self._next_line = progress.seconds + max(2, progress.seconds / 4)
            tell(f"{progress.seconds:7.1f} s{best}")


def arguments(instance: Instance, given: Given, used: float) -> dict[str, Any]:
    """Turn a command's options into the arguments of its public function. Loading the instance has
    `used` some of the `--seconds`."""
    others = ("instance", "output", "as_json", *options.RULE)
    found = {name: value for name, value in given.items() if name not in others}
    if given["seconds"] is not None:
        found["seconds"] = Deadline(given["seconds"], used=used)
    if "alpha" in given:
        found["rule"] = make_rule(instance, **{name: given[name] for name in options.RULE})
    return found


def carry_out(command: str, given: Given) -> None:
    """Search, write and print."""
    with (clock := Clock()).charged():
        instance, used = load_instance(given["instance"]), clock.elapsed
    if command == "front" and given["max_solutions"] is None:
        given["max_solutions"] = affordable_solutions(instance)
    search, settings = getattr(ttpkit, command), arguments(instance, given, used)
    line, signals, interrupted, difference = ProgressLine(command), Signals(), False, None
    with signals.caught():
        try:
            result = search(instance, **settings, progress=line)
        except Interrupted as stop:
            result, interrupted = stop.result, True
        except ReplayError as error:
            result, difference = error.result, str(error)
        finally:
            signals.interrupting = False
            line.bar.close()
        found, written = line.last.best is not None, None
        failed_replay = difference or (interrupted and given["steps"] is not None)
        try:
            if given["output"] is not None and not failed_replay:
                written = _write(command, instance, result, given["output"], found)
        finally:  # A result that cannot be written is printed all the same.
            fields = _fields(command, instance, result, given, found)
            _print(command, fields, line.last, written, given)
    if interrupted or signals.first:
        state = "this is the best found so far" if found else "nothing was found yet"
        tell(f"Interrupted: {state}.")
        sys.exit(signals.exit_status)
    if difference:
        tell(f"ttpkit: {difference}")
        sys.exit(_DIFFERS)


def _write(command: str, instance: Instance, result: Any, path: str, found: bool) -> str | None:
    """Return where the result went. A placeholder replaces no file."""
    files = (f"{path}.x", f"{path}.f") if command == "front" else (path,)
    if not found and any(map(os.path.isfile, files)):
        tell(f"ttpkit: {path} is left as it was, and not replaced by a placeholder")
        return None
    if command == "tour":
        ttpkit.write_tour(path, instance, result)
    else:
        (ttpkit.write_front if command == "front" else ttpkit.write_solution)(path, result)
    return path


def _fields(command: str, instance: Instance, result: Any, given: Given, found: bool) -> Given:
    """Return what is printed of a result."""
    if command == "tour":
        length = instance.tour_length(result)
        length = length if instance.edge_weight_type == "EXACT_2D" else int(length)
        return {"length": length, "cities": len(result), "status": OK if found else NOTHING_FOUND}
    as_json = given["as_json"]
    run = {"seconds": result.seconds, "steps": result.steps, "status": result.status}
    logged = {"logged": result.logged} if result.logged else {}
    if command == "front":
        (first, second), points = result.objectives, result.points.tolist()
        ends = {f"least_{first}": points[0][0], f"most_{second}": points[-1][1]}
        whole = {"objectives": result.objectives, "points": points} if as_json else {}
        return {"solutions": len(result)} | ends | run | logged | whole
    plain = found and result.feasible and given["alpha"] is None and given["scenarios"] is None
    fields = {"objective": result.objective}
    fields |= against_best_known(instance, result.objective if plain else None, as_json)
    fields |= {name: getattr(result, name) for name in _MEASURES} | run
    fields["packing_gap"] = None if result.bound is None else result.bound - result.objective
    optimal = result.optimal if as_json or result.upper_bound is not None else None
    proof = {"optimal": optimal, "upper_bound": result.upper_bound} if command == "solve" else {}
    return fields | logged | proof


def _print(command: str, fields: Given, last: Progress, written: str | None, given: Given) -> None:
    """Print a result's fields, then what replays it, and where it was `written`."""
    checks = {"steps": last.steps, "checksum": last.checksum}
    others = ("instance", "parameters", "output", "as_json", "linkern", *checks)
    kept = {option: value for option, value in given.items() if option not in others} | checks
    line = command_line(command, given["instance"], kept, given.get("parameters", {}))
    replay = None if last.steps is None else line
    fields |= checks | {"versions": versions(), "replay": replay, "output": written}
    if not given["as_json"]:
        if fields["steps"] is None:
            fields["steps"] = "none: this run cannot be replayed"
        if given["steps"] is not None and given["checksum"] is None:
            fields["checksum"] += " (not checked: give --checksum for that)"
        fields["status"] = None if fields["status"] == OK else fields["status"]
        fields["versions"] = in_words(fields["versions"])
    show(fields, given["as_json"])
