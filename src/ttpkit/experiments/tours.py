"""The tours on which an experiment compares packers. Run k of each packs tour k."""

import glob
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.api.pack import given_tour
from ttpkit.api.tour import tour
from ttpkit.errors import InputError, blaming
from ttpkit.experiments.cases import Case
from ttpkit.formats.solution import write_solution
from ttpkit.model.instance import fingerprint
from ttpkit.model.solution import Solution
from ttpkit.sources import code_hash, digest


def _listed(given: Any, name: str, count: int) -> list[Any]:
    """Return an instance's tours, from the argument `tours` of `compare`."""
    given = given.get(name, ()) if isinstance(given, Mapping) else given
    if isinstance(given, str | os.PathLike):
        pattern = os.path.join(glob.escape(str(given)), "*") if os.path.isdir(given) else str(given)
        given = [given] if os.path.isfile(given) else sorted(glob.glob(pattern))
    found = list(given) if isinstance(given, Iterable) else []
    if any(isinstance(one, numbers.Number) for one in found):
        raise InputError("give a list of tours; [tour] * runs has all runs pack the same one")
    if len(found) < count:
        raise InputError(f"each of the {count} runs needs a tour, but there are {len(found)}")
    return found[:count]


def write_tours(case: Case, given: Any, count: int, seed: int | str, folder: Path) -> str:
    """Write the tours that were `given`, or else short ones, as solutions without items. Return the
    `start` of the requests. Its folder is named by a hash, so other tours are other requests."""
    instance = case.load()
    with blaming(f"the tours of {case.instance}"):
        own = [] if given is None else _listed(given, case.instance, count)
        own = [given_tour(instance, one) for one in own]
    origin = [digest(one.tobytes()) for one in own] or [str(seed), code_hash("ttpkit.api.tour")]
    folder = folder / "tours" / digest(f"{fingerprint(instance)}{origin}")
    for k in range(count):
        if not (path := folder / f"{k:02}.sol").exists():
            cities = own[k] if own else tour(instance, seed=int(digest(f"{seed} {k}"), 16))
            write_solution(path, Solution(cities, np.zeros(instance.n_items, np.bool_)))
    return str(folder / "{run}.sol")
