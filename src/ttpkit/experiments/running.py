"""Obtains the runs of an experiment: reuses those that are stored, and hands out the rest."""

import contextlib
import itertools
import os
import queue
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import loky
from tqdm import tqdm

from ttpkit.errors import InputError, InputWarning, require_count
from ttpkit.experiments import workers
from ttpkit.experiments.design import Design
from ttpkit.runs.identity import Identity
from ttpkit.runs.line import Line
from ttpkit.runs.making import Run, failed, stored_record
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import other_libraries, request_hash, source_of
from ttpkit.runs.record import Record
from ttpkit.search.users_code import users_file
from ttpkit.sources import digest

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
    codes = {name: request_hash(request) for name, request in by_name.items()}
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
    for others, runs in Counter(other_libraries(one.versions) for one in records.values()).items():
        cause = f"{runs:,} stored runs were made with {others}; use a new folder to make them again"
        if others:
            warnings.warn(cause, InputWarning, stacklevel=3)
    places = list(missing.values())
    orders = _orders(design, [(requests[k], number) for k, number in places])
    with _progress_bar(len(identities), len(identities) - len(places), progress) as count_one:
        for place, made in _made(orders, executor, count):
            asked = identities[places[place]]
            records[asked.key] = failed(asked, made) if isinstance(made, str) else made
            count_one(records[asked.key])
    return [
        Line(requests[k].tags, replace(records[run.key], **run.places))
        for (k, _), run in sorted(identities.items())
    ]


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


def _orders(design: Design, runs: list[tuple[Request, int]]) -> list[workers.Order]:
    functions = {one.name: one.function.pickled for one in design.contenders if one.function}
    files = {one.function.description for one in design.contenders if one.function}
    files |= {source_of(users_file(c.algorithm)) for c in design.contenders if ":" in c.algorithm}
    shared = (os.getcwd(), tuple(sys.path)), digest(" ".join(sorted(files)))
    store = design.store.absolute()
    return [
        workers.Order(request, number, store, functions.get(request.tags["algorithm"]), *shared)
        for request, number in runs
    ]


def _made(
    orders: list[workers.Order], executor: Executor | None, cores: int
) -> Iterator[tuple[int, Record | str]]:
    """Yield each order's place and outcome as it ends."""
    pool = executor or ThreadPoolExecutor(cores, "ttpkit-run")
    ended: queue.SimpleQueue[Future] = queue.SimpleQueue()
    waiting: dict[Future, int] = {}
    try:
        for place, order in enumerate(orders):
            waiting[future := pool.submit(workers.make, order)] = place
            future.add_done_callback(ended.put)
        while waiting:
            with contextlib.suppress(queue.Empty):  # A wait without end would ignore Ctrl-C.
                future = ended.get(timeout=_LIVE_PAUSE)
                error = future.exception()
                lost = f"the executor lost it: {type(error).__name__}: {error}"
                yield waiting.pop(future), lost if error else future.result()
    finally:
        for future in waiting:
            future.cancel()
        if waiting:
            workers.stop(orders[0].store)
        if executor is None:
            pool.shutdown(wait=not waiting)
