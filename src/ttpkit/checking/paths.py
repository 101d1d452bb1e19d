"""Checks what each given path holds: a table, a solution, or a folder of solutions."""

import functools
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.names import Name
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.catalogue.spellings import name_within, starts_a_name
from ttpkit.checking.claimed import UNNAMED, Reading, check_table
from ttpkit.checking.verdict import INFEASIBLE, MISSTATED, Checked, judge
from ttpkit.errors import InputError
from ttpkit.formats.front import read_found
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution

_TABLE = re.compile(r"\.(csv|tsv|md|tex|xls[xmb]?|ods)(\.gz)?$", re.IGNORECASE)
_SOLUTION = re.compile(r"\.(sol|x|f)(\.gz)?$", re.IGNORECASE)
_instance = functools.lru_cache(maxsize=1)(load_instance)
_NO_SOLUTION = re.compile(r"\.(ttp|tsp|png|pdf|svg|md|tex|npz|py)(\.gz)?$", re.IGNORECASE)


def check_paths(
    paths: Sequence[str],
    far: float,
    columns: Sequence[str],
    category: str | None,
    instance: str | None,
) -> list[Checked | Reading]:
    """Check some paths. All solutions are of the `instance`, if one is given. Among several paths,
    one that cannot be read is returned with its `error`."""
    found: list[Checked | Reading] = []
    for path in map(Path, paths):
        named = instance or _SOLUTION.search(path.name) or name_within(path.name)
        try:
            if path.is_dir():
                found += _check_folder(path, instance)
            elif not named or _TABLE.search(path.name):
                found += list(check_table(path, far, columns, category))
            elif name := instance or instance_of(path):
                found.append(_check_solution(path, str(name)))
            else:
                raise InputError(f"{path}: its instance is not known; {UNNAMED}")
        except InputError as error:
            if len(paths) == 1:
                raise
            found.append(_unread(path, None, error))
    return found


def _unread(path: Path, name: str | None, error: InputError) -> Checked:
    return Checked(str(path), name, error=str(error).removeprefix(str(path)).lstrip(":, "))


def _check_folder(folder: Path, instance: str | None) -> list[Checked | Reading]:
    """A front's .f file is read with its .x file. Files that name no instance are listed."""
    names = {}
    for path in sorted(folder.rglob("*")):
        hidden = any(part.startswith((".", "__MACOSX")) for part in path.relative_to(folder).parts)
        paired = path.suffix == ".f" and path.with_suffix(".x").exists()
        table = _TABLE.search(path.name) and not name_within(path.name)
        if path.is_file() and not (hidden or paired or table or _NO_SOLUTION.search(path.name)):
            names[path] = instance or instance_of(path)
    if not any(names.values()):
        raise InputError(f"{folder}: found no solution of a benchmark instance; {UNNAMED}")
    unnamed = [str(path.relative_to(folder)) for path, name in names.items() if not name]
    checked = (_check_solution(path, str(name)) for path, name in names.items() if name)
    return [*[{"where": str(folder), "skipped_files": unnamed}] * bool(unnamed), *checked]


def instance_of(path: Path) -> Name | None:
    """Return the instance that a file is named after, or else the nearest folder around it. A name
    may go on over several parts of the path."""
    parts = path.absolute().parts
    start = max((k for k, part in enumerate(parts) if starts_a_name(part)), default=len(parts))
    return name_within(" ".join(parts[start:]))


def _check_solution(path: Path, name: str) -> Checked:
    """Evaluate a solution. A front counts by its best one, unless any is infeasible. A feasible
    one is beyond doubt, however far it is above the best known."""
    wrong: list[str] = []
    try:
        found = read_found(path, instance := _instance(name), misstated=wrong.append)
    except InputError as error:
        return _unread(path, name, error)
    solutions = [found] if isinstance(found, Solution) else (found[k] for k in range(len(found)))
    each = [evaluate(instance, solution) for solution in solutions]
    label = str(path) + f" (the best of {len(each)})" * (len(each) > 1)
    for number, one in enumerate(each, 1):
        if not one.feasible:
            reason = f"solution {number}: {one.reason}" if len(each) > 1 else one.reason
            best = look_up(name).value
            return Checked(str(path), name, label, best_known=best, flag=INFEASIBLE, reason=reason)
    checked = judge(str(path), name, label, Printed(max(one.objective for one in each)), math.inf)
    if wrong:
        return replace(checked, flag=MISSTATED, reason="; ".join(wrong), new_best=False)
    sound = checked.reason and f"{checked.reason}, though its solution is feasible"
    return replace(checked, reason=sound)
