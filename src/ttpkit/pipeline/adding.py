"""`make add`, and the one way in which a solution enters the package."""

import fcntl
import functools
import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from ttpkit.catalogue import solutions
from ttpkit.catalogue.best_known import PUBLISHED, Printed, look_up
from ttpkit.catalogue.downloads import coordinates
from ttpkit.catalogue.names import Name, parse_name
from ttpkit.catalogue.rebuild import assemble, parsed
from ttpkit.checking.paths import check_paths
from ttpkit.errors import InputError
from ttpkit.formats.front import read_found
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution
from ttpkit.pipeline.best_known import write_table
from ttpkit.pipeline.settings import plain_errors

_cities = functools.lru_cache(maxsize=1)(lambda base: parsed(coordinates(base)))


def instance_named(name: Name) -> Instance:
    """Rebuild an instance, reading its base's coordinates once. No file can stand in for it."""
    return assemble(name, _cities(name.base))


def add_solutions(found: Iterable[tuple[str, Solution]], source: str) -> list[str]:
    """Evaluate solutions, each given after the name of its instance, and store those that are
    better than the stored ones. Return their instances. If any is refused, none is stored."""
    if not source.strip() or not source.isprintable() or source.startswith(PUBLISHED):
        raise InputError(f"the source must say in one line who found the solutions, not {source!r}")
    best = defaultdict[str, dict[str, solutions.Stored]](dict)
    for text, solution in found:
        name = parse_name(text)
        result = evaluate(instance_named(name), solution)
        if not result.feasible:
            raise InputError(f"{name}: the solution is not feasible: {result.reason}")
        if (known := look_up(str(name))).rules_out(result.objective):
            raise InputError(f"{name}: {result.objective} is above the bound {known.upper_bound}")
        if (rival := best[name.base].get(str(name))) is None or result.objective > rival.value:
            best[name.base][str(name)] = solutions.Stored(result.objective, source, solution)
    return [name for base, own in best.items() for name in _raise_values(base, own)]


def _raise_values(base: str, new: dict[str, solutions.Stored]) -> list[str]:
    solutions.FOLDER.mkdir(exist_ok=True)
    with open(solutions.FOLDER / f".{base}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        old = {name: Printed(value) for name, (value, _) in solutions.stored_values(base).items()}
        better = {
            name: one
            for name, one in new.items()
            if name not in old or Printed(one.value).against(old[name]) > 0
        }
        if better:
            solutions.save(base, solutions.load(base, old.keys() - better.keys()) | better)
    return list(better)


def solutions_in(folder: str) -> Iterator[tuple[str, Solution]]:
    """Yield the solutions in a folder, as `ttpkit check` reads them. Refuse what that flags."""
    if not (folder and Path(folder).is_dir()):
        raise InputError(f"expected a folder of solutions, not {folder!r}")
    for one in check_paths([folder], math.inf, (), None, None):
        if isinstance(one, dict):
            print(f"Skipped, as they name no instance: {', '.join(one['skipped_files'])}")
        elif one.error or one.flag:
            raise InputError(f"{one.where}: {one.error or one.reason}. Nothing was added")
        else:
            found = read_found(one.where, instance_named(parse_name(name := str(one.instance))))
            each = [found] if isinstance(found, Solution) else found
            yield from ((name, each[k]) for k in range(len(each)))


if __name__ == "__main__":
    with plain_errors():
        raised = add_solutions(solutions_in(sys.argv[1]), sys.argv[2])
        write_table()
    print(*raised, f"Instances with a better solution: {len(raised)}.", sep="\n")
