"""Stored runs: one compressed NumPy archive each, written whole or not at all."""

import io
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.arrays import Floats
from ttpkit.errors import InputError, blaming
from ttpkit.files import PathLike, replacing
from ttpkit.model.front import Front, Packed, packed_solutions
from ttpkit.model.solution import Solution

FORMAT = 1


class NewerFormatError(InputError):
    """The run is sound but from a later release, so it must be left alone."""


class CorruptRunError(InputError):
    """The file was read, and holds no run."""


@dataclass(frozen=True)
class StoredRun:
    """A finished run. `details` has its algorithm, parameters, seed, budget, steps, versions
    and objective, `found` is its solution or front, and `trace` its progress over time: rows of
    (seconds, objective), or for a front rows of (seconds, first objective, second)."""

    details: dict[str, Any]
    found: Solution | Front = field(repr=False)
    trace: Floats = field(repr=False)


def stored_file(key: str, store: Path) -> Path:
    """Return where the run that has a key lies in a folder of runs."""
    return store / key[:2] / f"{key}.npz"


def _shared(arrays: list[np.ndarray]) -> tuple[np.ndarray, list[int]]:
    """Stack the distinct arrays, and say which row each of the given ones became."""
    rows: dict[bytes, int] = {}
    index = [rows.setdefault(array.tobytes(), len(rows)) for array in arrays]
    return np.array([np.frombuffer(row, arrays[0].dtype) for row in rows]), index


def write_run(path: PathLike, run: StoredRun, n_items: int) -> None:
    """Store a run atomically."""
    found = run.found
    if isinstance(found, Front):
        packed, objectives, points = packed_solutions(found), found.objectives, found.points
    else:
        packed, objectives, points = [Packed.of(found.tour, found.picked)], None, np.empty((0, 2))
    tours, tour_rows = _shared([one.tour.astype(np.int32, copy=False) for one in packed])
    bits, bit_rows = _shared([one.bits for one in packed])
    header = {"format": FORMAT, "items": n_items, "objectives": objectives, "details": run.details}
    with replacing(path) as stream:
        np.savez_compressed(
            stream,
            header=np.frombuffer(json.dumps(header).encode(), np.uint8),
            tours=tours,
            bits=bits,
            solutions=np.column_stack((tour_rows, bit_rows, [one.flip for one in packed])),
            points=points,
            trace=run.trace,
        )


def _found(header: dict[str, Any], archive: Any) -> Solution | Front:
    tours, bits = list(archive["tours"]), list(archive["bits"])
    packed = [Packed(tours[t], bits[b], int(flip)) for t, b, flip in archive["solutions"]]
    if not header["objectives"]:
        return packed[0].unpack(header["items"])
    first, second = header["objectives"]
    ending = {k: v for k, v in header["details"].items() if k in ("steps", "status")}
    return Front((first, second), archive["points"], packed, header["items"], **ending)


def read_run(path: PathLike) -> StoredRun:
    """Open a run that the workflow or `compare` stored, in this release or an earlier one.

    Args:
        path: a `.npz` file under their folder `runs`.

    Returns:
        An object with the run's `details`, the solution or front that it `found`, and its `trace`.

    >>> import ttpkit
    >>> from pathlib import Path
    >>> run = ttpkit.read_run(min(Path("runs").rglob("*.npz")))
    >>> {"algorithm", "seed"} <= run.details.keys()
    True
    """
    with blaming(f"{path}: cannot be read", OSError):
        content = io.BytesIO(Path(path).read_bytes())
    try:
        with np.load(content, allow_pickle=False) as archive:
            header = json.loads(archive["header"].tobytes())
            if header["format"] > FORMAT:
                raise NewerFormatError(f"{path}: format {header['format']} needs a newer ttpkit")
            return StoredRun(header["details"], _found(header, archive), archive["trace"])
    except (NewerFormatError, MemoryError):
        raise
    except Exception as error:  # Damage shows in zipfile, zlib, NumPy and JSON in many ways.
        cause = f"the stored run is corrupt ({type(error).__name__})"
        raise CorruptRunError(f"{path}: {cause}") from None
