"""Replays, and the two clocks. Nothing else should run meanwhile.

control.py replays          timed runs beside a busy process, and whether their steps replay them
control.py clocks           work done beside a busy process on the same core, by either clock
"""

import contextlib
import hashlib
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from ledger import Ledger, Row

import ttpkit
from ttpkit.control.budget import Deadline

SMALL = "eil76_n75_bounded-strongly-corr_01"
MEDIUM = "rat783_n2346_uncorr-similar-weights_04"
LARGE = "rl5915_n17742_uncorr_06"


@contextlib.contextmanager
def _busy_process() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        try:
            yield
        finally:
            process.kill()


def _on_one_core() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def _run(command: str, algorithm: str, name: str, variant: str, **options: Any) -> tuple[str, int]:
    """Return the hash of what a search found, and its steps."""
    instance, seen = ttpkit.load_instance(name), list[Any]()
    if variant == "tail bound":
        options["rule"] = ttpkit.TailBound(0.9)
    elif variant == "two threads":
        options["threads"] = 2
    elif variant != "plain":
        options["rule"] = ttpkit.load_scenarios(instance, "B", overflow=variant)
    given = {"pack": (range(instance.n_cities), algorithm), "tour": ()}.get(command, (algorithm,))
    warnings.simplefilter("ignore")  # A run that finds nothing must replay too.
    found = getattr(ttpkit, command)(instance, *given, progress=seen.append, **options)
    if command == "tour":
        arrays = [found]
    else:
        solutions = found if command == "front" else [found.solution]
        arrays = [array for one in solutions for array in (one.tour, one.picked)]
    return hashlib.sha256(b"".join(a.tobytes() for a in arrays)).hexdigest(), seen[-1].steps


def replays() -> None:
    """Run everything beside a busy process on the same core, and replay it without."""
    from ttpkit.api.registry import ALGORITHMS

    def measure(command: str, algorithm: str, instance: str, variant: str, seconds: float) -> Row:
        with _busy_process():
            first, steps = _run(command, algorithm, instance, variant, seconds=seconds)
        again = _run(command, algorithm, instance, variant, seconds=seconds, steps=steps)
        return {"steps": steps, "replayed": again == (first, steps)}

    kinds = {"TailBound": ["tail bound"], "Scenarios": ["conditional", "forbid", "literal"]}
    cases = [("tour", "tour", "plain")]
    for entry in ALGORITHMS:
        variants = ["plain", *(variant for rule in entry.rules for variant in kinds[rule])]
        variants += ["two threads"] * ("threads" in entry.options)
        cases += [(entry.command, entry.name, variant) for variant in variants]
    ledger = Ledger("control_replays")
    _on_one_core()
    for name, seconds in ((SMALL, 0.2), (MEDIUM, 0.5), (LARGE, 1.0)):
        for verb, method, how in cases:
            if (verb, method) == ("solve", "exact"):  # It takes no instance as large as these.
                continue
            key = {"command": verb, "algorithm": method, "instance": name, "variant": how}
            ledger.row(measure, **key, seconds=seconds)
    print(f"{ledger.table().replayed.sum()} of {len(ledger.table())} runs replayed")


def clocks() -> None:
    """Print the steps and objective of runs that share their core, against runs that do not."""

    def measure(algorithm: str, seed: int) -> Row:
        row: Row = {}
        instance = ttpkit.load_instance("u2319_n6954_uncorr_04")
        for case in ("alone", "wall", "cpu"):
            with contextlib.nullcontext() if case == "alone" else _busy_process():
                time.sleep(0.1)
                seconds = Deadline(1.5, cpu=case == "cpu")
                found = ttpkit.solve(instance, algorithm, seconds=seconds, seed=seed)
            steps = (found.steps or 0) % 10**12  # Without tandem's readings of the speed.
            row |= {f"steps_{case}": steps, f"value_{case}": found.objective}
        return row

    ledger = Ledger("control_clocks")
    _on_one_core()
    for k in range(5):
        for name in ("tandem", "s5", "rws", "ea"):
            ledger.row(measure, algorithm=name, seed=k)
    table = ledger.table()
    for what in ("steps", "value"):
        change = table[[f"{what}_wall", f"{what}_cpu"]].div(table[f"{what}_alone"], axis=0) - 1
        print((100 * change).groupby(table.algorithm).agg(["mean", "sem"]).round(2))
        print((100 * change).agg(["mean", "sem"]).round(2))


if __name__ == "__main__":
    parts: tuple[Callable[..., None], ...] = (replays, clocks)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
