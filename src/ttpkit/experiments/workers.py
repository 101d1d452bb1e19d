"""Makes a run in a process that does nothing else meanwhile.

Whatever executor calls `make`, the run's CPU time is therefore its own. The processes are loky's.
They make the runs of ttpkit's algorithms themselves, and give any other a process of its own.
"""

import contextlib
import faulthandler
import multiprocessing
import multiprocessing.util
import os
import signal
import sys
import threading
import time
import warnings
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import loky
import psutil

from ttpkit.errors import SearchWarning, TooLargeError
from ttpkit.runs import referee
from ttpkit.runs.making import Run, failed, make_run
from ttpkit.runs.plan import Request
from ttpkit.runs.provenance import request_hash
from ttpkit.runs.record import Record

_IDLE = 60
"""The seconds after which an idle process ends."""
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_DEFAULTS = dict.fromkeys(_ONE_THREAD, "1") | {"PYTHONHASHSEED": "0"}
Place = tuple[str, tuple[str, ...], dict[str, str]]


def here() -> Place:
    """Return this process's folder, its path for imports and its environment."""
    return os.getcwd(), tuple(sys.path), dict(os.environ)


class Order(NamedTuple):
    """One run, with all that another process needs for it. `place` is the caller's. The runs of one
    `experiment` share the kernels that they compile."""

    request: Request
    number: int
    store: Path
    function: bytes | None
    place: Place
    experiment: str


_idle: list[tuple[loky.ProcessPoolExecutor, Place]] = []
_busy: dict[loky.ProcessPoolExecutor, Path] = {}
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


def _in_worker(order: Order) -> Record:
    folder, path, _ = order.place
    os.chdir(folder)
    sys.path[:] = dict.fromkeys((*path, *sys.path))
    if order.experiment not in referee.compiled:
        referee.compiled = {order.experiment: b""}
    run = Run.of(order.request, order.number)
    run = run._replace(inputs=run.inputs._replace(function=order.function))
    try:
        return make_run(run, order.store)
    except TooLargeError as error:  # The algorithm has refused the instance.
        return failed(run.identity, str(error))


def _take(order: Order) -> loky.ProcessPoolExecutor:
    with _lock:
        if _owner[0] != os.getpid():
            _owner[0], _idle[:] = os.getpid(), []
            _busy.clear()
            multiprocessing.current_process().daemon = False  # Dask's may otherwise start none.
            multiprocessing.util.Finalize(None, stop, exitpriority=100)
        for stale in [one for one in _idle if one[1] != order.place]:
            _idle.remove(stale)
            stale[0].shutdown(kill_workers=True)
        if _idle:
            worker = _idle.pop()[0]
        else:
            options = {"initializer": _set_up, "initargs": (os.getpid(),), "timeout": _IDLE}
            worker = loky.ProcessPoolExecutor(1, env=_DEFAULTS | order.place[2], **options)
        _busy[worker] = order.store
    return worker


def make(order: Order) -> Record:
    """Make and store a run, and return its record."""
    worker, record = _take(order), None
    try:
        return (record := worker.submit(_in_worker, order).result())
    finally:
        with _lock:
            if _busy.pop(worker, None) and record:
                _idle.append((worker, order.place))
        if not record:
            worker.shutdown(kill_workers=True)


def make_apart(request: Request, number: int, store: Path) -> Record:
    """Make one run of an algorithm that is not a function in memory, and return its record."""
    hashed = replace(request, code=request_hash(request))
    return make(Order(hashed, number, store.absolute(), None, here(), str(hashed.code)))


def stop(store: Path | None = None) -> None:
    """End the processes that are at work for a store; by default, all there are."""
    with _lock:
        ending = [worker for worker, own in _busy.items() if store in (None, own)]
        for worker in ending:
            del _busy[worker]
        while store is None and _idle:
            ending.append(_idle.pop()[0])
    for worker in ending:
        worker.shutdown(kill_workers=True)
