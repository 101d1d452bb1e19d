"""Makes archived runs again from their steps, and says how each differs from its record."""

import multiprocessing
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import numpy as np

from ttpkit.control.status import NOTHING_FOUND
from ttpkit.errors import InputError, SearchWarning
from ttpkit.runs.identity import Inputs
from ttpkit.runs.making import execute, measure
from ttpkit.runs.provenance import other_libraries
from ttpkit.runs.record import Record
from ttpkit.studies.inputs import rebuilt_inputs

_ROUNDING = 1e-10
"""Tours and packings must be the same to the bit. Figures have twelve digits in the CSV files."""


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


def differences(record: Record, inputs: Inputs) -> list[str]:
    """Replay a run. When each solution came depends on the clock, but not which ones came, so
    every value of its `progress` must recur."""
    with warnings.catch_warnings(action="ignore", category=SearchWarning):  # The status says it.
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
    return faults


def replay(record: Record) -> list[str]:
    """Return the `differences` of a run, or why it could not be replayed."""
    try:
        inputs = rebuilt_inputs(record)
        if inputs.hashes != (record.instance_hash, record.rule_hash, record.start_hash):
            return ["it solved another instance, tour or rule than today's of that name"]
        faults = differences(record, inputs)
    except Exception as error:  # Edited code may fail in any way.
        return [f"the replay fails with {type(error).__name__}: {error}"]
    if others := faults and other_libraries(record.versions):
        faults.append(f"it was made with {others}")
    return faults


def replay_all(records: list[Record], cores: int) -> Iterator[list[str]]:
    """Yield what `replay` says of each run, in their order."""
    if cores == 1:
        yield from map(replay, records)
        return
    with ProcessPoolExecutor(cores, multiprocessing.get_context("spawn")) as pool:
        outcomes = pool.map(replay, records)
        for record in records:
            try:
                yield next(outcomes)
            except BrokenProcessPool:
                cause = f"Python crashed, or was killed, in replaying {record} or one just after it"
                raise InputError(cause) from None
