"""Replays, and what search control costs. Nothing else should run meanwhile.

control.py replays          timed runs beside a busy process, and whether their steps replay them
control.py speed SRC        the same iterations here and in another checkout's src folder, in turn
control.py quality SRC      the same seconds likewise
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

from checkout import HERE, checkout
from ledger import Ledger, Row

import ttpkit
from ttpkit.control.budget import Deadline

SMALL = "eil76_n75_bounded-strongly-corr_01"
MEDIUM = "rat783_n2346_uncorr-similar-weights_04"
LARGE = "rl5915_n17742_uncorr_06"
ITERATIONS = {
    ("solve", "tandem", MEDIUM): 6,
    ("solve", "tandem", SMALL): 6,
    ("solve", "ea", MEDIUM): 6_000_000,
    ("solve", "s5", MEDIUM): 10,
    ("solve", "c5", MEDIUM): 8,
    ("solve", "rws", LARGE): 1,
    ("solve", "cs2sa", MEDIUM): 1,
    ("solve", "matls", MEDIUM): 300,
    ("solve", "ma2b", SMALL): 100,
    ("front", "tandem", MEDIUM): 6,
    ("front", "wsm", MEDIUM): 3,
    ("front", "ndsbrkga", MEDIUM): 20,
    ("front", "ibea", SMALL): 200,
    ("pack", "hh4", MEDIUM): 300,
    ("tour", "tour", MEDIUM): 10_000,
}
"""Each takes about a second."""
SECONDS = {SMALL: 1, "d657_n1968_uncorr_04": 2, "u2319_n6954_uncorr_04": 3, LARGE: 4}
"""Long enough for tandem's whole plan."""


def _in_turn(
    source: str, ledger: Ledger, cases: list[tuple[tuple[str, ...], Row]], seeds: int
) -> None:
    with checkout(HERE) as here, checkout(source) as there:

        def measure(command: str, algorithm: str, instance: str, seed: int, **limit: Any) -> Row:
            sides = [("here", here), ("there", there)][:: 1 if seed % 2 else -1]
            row: Row = {}
            for name, ask in sides:
                found = ask(command, algorithm, instance, seed=seed, **limit)
                row |= {f"cpu_{name}": found["cpu"], f"value_{name}": found["value"]}
            return dict(sorted(row.items()))

        for seed in range(seeds):
            for (command, algorithm, instance), limit in cases:
                key = {"command": command, "algorithm": algorithm, "instance": instance}
                ledger.row(measure, **key, seed=seed, **limit)


def _sum_up(ledger: Ledger, what: str) -> None:
    table = ledger.table()
    table["percent"] = (
        100 * (table[f"{what}_here"] - table[f"{what}_there"]) / table[f"{what}_there"].abs()
    )
    print(table.groupby(["command", "algorithm"], sort=False).percent.agg(["mean", "sem"]).round(2))
    print(f"All: {table.percent.mean():+.2f}% ± {table.percent.sem():.2f}")


def speed(source: str) -> None:
    """Print how much more CPU time the same work takes here."""
    ledger = Ledger("control_speed", source)
    _in_turn(source, ledger, [(case, {"iterations": k}) for case, k in ITERATIONS.items()], 8)
    _sum_up(ledger, "cpu")
    table = ledger.table()
    print(f"{(table.value_here == table.value_there).sum()} of {len(table)} found the same value")


def quality(source: str) -> None:
    """Print how much higher the objective is here after the same time."""
    ledger = Ledger("control_quality", source)
    cases: list[tuple[tuple[str, ...], Row]] = [
        (("solve", algorithm, instance), {"seconds": seconds})
        for instance, seconds in SECONDS.items()
        for algorithm in ("tandem", "s5", "rws", "matls")
    ]
    _in_turn(source, ledger, cases, 6)
    _sum_up(ledger, "value")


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
            row |= {f"steps_{case}": found.steps, f"value_{case}": found.objective}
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
    parts: tuple[Callable[..., None], ...] = (replays, speed, quality, clocks)
    next(part for part in parts if part.__name__ == sys.argv[1])(*sys.argv[2:])
