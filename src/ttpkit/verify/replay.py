"""Makes kept runs again from their steps, and says how each differs from its record."""

import itertools
import multiprocessing
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from typing import Any, NamedTuple

import numpy as np

from ttpkit.control.status import NOTHING_FOUND
from ttpkit.errors import InputError, SearchWarning
from ttpkit.runs.execute import execute
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.measure import measure
from ttpkit.runs.provenance import other_libraries
from ttpkit.runs.record import Record
from ttpkit.runs.store import STORE, read_run
from ttpkit.studies.base import Settings
from ttpkit.verify.inputs import inputs_of
from ttpkit.verify.kept import Kept

_ROUNDING = 1e-10
"""Tours and packings must be the same to the bit. Figures have twelve digits in the CSV files."""


class Replay(NamedTuple):
    """How a replay differed from its record, if at all, and the seconds that it took. A stored run
    is `unusable` if its file is corrupt or its inputs are gone, which says nothing of the code."""

    faults: list[str]
    took: float = 0.0
    unusable: bool = False


def same(one: Any, other: Any) -> bool:
    """Compare two values, or arrays, allowing numbers their rounding."""
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    try:
        a, b = np.array(one, float), np.array(other, float)
    except (TypeError, ValueError):
        return False
    return a.shape == b.shape and np.allclose(a, b, _ROUNDING, 1e-12, equal_nan=True)


def _outcome(record: Record) -> dict[str, Any]:
    """All of a record that does not depend on the clock."""
    names = ("checksum", "steps", "status", "optimal", "upper_bound", "hypervolume")
    front = {name: getattr(record.front, name, None) for name in ("points", "alphas")}
    return {name: getattr(record, name) for name in names} | record.measures | front


def replay(record: Record, inputs: Inputs) -> Replay:
    """Replay a run. When each solution came depends on the clock, but not which ones came, so
    every value of its `progress` must recur."""
    with warnings.catch_warnings():  # The record has the status that these would be about.
        warnings.simplefilter("ignore", SearchWarning)
        run = execute(record, inputs, record.steps)
    again = measure(run, inputs, record.box, record.history)
    recorded = _outcome(record)
    faults = [
        f"its {name} are not as recorded"
        if name in ("points", "alphas")
        else f"{name}: the record has {recorded[name]}, but the replay gives {value}"
        for name, value in _outcome(again).items()
        if not same(recorded[name], value)
    ]
    if not faults and record.status != NOTHING_FOUND:
        for value in {value for value in record.progress if value is not None}:
            if not np.isclose(run.trace[:, 1], value, _ROUNDING, 1e-12).any():
                faults.append(f"progress: the record has {value}, which the replay never had")
    return Replay(faults, again.took or 0.0)


def _replay_kept(kept: Kept, settings: Settings) -> Replay:
    record, is_stored = kept.record, kept.folder == STORE
    try:
        inputs = inputs_of(record, settings, is_stored or "linkern" in settings)
        if is_stored:
            record = measure(read_run(kept.file), inputs)
    except InputError as error:
        return Replay([str(error)], unusable=is_stored)
    try:
        outcome = replay(record, inputs)
    except Exception as error:  # Edited code may fail in any way.
        return Replay([f"the replay fails with {type(error).__name__}: {error}"])
    if others := outcome.faults and other_libraries(record.versions):
        outcome.faults.append(f"it was made with {others}")
    return outcome


def replay_all(runs: Iterable[tuple[Kept, Settings]], cores: int) -> Iterator[tuple[Kept, Replay]]:
    """Yield each run's replay as it ends. A run is taken only when a core is free for it, so the
    caller can still drop those that it no longer needs."""
    if cores == 1:
        yield from ((kept, _replay_kept(kept, settings)) for kept, settings in runs)
        return
    waiting, running = iter(runs), dict[Future[Replay], Kept]()
    with ProcessPoolExecutor(cores, multiprocessing.get_context("spawn")) as pool:
        try:
            while True:
                for kept, settings in itertools.islice(waiting, cores - len(running)):
                    running[pool.submit(_replay_kept, kept, settings)] = kept
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    outcome = future.result()
                    yield running.pop(future), outcome
        except BrokenProcessPool:
            names = " or ".join(map(str, running.values()))
            raise InputError(f"Python crashed, or was killed, in replaying {names}") from None
