"""Obtains the runs of an experiment: reuses those that are stored, and hands out the rest."""

import contextlib
import itertools
import queue
import sys
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import loky
from tqdm import tqdm

from ttpkit.errors import InputError, InputWarning, require_count
from ttpkit.experiments import workers
from ttpkit.experiments.design import Design
from ttpkit.runs.identity import Identity
from ttpkit.runs.line import Line
from ttpkit.runs.making import Run, stored_record
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import circumstances, request_hash
from ttpkit.runs.record import Record
from ttpkit.search.calls import LIBRARIES

_LIVE_PAUSE, _LOG_PAUSE = 0.2, 10.0
_BAR = "{n:,} of {total:,} runs: {desc} [{elapsed}<{remaining}]"


def _in_turn(requests: Sequence[Request]) -> Iterator[tuple[int, int]]:
    """Yield the place of a request and the number of a run. On each instance the algorithms take
    turns, so that a busy spell of the machine falls on all alike."""
    for _, group in itertools.groupby(enumerate(requests), lambda pair: pair[1].instance):
        runs = sorted((number, k) for k, request in group for number in request.numbers)
        yield from ((k, number) for number, k in runs)


def run_all(
    design: Design,
    requests: Sequence[Request],
    cores: int | None = 1,
    executor: Executor | None = None,
    progress: bool = True,
) -> list[Line]:
    """Return the line of every run of some of a design's requests, in their order."""
    if executor is not None and cores is not None:
        raise InputError("give cores or an executor, not both")
    count = loky.cpu_count(True) if cores is None else require_count("cores", cores)
    by_name = {request.tags["algorithm"]: request for request in requests}
    functions = {one.name: one.function for one in design.contenders if one.function}
    described = {name: function.description for name, function in functions.items()}
    codes = {name: request_hash(one, described.get(name, "")) for name, one in by_name.items()}
    hashed = [replace(one, code=codes[one.tags["algorithm"]]) for one in requests]
    identities: dict[tuple[int, int], Identity] = {}
    records: dict[str, Record] = {}
    missing: dict[str, tuple[int, int]] = {}  # Two algorithms may be one under two names.
    for k, number in _in_turn(requests):
        run = Run.of(hashed[k], number)
        identities[k, number] = run.identity
        if record := stored_record(run, design.store):
            records[run.identity.key] = record
        else:
            missing.setdefault(run.identity.key, (k, number))
    timed = bool(design.conditions.seconds)
    origins = {_origin(vars(record), timed) for record in records.values()}
    own = _origin(circumstances(True), timed)
    _require_one(origins | ({own} if missing and executor is None else set()), design)
    if not missing and own not in origins:
        warnings.warn(f"all these runs were made with {min(origins)}", InputWarning, stacklevel=3)
    keys = list(missing)
    pickled = {name: function.pickled for name, function in functions.items()}
    store, shared = design.store.absolute(), (workers.here(), uuid.uuid4().hex)
    orders = [
        workers.Order(hashed[k], number, store, pickled.get(hashed[k].tags["algorithm"]), *shared)
        for k, number in missing.values()
    ]
    with (
        _progress_bar(len(identities), len(identities) - len(orders), progress) as count_one,
        contextlib.closing(_made(orders, executor, count)) as made,
    ):
        for place, record in made:
            origins.add(_origin(vars(record), timed))
            _require_one(origins, design)
            records[keys[place]] = record
            count_one(record)
    return [
        Line(requests[k].tags, replace(records[run.key], **run.places))
        for (k, _), run in sorted(identities.items())
    ]


def _origin(details: dict[str, Any], timed: bool) -> str:
    """Name the libraries that made a run, and the processor if its result depends on the time."""
    libraries = ", ".join(f"{name} {details['versions'].get(name)}" for name in LIBRARIES)
    return libraries + f" on {details['cpu']}" * timed


def _require_one(origins: set[str], design: Design) -> None:
    if len(origins) > 1:
        raise InputError(
            f"{design.folder}: runs that are made with {' and with '.join(sorted(origins))} "
            "cannot be compared; make them all with one of those, in a new folder or with "
            "Snakemake's --forceall"
        )


def require_one_origin(records: Iterable[Record], design: Design) -> None:
    """Refuse to compare the runs of different libraries, or timed runs of different processors."""
    _require_one({_origin(vars(one), bool(one.seconds)) for one in records}, design)


@contextlib.contextmanager
def _progress_bar(total: int, reused: int, shown: bool) -> Iterator[Callable[[Record], None]]:
    """Count runs on standard error: often on a terminal or in a notebook, and otherwise seldom."""
    live = sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__
    pause, failures = _LIVE_PAUSE if live else _LOG_PAUSE, 0
    options = {"bar_format": _BAR, "mininterval": pause, "initial": reused, "disable": not shown}

    def count_one(record: Record) -> None:
        nonlocal failures
        failures += bool(record.error)
        words = f"computed {bar.n + 1 - reused:,}, reused {reused:,}"
        bar.set_description_str(words + f", {failures:,} failed" * bool(failures), refresh=False)
        bar.update()

    with tqdm(desc=f"computed 0, reused {reused:,}", total=total, **options) as bar:
        yield count_one


def _made(
    orders: list[workers.Order], executor: Executor | None, cores: int
) -> Generator[tuple[int, Record], None, None]:
    """Yield each order's place and record as it ends. A run that gives none is our failure."""
    pool = executor or ThreadPoolExecutor(cores, "ttpkit-run")
    ended: queue.SimpleQueue[Future] = queue.SimpleQueue()
    waiting: dict[Future, int] = {}
    try:
        for place, order in enumerate(orders):
            waiting[future := pool.submit(workers.make, order)] = place
            future.add_done_callback(ended.put)
        while waiting:
            try:  # A wait without end would ignore Ctrl-C.
                future = ended.get(timeout=_LIVE_PAUSE)
            except queue.Empty:
                continue
            error = "it was cancelled" if future.cancelled() else future.exception()
            if isinstance(error, InputError | OSError):
                raise error
            if error:
                raise ChildProcessError(
                    f"the executor or its worker lost a run: {error!r}. The finished runs are "
                    "stored, and the same call goes on from there"
                ) from (None if isinstance(error, str) else error)
            yield waiting.pop(future), future.result()
    finally:
        for future in waiting:
            future.cancel()
        if waiting:
            workers.stop(orders[0].store)
        if executor is None:
            pool.shutdown(wait=not waiting)
