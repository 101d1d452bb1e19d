"""The public function that runs an experiment."""

import shutil
import tempfile
import weakref
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from ttpkit.errors import InputError
from ttpkit.experiments.design import Conditions, Design
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.running import run_all
from ttpkit.files import PathLike


def compare(
    algorithms: Any,
    instances: Any,
    *,
    runs: int = 10,
    seconds: float | None = None,
    seconds_per_1000_cities: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    command: str = "solve",
    rules: Any = None,
    seed: int | str = 0,
    clock: str = "cpu",
    folder: PathLike | None = None,
    cores: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Experiment:
    """Run some algorithms on some instances, several times each and on equal terms.

    Args:
        algorithms: maps a name to one of ttpkit's algorithms, to a function, or to a command with
            "{instance}" in it. A pair such as ("rws", {"exponent": 1}) has parameters too.
        instances: a benchmark name, a pattern with *, a file or an `Instance`; or a list of those.
        runs: of each algorithm on each instance.
        seconds: the limit of a run. Give this, `iterations` or `evaluations`.
        seconds_per_1000_cities: adds to `seconds`. The sum is rounded to a tenth of a second.
        iterations: a limit on the work, which means something else for each algorithm.
        evaluations: a limit on a function's offers. Other algorithms refuse it.
        command: "solve", or "front" to compare bi-objective algorithms by hypervolume.
        rules: a `TailBound`, `Scenarios`, or a scenario set such as "A"; or a list of those, or a
            mapping from names to them. Each instance is solved under each.
        seed: run k of every algorithm has the same seed, which follows from this one. With
            "per-algorithm", each algorithm has seeds of its own on each instance.
        clock: "cpu" charges a run the CPU time of its threads and child processes, and "wall" the
            time that passes.
        folder: keeps the runs, so that a later call computes only what is new. Without one, they
            last as long as the result.
        cores: how many runs go on at once; by default, one for each physical core.
        executor: a `concurrent.futures` executor to use instead. Its workers must see `folder`.
        progress: whether to count the runs on standard error.

    Returns:
        An `Experiment`. A run that fails has its cause there, and comes with a warning.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> experiment = ttpkit.compare(["s5", "ea"], instance, runs=2, iterations=1, cores=1)
    >>> experiment.runs.algorithm.tolist()
    ['s5', 's5', 'ea', 'ea']
    """
    executor = getattr(executor, "get_executor", lambda: executor)()  # As Dask's client has.
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be one of concurrent.futures, not {executor!r}")
    limits = (seconds, iterations, evaluations)
    given = Conditions(runs, *limits, command, seed, clock, seconds_per_1000_cities)._asdict()
    given |= {"algorithms": algorithms, "instances": instances, "rules": rules}
    place = Path(tempfile.mkdtemp(prefix="ttpkit-") if folder is None else folder).absolute()
    try:
        design = Design.of(given, place)
    except BaseException:
        if folder is None:
            shutil.rmtree(place, ignore_errors=True)
        raise
    if folder is None:
        weakref.finalize(design, shutil.rmtree, place, ignore_errors=True)
    design.check()
    return Experiment(design, run_all(design, list(design.requests()), cores, executor, progress))
