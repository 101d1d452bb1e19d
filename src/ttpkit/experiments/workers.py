"""Makes a run in a process that does nothing else meanwhile.

Whatever executor calls `make`, the run's CPU time is therefore its own. The processes are loky's.
They make the runs of ttpkit's algorithms themselves, and give any other a process of its own.
"""

import contextlib
import faulthandler
import functools
import multiprocessing
import multiprocessing.util
import os
import queue
import signal
import sys
import threading
import time
import warnings
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import loky
import psutil

from ttpkit.control.processes import kill
from ttpkit.errors import InputError, SearchWarning, TooLargeError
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
    """One run, with all that another process needs for it. `place` is the caller's. The runs with
    one `token` are of one experiment, and share the kernels that they compile."""

    request: Request
    number: int
    store: Path
    place: Place
    token: str


_workers: dict[loky.ProcessPoolExecutor, Order] = {}
"""Each with its latest order."""
_idle: set[loky.ProcessPoolExecutor] = set()
_lock = threading.RLock()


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
        kill(os.getpid())

    threading.Thread(target=watch, daemon=True).start()


def _in_worker(order: Order) -> Record:
    folder, path, _ = order.place
    os.chdir(folder)
    sys.path[:] = dict.fromkeys((*path, *sys.path))
    if order.token not in referee.compiled:
        referee.compiled = {order.token: b""}
    run = Run.of(order.request, order.number)
    try:
        return make_run(run, order.store, order.token)
    except TooLargeError as error:  # The algorithm has refused the instance.
        return failed(run.identity, str(error))


def stop(workers: Iterable[loky.ProcessPoolExecutor] = _workers) -> None:
    """End some workers, or all of them."""
    with _lock:
        for worker in _workers.keys() & workers:
            del _workers[worker]
            _idle.discard(worker)
            worker.shutdown(kill_workers=True)


@functools.cache
def _prepare(pid: int) -> None:
    """Do this once in each process. A fork must not take its parent's workers for its own."""
    _workers.clear()
    _idle.clear()
    multiprocessing.current_process().daemon = False  # Dask's may otherwise start none.
    multiprocessing.util.Finalize(None, stop, exitpriority=100)


def make(order: Order) -> Record:
    """Make and store a run, and return its record."""
    options = {"initializer": _set_up, "initargs": (os.getpid(),), "timeout": _IDLE}
    options["env"] = _DEFAULTS | order.place[2]
    with _lock:
        _prepare(os.getpid())
        stop([worker for worker in _idle if _workers[worker].place != order.place])
        worker = _idle.pop() if _idle else loky.ProcessPoolExecutor(1, **options)
        _workers[worker] = order
    try:
        record = worker.submit(_in_worker, order).result()
    except BaseException:
        stop([worker])
        raise
    with _lock:
        _idle.update(_workers.keys() & [worker])  # Unless it has just been ended.
    return record


def make_apart(request: Request, number: int, store: Path, token: str = "") -> Record:
    """Make one run of a request, and return its record."""
    hashed = replace(request, code=request_hash(request))
    return make(Order(hashed, number, store.absolute(), here(), token))


def make_all(
    orders: list[Order], executor: Executor | None, cores: int
) -> Generator[Record, None, None]:
    """Yield each order's record as it ends. A run that gives none is our failure."""
    pool = executor or ThreadPoolExecutor(cores, "ttpkit-run")
    ended: queue.SimpleQueue[Future] = queue.SimpleQueue()
    waiting: set[Future] = set()
    try:
        for order in orders:
            waiting.add(future := pool.submit(make, order))
            future.add_done_callback(ended.put)
        while waiting:
            try:  # A wait without end would ignore Ctrl-C.
                future = ended.get(timeout=0.2)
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
            waiting.remove(future)
            yield future.result()
    finally:
        for future in waiting:
            future.cancel()
        if waiting:
            stop([one for one, its in _workers.copy().items() if its.token == orders[0].token])
        if executor is None:
            pool.shutdown(wait=not waiting)
