"""Has a checkout of ttpkit, such as an earlier release, make runs in a process of its own."""

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import ttpkit

HERE = str(Path(ttpkit.__file__).parents[1])
Ask = Callable[..., dict[str, Any]]

_SERVER = """
import json, sys, time, ttpkit
warm = set()
for line in sys.stdin:
    command, algorithm, name, options = json.loads(line)
    rule = options.pop("rule", None)
    for name, options in (("eil76_n75_uncorr_01", {"seconds": 0.5}), (name, options))[
        (command, algorithm, rule) in warm :
    ]:
        instance = ttpkit.load_instance(name)
        if rule == "tail bound":
            options["rule"] = ttpkit.TailBound(0.9, 20)
        elif rule:
            options["rule"] = ttpkit.load_scenarios(instance, rule, overflow="forbid")
        given = {"pack": (range(instance.n_cities), algorithm), "tour": ()}
        began = time.process_time()
        found = getattr(ttpkit, command)(instance, *given.get(command, [algorithm]), **options)
        answer = {"cpu": time.process_time() - began}
    warm.add((command, algorithm, rule))
    assert getattr(found, "status", "ok") == "ok"
    if command == "front":
        answer |= {"value": found.points.sum(), "points": found.points.tolist()}
    else:
        answer["value"] = instance.tour_length(found) if command == "tour" else found.objective
    print(json.dumps(answer), flush=True)
"""


@contextlib.contextmanager
def checkout(source: str) -> Iterator[Ask]:
    """Give a function that takes a command, an algorithm, an instance's name and options, and
    returns the run's `cpu` time and `value`, and a front's `points`. Kernels are loaded first.
    The option `rule` is "tail bound", or the name of a set of scenarios."""
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    environment = {**os.environ, "PYTHONPATH": source, "OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen([sys.executable, "-c", _SERVER], env=environment, **pipes) as process:

        def ask(*call: str, **options: Any) -> dict[str, Any]:
            assert process.stdin and process.stdout
            print(json.dumps([*call, options]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask
