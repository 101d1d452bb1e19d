"""Runs someone else's program as an algorithm, from a command template."""

import os
import re
import signal
import subprocess
import tempfile
from pathlib import Path

from ttpkit.errors import InputError, require_choice
from ttpkit.formats.solution import parse_solution, read_solution
from ttpkit.formats.text import Lines, decode, plain
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution

PLACEHOLDERS = ("instance", "output", "seconds", "milliseconds", "iterations", "seed")
_PATIENCE = 60
"""A program is stopped after three times its limit plus this many seconds."""


def run_program(
    words: list[str],
    path: str,
    instance: Instance,
    seconds: float | None,
    iterations: int | None,
    seed: int,
) -> Solution:
    """Fill in each word, run them without a shell, and read the solution from {output} or else
    from the last two lists that the program prints."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "solution")
        limit = (
            {"seconds": plain(seconds), "milliseconds": round(1000 * seconds)}
            if seconds
            else {"iterations": iterations}
        )
        values = {"instance": os.path.abspath(path), "output": output, "seed": seed, **limit}

        def fill(match: re.Match[str]) -> str:
            require_choice("placeholder", match[1], PLACEHOLDERS)
            if match[1] not in values:
                raise InputError(f"{words[0]}: the budget gives no {match[0]}")
            return str(values[match[1]])

        printed = _run([re.sub(r"\{(\w+)\}", fill, word) for word in words], seconds)
        if output.exists():
            return read_solution(output, instance)
    lists = [line for line in printed.splitlines() if line.lstrip().startswith("[")]
    if len(lists) < 2:
        raise InputError(f"{words[0]} wrote no solution, to {{output}} or to standard output")
    return parse_solution(Lines(f"the output of {words[0]}", "\n".join(lists[-2:])), instance)


def _run(command: list[str], seconds: float | None) -> str:
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, process_group=0, **pipes) as process:  # type: ignore[call-overload]
        try:
            printed, complaints = process.communicate(timeout=seconds and 3 * seconds + _PATIENCE)
        except BaseException as error:
            os.killpg(process.pid, signal.SIGKILL)  # A wrapper's children must go too.
            if isinstance(error, subprocess.TimeoutExpired):
                raise InputError(f"{command[0]} was stopped, far beyond its time limit") from None
            raise
    if process.returncode:
        last_words = " ".join(decode(complaints).split())[-300:]
        raise InputError(f"{command[0]} failed with status {process.returncode}: {last_words}")
    return decode(printed)
