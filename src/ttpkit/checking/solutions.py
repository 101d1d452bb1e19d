"""Checks solution files, by evaluating them."""

import functools
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.names import Name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.spellings import name_within, starts_a_name
from ttpkit.checking.verdict import INFEASIBLE, Checked, judge
from ttpkit.errors import InputError
from ttpkit.formats.front import read_found
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution

_NO_SOLUTION = re.compile(r"\.(ttp|tsp|png|pdf|svg|md|tex|npz|py)(\.gz)?$", re.IGNORECASE)


def instance_of(path: Path) -> Name | None:
    """Return the instance that a file is named after, or else the nearest folder around it. A name
    may go on over several parts of the path."""
    parts = path.absolute().parts
    start = max((k for k, part in enumerate(parts) if starts_a_name(part)), default=len(parts))
    return name_within(" ".join(parts[start:]))


def files_in(folder: Path) -> Iterator[Path]:
    """Yield the files below a folder that could be solutions. A front's .f file is read with its
    .x file."""
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
        paired = path.suffix == ".f" and path.with_suffix(".x").exists()
        if path.is_file() and not (hidden or paired) and not _NO_SOLUTION.search(path.name):
            yield path


@functools.lru_cache(maxsize=1)
def _instance(name: str) -> Instance:
    return load_instance(name)


def check_solution(path: Path, name: str) -> Checked:
    """Evaluate a solution. A front counts by its best one, unless any is infeasible. A feasible
    one is beyond doubt, however far it is above the best known."""
    try:
        found = read_found(path, instance := _instance(name))
    except InputError as error:
        return Checked(str(path), name, error=str(error).removeprefix(str(path)).lstrip(":, "))
    solutions = [found] if isinstance(found, Solution) else (found[k] for k in range(len(found)))
    each = [evaluate(instance, solution) for solution in solutions]
    label = str(path) + f" (the best of {len(each)})" * (len(each) > 1)
    for number, one in enumerate(each, 1):
        if not one.feasible:
            reason = f"solution {number}: {one.reason}" if len(each) > 1 else one.reason
            best = look_up(name).value
            return Checked(str(path), name, label, best_known=best, flag=INFEASIBLE, reason=reason)
    checked = judge(str(path), name, label, Printed(max(one.objective for one in each)), math.inf)
    sound = checked.reason and f"{checked.reason}, though its solution is feasible"
    return replace(checked, reason=sound)
