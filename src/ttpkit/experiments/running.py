"""Runs an experiment: reuses the runs that are stored, and hands out the rest."""

import contextlib
import itertools
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

import loky
from tqdm import tqdm

from ttpkit.errors import InputError, InputWarning, require_count
from ttpkit.experiments.design import KEYS, Design
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.workers import Order, here, make_all
from ttpkit.files import PathLike, write_file
from ttpkit.runs.making import Run, stored_record
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import circumstances, request_hash
from ttpkit.runs.reads import read_token
from ttpkit.runs.record import Line, Record
from ttpkit.search.calls import LIBRARIES
from ttpkit.sources import digest

_LIVE_PAUSE, _LOG_PAUSE = 0.2, 10.0
_BAR = "{n:,} of {total:,} runs: {desc} [{elapsed}<{remaining}]"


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
    tours: Any = None,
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
        seconds: the limit of a run. Give this, `iterations` or `evaluations`. Packers need none.
        seconds_per_1000_cities: adds to `seconds`. The sum is rounded to a tenth of a second.
        iterations: a limit on the work, which means something else for each algorithm.
        evaluations: a limit on a function's offers. Other algorithms refuse it.
        command: "solve", "pack" for packers, or "front" to compare fronts by hypervolume.
        rules: a `TailBound`, `Scenarios`, a set such as "A", or your own as a function of the
            instance or as "sets/{instance}.csv"; or a list of those, or a mapping from names to
            them. Each instance is solved under each.
        tours: run k of every packer packs tour k. Give a list of tours or files, a folder or a
            pattern; or map each instance's name to that. By default, short ones follow from `seed`.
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
    given = {key: value for key, value in locals().items() if key in KEYS}
    executor = getattr(executor, "get_executor", lambda: executor)()  # As Dask's client has.
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be one of concurrent.futures, not {executor!r}")
    design = Design(given, None if folder is None else Path(folder).absolute())
    design.check()
    return Experiment(design, run_all(design, list(design.requests()), cores, executor, progress))


def _in_turn(requests: Sequence[Request]) -> Iterator[tuple[int, int]]:
    """Yield the number of a run and the place of its request. On each instance the algorithms take
    turns, so that a busy spell of the machine falls on all alike."""
    for _, group in itertools.groupby(enumerate(requests), lambda pair: pair[1].instance):
        yield from sorted((number, k) for k, request in group for number in request.numbers)


def run_all(
    design: Design,
    requests: Sequence[Request],
    cores: int | None = 1,
    executor: Executor | None = None,
    progress: bool = True,
) -> list[Line]:
    """Return the line of every run of some of a design's requests, in their order. Until the last
    one is made, the store holds a token that is theirs alone."""
    if executor is not None and cores is not None:
        raise InputError("give cores or an executor, not both")
    count = loky.cpu_count(True) if cores is None else require_count("cores", cores)
    by_name = {one.tags["algorithm"]: one for one in requests}
    codes = {name: request_hash(one) for name, one in by_name.items()}
    requests = [replace(one, code=codes[one.tags["algorithm"]]) for one in requests]
    asked = digest(repr([(one.setting, one.code, one.runs) for one in requests]))
    token_file = (store := design.store.absolute()) / f"unfinished-{asked}"
    token, place = read_token(token_file), here()
    keys, records, missing = {}, {}, dict[str, Order]()
    for number, k in _in_turn(requests):
        run = Run.of(requests[k], number)
        keys[k, number] = key = run.identity.key
        if record := stored_record(run, store, token):
            records[key] = record
        else:  # Two algorithms may be one under two names.
            missing.setdefault(key, Order(run.request, number, store, place, token))
    own = _origin(circumstances(True) | {"seconds": design.conditions.seconds})
    to_come = [own] if missing and executor is None else []
    origins = require_one_origin(records.values(), design, to_come)
    if missing:
        write_file(token_file, token)
    elif own not in origins:
        warnings.warn(f"all these runs were made with {min(origins)}", InputWarning, stacklevel=3)
    reused, failures = len(keys) - len(missing), 0
    with (
        _progress_bar(len(keys), reused, progress) as bar,
        contextlib.closing(make_all(list(missing.values()), executor, count)) as made,
    ):
        for computed, record in enumerate(made, 1):
            origins = require_one_origin([record], design, origins)
            records[record.key] = record
            failures += bool(record.error)
            words = f"computed {computed:,}, reused {reused:,}"
            bar.set_description_str(words + f", {failures:,} failed" * bool(failures), False)
            bar.update()
    if token_file.exists():  # A finished experiment may be read from a folder that is read-only.
        token_file.unlink(missing_ok=True)
    # A copy of a file gives the same key, so a stored run may name other files than its request.
    return [
        Line(one.tags, replace(records[key], instance=one.instance, rule=one.rule, start=one.start))
        for one, key in ((requests[k], key) for (k, _), key in sorted(keys.items()))
    ]


def _origin(details: dict[str, Any]) -> str:
    """Name the libraries that made a run, and the processor if its result depends on the time."""
    libraries = ", ".join(f"{name} {details['versions'].get(name)}" for name in LIBRARIES)
    return libraries + f" on {details['cpu']}" * bool(details["seconds"])


def require_one_origin(
    records: Iterable[Record], design: Design, others: Iterable[str] = ()
) -> set[str]:
    """Refuse to compare the runs of different libraries, or timed runs of different processors.
    Return their origin, which the `others` must share."""
    if len(origins := {*others, *(_origin(vars(one)) for one in records)}) > 1:
        raise InputError(
            f"{design.folder}: runs that are made with {' and with '.join(sorted(origins))} "
            "cannot be compared; make them all with one of those, in a new folder or with "
            "Snakemake's --forceall"
        )
    return origins


def _progress_bar(total: int, reused: int, shown: bool) -> tqdm:
    """Count runs on standard error: often on a terminal or in a notebook, and otherwise seldom."""
    live = sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__
    options = {"bar_format": _BAR, "mininterval": _LIVE_PAUSE if live else _LOG_PAUSE}
    words = f"computed 0, reused {reused:,}"
    return tqdm(desc=words, total=total, initial=reused, disable=not shown, **options)
