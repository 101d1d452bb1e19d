"""Makes a run in a process that does nothing else meanwhile.

Whatever executor calls `make`, the run has that process to itself. So its CPU time is its own, and
a crash takes nothing else with it. The processes are loky's, and serve one run after another.
"""

import contextlib
import faulthandler
import multiprocessing
import multiprocessing.util
import os
import pickle
import re
import signal
import sys
import threading
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import loky
import psutil

from ttpkit.control.supervision import longest_wait, wait_for_overruns
from ttpkit.errors import SearchWarning
from ttpkit.runs.making import Run, cause_of, failed, make_run
from ttpkit.runs.plan import Request
from ttpkit.runs.record import Record

_IDLE, _COMPILING = 60, 900
"""Seconds: after which an idle process ends, and that are allowed for compiling before a run."""
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class Order(NamedTuple):
    """One run, with all that another process needs for it. `place` is the caller's folder and its
    path for imports. A process that has imported or compiled other versions of the user's `code`
    will not do."""

    request: Request
    number: int
    store: Path
    function: bytes | None
    place: tuple[str, tuple[str, ...]]
    code: str


class _Worker(NamedTuple):
    pool: loky.ProcessPoolExecutor
    state: tuple[object, ...]


_idle: list[_Worker] = []
_busy: dict[_Worker, Path] = {}
_lock = threading.Lock()
_owner = [0]
"""The process that the workers belong to. A fork must not take them for its own."""


def _set_up(parent: int) -> None:
    """Ctrl-C is for the parent to handle, and if that is killed, its runs end too."""
    signal.signal(signal.SIGINT, lambda *_: None)
    faulthandler.enable()
    warnings.simplefilter("ignore", SearchWarning)  # The run's status says the same.

    def watch() -> None:
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        for child in psutil.Process().children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _in_worker(order: Order) -> tuple[Record, bool]:
    """Return the run's record, and whether this process is fit for another."""
    folder, path = order.place
    os.chdir(folder)
    sys.path += [entry for entry in path if entry not in sys.path]
    run = Run.of(order.request, order.number)
    try:
        if order.function:  # Each run gets a fresh copy of the function and its data.
            run = run._replace(inputs=run.inputs._replace(function=pickle.loads(order.function)))
        record = make_run(run, order.store)
    except Exception as error:
        record = failed(run.identity, cause_of(error, run.identity))
    return record, wait_for_overruns(0)


def _take(order: Order) -> _Worker:
    state = (order.place, order.code, tuple(sorted(os.environ.items())))
    with _lock:
        if _owner[0] != os.getpid():
            _owner[0], _idle[:] = os.getpid(), []
            _busy.clear()
            multiprocessing.current_process().daemon = False  # Dask's may otherwise start none.
            multiprocessing.util.Finalize(None, stop, exitpriority=100)
        for stale in [one for one in _idle if one.state != state]:
            _idle.remove(stale)
            stale.pool.shutdown(kill_workers=True)
        if _idle:
            worker = _idle.pop()
        else:
            threads = {name: "1" for name in _ONE_THREAD if name not in os.environ}
            options = {"initializer": _set_up, "initargs": (os.getpid(),), "env": threads}
            worker = _Worker(loky.ProcessPoolExecutor(1, timeout=_IDLE, **options), state)
        _busy[worker] = order.store
    return worker


def make(order: Order) -> Record | str:
    """Make and store a run, and return its record; or else why its process gave none."""
    worker, fit, seconds = _take(order), False, order.request.seconds
    try:
        future = worker.pool.submit(_in_worker, order)
        record, fit = future.result(seconds and longest_wait(seconds) + _COMPILING)
        return record
    except TimeoutError:
        return "it never returned, and was stopped far beyond its time limit"
    except loky.BrokenProcessPool as error:
        codes = re.search(r"exit codes of the workers are \{(.*?)\}", str(error))
        return f"Python crashed or was killed{f': {codes[1]}' if codes else ''}"
    finally:
        with _lock:
            if _busy.pop(worker, None) and fit:
                _idle.append(worker)
        if not fit:
            worker.pool.shutdown(kill_workers=True)


def make_apart(request: Request, number: int, store: Path) -> Record:
    """Make one run of an algorithm that is not a function in memory, and return its record."""
    made = make(Order(request, number, store.absolute(), None, (os.getcwd(), tuple(sys.path)), ""))
    return failed(Run.of(request, number).identity, made) if isinstance(made, str) else made


def stop(store: Path | None = None) -> None:
    """End the processes that are at work for a store; by default, all there are."""
    with _lock:
        ending = [worker for worker, own in _busy.items() if store in (None, own)]
        for worker in ending:
            del _busy[worker]
        while store is None and _idle:
            ending.append(_idle.pop())
    for worker in ending:
        worker.pool.shutdown(kill_workers=True)
