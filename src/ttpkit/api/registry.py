"""The one list of algorithms. To add one, write its module and add its line here.

A stored run's key holds its algorithm's entry and nothing else of this file, so nothing that
shapes a result belongs here.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ttpkit.errors import InputError, require_choice


class Algorithm(NamedTuple):
    """`function` is "module:name" under ttpkit. A `family` shares one function, which
    takes the algorithm's name first. `rules` names the capacity rules that it handles besides
    the fixed one, and `options` what else it heeds, of "start", "threads" and "linkern".
    One that `proves` always gives an upper bound."""

    command: str
    name: str
    function: str
    summary: str
    rules: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    family: bool = False
    proves: bool = False

    @property
    def module(self) -> str:
        """The name of its module under ttpkit."""
        return self.function.partition(":")[0]


_TAIL, _BOTH = ("TailBound",), ("TailBound", "Scenarios")
_TOURS, _GIVEN = ("linkern",), ("linkern", "start")
_OURS = "our own, and the default"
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
_STARTED_MIXES = [f"{mix}, from {start}" for mix in _MIXES for start in ("r1", "the best")]


def _solver(
    command: str, name: str, summary: str, rules: tuple[str, ...], options: tuple[str, ...]
) -> Algorithm:
    """Return the entry of an algorithm whose module in `solvers` and function have its name."""
    return Algorithm(command, name, f"solvers.{name}:{name}", summary, rules, options)


def _family(prefix: str, function: str, summaries: Iterable[str]) -> Iterable[Algorithm]:
    """Yield the entries of packers that share a function of `solvers.greedy`, numbered from 1."""
    shared = f"solvers.greedy:{function}"
    for k, summary in enumerate(summaries, 1):
        yield Algorithm("pack", f"{prefix}{k}", shared, summary, _TAIL, family=True)


ALGORITHMS = (
    Algorithm("solve", "tandem", "tandem.solve:tandem", _OURS, _BOTH, ("start", "threads")),
    _solver(
        "solve", "exact", "the optimum of a small instance, with a proof", (), ("start", "threads")
    )._replace(proves=True),
    _solver("solve", "ea", "(1+1) EA on the packing of one short tour", _BOTH, _TOURS),
    _solver("solve", "s5", "restarts of a short tour and PackIterative", _BOTH, _TOURS),
    _solver("solve", "c5", "S5, then BitFlip and Insertion", _BOTH, _TOURS),
    _solver("solve", "rws", "restarts of reverse-order packing, 2-opt and annealing", (), _GIVEN),
    _solver("solve", "matls", "memetic algorithm, two-stage local search", (), _TOURS),
    _solver("solve", "cs2sa", "CS2SA*: 2-opt and annealing in turn", (), _GIVEN),
    _solver("solve", "ma2b", "memetic algorithm with 2-opt and bit-flip", (), _TOURS),
    Algorithm("front", "tandem", "tandem.front:tandem", _OURS, (), ("threads",)),
    _solver("front", "wsm", "time against profit, by weighted sums", (), _TOURS),
    _solver("front", "ndsbrkga", "time against profit, by random keys", (), _TOURS),
    _solver("front", "ibea", "weight against reward, for small instances", (), ()),
    *_family("r", "by_reward", (f"greedy by {reward}" for reward in _REWARDS)),
    *_family("hh", "by_hyper_heuristic", (f"hyper-heuristic over {mix}" for mix in _STARTED_MIXES)),
    Algorithm("pack", "exact", "solvers.best_packing:exact", "the optimum, by dynamic programming"),
    Algorithm(
        "pack",
        "threshold",
        "solvers.best_packing:threshold",
        "near the optimum, with a bound unless there are scenarios",
        _BOTH,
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


def algorithms() -> dict[str, dict[str, str]]:
    """List the algorithms.

    Returns:
        For "solve", "front" and "pack", each algorithm's name and a line about it.

    >>> import ttpkit
    >>> "s5" in ttpkit.algorithms()["solve"]
    True
    """
    return {
        command: {entry.name: entry.summary for entry in ALGORITHMS if entry.command == command}
        for command in ("solve", "front", "pack")
    }
