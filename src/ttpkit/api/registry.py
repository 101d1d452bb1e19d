"""The one list of algorithms. To add one, write its module and add its line here."""

import functools
import importlib
import importlib.util
import inspect
import os
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ttpkit.errors import InputError, require_choice


class Algorithm(NamedTuple):
    """`function` is "module:name" under ttpkit. A `family` shares one function, which
    takes the algorithm's name first. `rules` names the capacity rules that it handles besides
    the fixed one, and `options` what else it heeds, of "start" and "threads"."""

    command: str
    name: str
    function: str
    summary: str
    rules: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    family: bool = False

    @property
    def module(self) -> str:
        """The name of its module under ttpkit."""
        return self.function.partition(":")[0]


_TAIL, _BOTH = ("TailBound",), ("TailBound", "Scenarios")
_REWARDS = (
    "profit / (weight x distance to go)",
    "gain when carried alone",
    "r2 per unit of weight",
    "gain beside the items picked later on the tour",
    "r4 per unit of weight",
    "r4 with the tail bound's added weight",
    "r6 per unit of that weight",
)
_MIXES = ("r1-r3", "r1-r5", "r1, r6 and r7")

ALGORITHMS = (
    Algorithm(
        "solve",
        "tandem",
        "tandem.solve:tandem",
        "our own, and the default",
        _BOTH,
        ("start", "threads"),
    ),
    Algorithm("solve", "ea", "solvers.ea:ea", "(1+1) EA on the packing of one short tour", _BOTH),
    Algorithm("solve", "s5", "solvers.s5:s5", "restarts of a short tour and PackIterative", _BOTH),
    Algorithm("solve", "c5", "solvers.c5:c5", "S5, then BitFlip and Insertion", _BOTH),
    Algorithm(
        "solve", "rws", "solvers.rws:rws", "restarts of reverse-order packing, 2-opt and annealing"
    ),
    Algorithm("solve", "matls", "solvers.matls:matls", "memetic algorithm, two-stage local search"),
    Algorithm("solve", "cs2sa", "solvers.cs2sa:cs2sa", "CS2SA*: 2-opt and annealing in turn"),
    Algorithm("solve", "ma2b", "solvers.ma2b:ma2b", "memetic algorithm with 2-opt and bit-flip"),
    Algorithm(
        "front", "tandem", "tandem.front:tandem", "our own, and the default", (), ("threads",)
    ),
    Algorithm("front", "wsm", "solvers.wsm:wsm", "time against profit, by weighted sums"),
    Algorithm(
        "front", "ndsbrkga", "solvers.ndsbrkga:ndsbrkga", "time against profit, by random keys"
    ),
    Algorithm("front", "ibea", "solvers.ibea:ibea", "weight against reward, for small instances"),
    *(
        Algorithm(
            "pack", f"r{k}", "solvers.greedy:by_reward", f"greedy by {reward}", _TAIL, family=True
        )
        for k, reward in enumerate(_REWARDS, 1)
    ),
    *(
        Algorithm(
            "pack",
            f"hh{k + 1}",
            "solvers.greedy:by_hyper_heuristic",
            f"hyper-heuristic over {_MIXES[k // 2]}, from {'the best' if k % 2 else 'r1'}",
            _TAIL,
            family=True,
        )
        for k in range(6)
    ),
    Algorithm("pack", "exact", "solvers.exact:exact", "the optimum, by dynamic programming"),
    Algorithm(
        "pack", "threshold", "solvers.exact:threshold", "near the optimum, with a bound", _TAIL
    ),
)


def find(command: str, name: str) -> Algorithm:
    """Return a registered algorithm, or refuse the name with a suggestion."""
    known = {entry.name: entry for entry in ALGORITHMS if entry.command == command}
    wanted = str(name).lower()
    if wanted not in known and (others := [a.command for a in ALGORITHMS if a.name == wanted]):
        raise InputError(f"{wanted} is an algorithm for {others[0]!r}, not for {command!r}")
    require_choice("algorithm", wanted, known)
    return known[wanted]


def module_of(algorithm: Algorithm) -> str:
    """Return the full name of the module that holds an algorithm."""
    return f"ttpkit.{algorithm.module}"


def users_file(reference: str) -> str:
    """Return the source file of a user's "file.py:function" or "module:function"."""
    place = reference.rpartition(":")[0]
    if not place.endswith(".py"):
        try:
            spec = importlib.util.find_spec(place)
        except (ImportError, ValueError):
            spec = None
        place = spec.origin if spec and spec.origin else place
    if not os.path.isfile(place):
        raise InputError(f"algorithm {reference!r}: there is no file or module {place!r}")
    return place


def _users_function(reference: str) -> Callable[..., None]:
    place, _, name = reference.rpartition(":")
    path = users_file(reference)
    if place.endswith(".py"):
        import runpy

        members = runpy.run_path(path)
    else:
        members = vars(importlib.import_module(place))
    require_choice("function", name, [key for key, member in members.items() if callable(member)])
    return members[name]


def resolve(
    command: str, algorithm: str | Callable[..., None], parameters: Mapping[str, Any] | None
) -> tuple[Callable[..., None], Algorithm | None]:
    """Return a function of the search alone, and its registry entry unless it is a user's."""
    entry = None
    if callable(algorithm):
        function = algorithm
    elif ":" in str(algorithm):
        function = _users_function(algorithm)
    else:
        entry = find(command, algorithm)
        module = importlib.import_module(module_of(entry))
        function = getattr(module, entry.function.partition(":")[2])
        if entry.family:
            function = functools.partial(function, entry.name)
    accepted = dict(list(inspect.signature(function).parameters.items())[1:])
    for name, given in (parameters or {}).items():
        if not any(p.kind is p.VAR_KEYWORD for p in accepted.values()):
            require_choice("parameter", name, accepted)
            if isinstance(accepted[name].default, bool) and not isinstance(given, bool):
                raise InputError(f"{name} must be true or false, not {given!r}")
    return functools.partial(function, **(parameters or {})), entry


def algorithms() -> dict[str, dict[str, str]]:
    """Return, for "solve", "front" and "pack", each algorithm's name and a line about it."""
    return {
        command: {entry.name: entry.summary for entry in ALGORITHMS if entry.command == command}
        for command in ("solve", "front", "pack")
    }
