"""Obtains the runs of an experiment: reuses those that are stored, and hands out the rest."""

import contextlib
import itertools
import os
import queue
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace

import loky

from ttpkit.api.users_code import users_file
from ttpkit.errors import InputError, InputWarning, require_count
from ttpkit.experiments import workers
from ttpkit.experiments.design import Design
from ttpkit.runs.batch import Run, failed, reused, serves
from ttpkit.runs.line import Line
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import solver_hash, source_of
from ttpkit.runs.record import Record
from ttpkit.sources import digest

_LIVE_PAUSE, _LOG_PAUSE = 0.2, 10.0
_ENOUGH = 4
"""After so many runs, the time left is estimated."""


class Progress:
    """Counts runs on standard error: in one line on a terminal or in a notebook, and otherwise in a
    line now and then."""

    def __init__(self, total: int, kept: int, shown: bool) -> None:
        self._total, self._kept, self._shown = total, kept, shown
        self._made = self._failed = 0
        self._live = sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__
        self._began = self._said = time.perf_counter()
        self._say()

    def count(self, record: Record) -> None:
        """Note that a run has ended."""
        self._made, self._failed = self._made + 1, self._failed + bool(record.error)
        if self._made == 1:  # Starting processes and compiling say nothing of the time left.
            self._began = time.perf_counter()
        pause = _LIVE_PAUSE if self._live else _LOG_PAUSE
        if self._made + self._kept == self._total or time.perf_counter() > self._said + pause:
            self._say()

    def _say(self) -> None:
        self._said, left = time.perf_counter(), self._total - self._kept - self._made
        words = f"{self._total - left:,} of {self._total:,} runs"
        words += f": computed {self._made:,}, reused {self._kept:,}"
        words += f", {self._failed:,} failed" * bool(self._failed)
        if left and self._made > _ENOUGH:
            seconds = left * (self._said - self._began) / (self._made - 1)
            words += (
                f"; {seconds / 60:,.0f} min left" if seconds > 99 else f"; {seconds:.0f} s left"
            )
        end = "" if self._live and left else "\n"
        with contextlib.suppress(OSError):  # The terminal may be gone.
            if self._shown:
                print(
                    f"\r{words:<79}" if self._live else words, end=end, file=sys.stderr, flush=True
                )


def code_of(request: Request) -> str:
    """Return the hash of the code that makes a request's runs."""
    return request.code or solver_hash(request.command, request.algorithm, request.parameters, None)


def _in_turn(requests: Sequence[Request]) -> Iterator[tuple[int, int]]:
    """Yield the place of a request and the number of a run. On each instance the algorithms take
    turns, so that a busy spell of the machine falls on all alike."""
    for _, group in itertools.groupby(enumerate(requests), lambda pair: pair[1].instance):
        runs = sorted((number, k) for k, request in group for number in request.numbers)
        yield from ((k, number) for number, k in runs)


def obtain(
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
    codes = {name: code_of(request) for name, request in by_name.items()}
    hashed = [replace(one, code=codes[one.tags["algorithm"]]) for one in requests]
    records: dict[tuple[int, int], Record] = {}
    tally: Counter[str] = Counter()
    for k, number in (wanted := list(_in_turn(requests))):
        record = reused(Run.of(hashed[k], number, design.store))
        if record and serves(record, False, tally):
            records[k, number] = record
    for others, runs in tally.items():
        cause = f"{runs:,} stored runs were made with {others}; use a new folder to make them again"
        warnings.warn(cause, InputWarning, stacklevel=3)
    missing = [pair for pair in wanted if pair not in records]
    counter = Progress(len(wanted), len(records), progress)
    orders = _orders(design, [(requests[k], number) for k, number in missing])
    for place, made in _made(orders, executor, count):
        k, number = missing[place]
        if isinstance(made, str):
            made = failed(Run.of(hashed[k], number, design.store).identity, made)
        records[k, number] = made
        counter.count(made)
    return [Line(requests[k].tags, records[k, number]) for k, number in sorted(wanted)]


def _orders(design: Design, runs: list[tuple[Request, int]]) -> list[workers.Order]:
    functions = {one.name: one.shipped.pickled for one in design.contenders if one.shipped}
    files = {one.shipped.description for one in design.contenders if one.shipped}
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
