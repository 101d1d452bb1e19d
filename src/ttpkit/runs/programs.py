"""Runs someone else's program as an algorithm, from a command template."""

import contextlib
import math
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

from ttpkit.control import processes
from ttpkit.control.budget import Budget
from ttpkit.control.supervision import grace
from ttpkit.errors import AlgorithmError, InputError, require_choice
from ttpkit.files import write_file
from ttpkit.formats.front import parse_front, solutions_file
from ttpkit.formats.lists import expose_lists, is_list
from ttpkit.formats.solution import parse_solution
from ttpkit.formats.text import Lines, decode, plain, read_text
from ttpkit.model.front import Front
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution

PLACEHOLDERS = ("instance", "output", "seconds", "milliseconds", "iterations", "seed")
_PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}")
"""A name in braces, unless it is a shell's variable."""
_STACK_FRAME = re.compile(r"\s+(at \S+\(.*\)|\.\.\. \d+ more)")
_PATIENCE = 5
"""A late program may go on for so many seconds, so that its error can say how late it was."""
_TICK = 0.05


def check_template(words: list[str], timed: bool) -> None:
    """Refuse a command that names a placeholder which does not exist, or which has no value."""
    if not words:
        raise InputError("the command is empty")
    for name in _PLACEHOLDER.findall(" ".join(words)):
        require_choice("placeholder", name, PLACEHOLDERS)
        if name in (("iterations",) if timed else ("seconds", "milliseconds")):
            raise InputError(f"the budget gives no {{{name}}}")


def run_program(
    words: list[str],
    path: str,
    instance: Instance,
    budget: Budget,
    seed: int,
    front: bool = False,
    startup: float = 0,
) -> Solution | Front:
    """Fill in each word, run them without a shell, and read the solution from {output} or else
    from the last two lists that the program prints. A `front` is read from {output} or
    {output}.x. It has `startup` seconds beyond its limit and its grace. The budget's clock stops
    when it ends."""
    check_template(words, bool(seconds := budget.seconds))
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "solution")
        if path.endswith(".gz"):
            unpacked = read_text(path)
            write_file(path := os.path.join(folder, os.path.basename(path)[:-3]), unpacked)
        values = {
            "instance": os.path.abspath(path),
            "output": output,
            "seconds": plain(seconds or 0),
            "milliseconds": round(1000 * (seconds or 0)),
            "iterations": budget.iterations,
            "seed": seed,
        }
        command = [_PLACEHOLDER.sub(lambda match: str(values[match[1]]), word) for word in words]
        last_output = "it gave no output"
        try:
            printed, last_output, fault = _run(command, budget, startup, folder)
            budget.clock.pause(1)
            if fault:
                raise InputError(f"{command[0]} {fault}")
            if front:  # Its points are computed here, whatever the program says of them.
                if not os.path.exists(written := solutions_file(output)):
                    raise InputError("it wrote no front to {output} or {output}.x")
                return parse_front(Lines("its {output}", read_text(written)), None, instance)
            if output.exists():
                return parse_solution(Lines("its {output}", read_text(output)), instance)
            return _printed_solution(printed, instance)
        except InputError as error:
            raise AlgorithmError(f"{error}; {last_output}") from None


def _printed_solution(printed: str, instance: Instance) -> Solution:
    """Take the last two lists of numbers, in brackets or labelled as a solution."""
    if printed.strip():
        expose_lists(text := Lines("its output", printed), last=True)
        lists = [line for line in text.lines if is_list(line)]
        if len(lists) >= 2:
            return parse_solution(Lines("its last two lists", "\n".join(lists[-2:])), instance)
    raise InputError(
        "it wrote no solution, to {output} or to standard output, where lists need [brackets]"
    )


def _run(command: list[str], budget: Budget, startup: float, folder: str) -> tuple[str, str, str]:
    """Return what a program printed, words on its last output, and any fault. The output goes to
    files, since a pipe would stay open for as long as any child of the program lives."""
    logs = Path(folder, "stdout"), Path(folder, "stderr")
    seconds, children, fault = budget.seconds or math.inf, processes.ChildTime(), ""
    allowed = seconds + grace(seconds) + startup
    patience = time.perf_counter() + processes.longest_wait(allowed)
    with open(logs[0], "wb") as out, open(logs[1], "wb") as err:
        process = processes.start(command, stdout=out, stderr=err)
    with processes.tied(process.pid):
        try:
            while process.returncode is None and not fault:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_TICK)
                budget.clock.add_child_time(children.more() if budget.clock.cpu else 0)
                if budget.elapsed > allowed + _PATIENCE or time.perf_counter() > patience:
                    fault = "was stopped, far beyond its time limit"
        finally:
            processes.stop(process)
    if process.returncode and not fault:
        fault = processes.ending(process.returncode) + processes.carriage_return(command[0])
    elif budget.elapsed > allowed:
        fault = (
            f"{'was stopped' if fault else 'ended'} {budget.elapsed - seconds:.3g} s after its "
            f"limit of {seconds:g} s, where its grace and `startup` allow {allowed - seconds:.3g} s"
        )
    printed, complaints = (decode(log.read_bytes()) for log in logs)
    tails = map(_tail, (printed, complaints))
    last_output = f"its last output: {' | '.join(filter(None, tails)) or 'none'}"
    return printed.replace("\r\n", "\n").replace("\r", "\n"), last_output, fault


def _tail(output: str) -> str:
    """Return the last lines. Java ends with stack frames, which would hide its exception."""
    lines = [line for line in output.strip().splitlines() if not _STACK_FRAME.fullmatch(line)]
    return " | ".join(line if len(line) < 160 else f"{line[:157]}..." for line in lines[-5:])
