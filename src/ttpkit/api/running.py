"""What the public searches share: finding an algorithm, running it, and telling how it went."""

import functools
import importlib
import inspect
import math
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ttpkit.api.registry import Algorithm, find, module_of
from ttpkit.api.warm_up import warm_up
from ttpkit.catalogue.rebuild import load_instance
from ttpkit.control.budget import Budget, Deadline
from ttpkit.control.clock import off_the_clock
from ttpkit.control.supervision import Ending, supervise
from ttpkit.errors import InputError, ReplayError, SearchWarning, require_choice, require_count
from ttpkit.files import PathLike
from ttpkit.model.capacity import terms
from ttpkit.model.instance import Instance
from ttpkit.model.solution import Solution, checksum
from ttpkit.search.calls import Call, Replayable, in_words, versions
from ttpkit.search.task import Task
from ttpkit.search.users_code import users_function

_DEFAULT_SECONDS = {"solve": 10.0, "front": 10.0}
"""Without a limit, the other commands run to their end."""
_MAX_THREADS = 1024
Source = Instance | PathLike
Seconds = float | Deadline | None
S = TypeVar("S", bound=Task)
_OPTIONS = ("rule", "threads", "linkern", "max_solutions")
"""The arguments that become fields of the search as they are."""
_NOT_REPLAYED = ("steps", "checksum", "evaluations", "linkern", "progress")
"""The arguments that a replay does not take over from the first run."""
_CALLER = 5
"""The stack level of whoever called the public function, seen from `_warn`."""


@dataclass
class Progress(Replayable):
    """What a `progress` callback is told. `best` is None until there is a solution. The last
    call of a search has its `steps`, and its `checksum`, `replay` and `versions` as in a
    `Result`."""

    seconds: float
    best: float | None
    compiling: bool
    steps: int | None = None
    call: Call | None = field(default=None, repr=False)
    _result: Any = field(default=None, repr=False, compare=False)

    @property
    def checksum(self) -> str | None:
        """A hash of what was found, which is computed only if it is asked for."""
        return None if self._result is None else _checksum(self._result)


Reporter = Callable[[Progress], None] | None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` is what the call would have returned at that moment."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


def generator(seed: int) -> np.random.Generator:
    """Return the generator of a checked seed."""
    return np.random.default_rng(require_count("seed", seed, 0, 2**64 - 1))


class Method(NamedTuple):
    """The function of a `command`'s search, and its `parameters`. `entry` is None for a user's."""

    command: str
    function: Callable[..., None]
    parameters: Mapping[str, Any]
    entry: Algorithm | None


@off_the_clock()
def resolve(
    command: str, algorithm: str | Callable[..., None], parameters: Mapping[str, Any] | None
) -> Method:
    """Import an algorithm, and check the names of its parameters."""
    entry = None
    if callable(algorithm):
        function = algorithm
    elif ":" in str(algorithm):
        function = users_function(algorithm)
    else:
        entry = find(command, algorithm)
        module = importlib.import_module(module_of(entry))
        function = getattr(module, entry.function.partition(":")[2])
        if entry.family:
            function = functools.partial(function, entry.name)
    accepted = dict(inspect.signature(function).parameters)
    if accepted and accepted.pop(next(iter(accepted))).name == "items":
        raise InputError("a function of `items` is a reward; give ttpkit.by_reward(function)")
    for name, given in (parameters or {}).items():
        if not any(p.kind is p.VAR_KEYWORD for p in accepted.values()):
            require_choice("parameter", name, accepted)
            if isinstance(accepted[name].default, bool) and not isinstance(given, bool):
                raise InputError(f"{name} must be true or false, not {given!r}")
    return Method(command, function, parameters or {}, entry)


def require_support(method: Method, task: Task, start: object = None) -> None:
    """Refuse what an algorithm would silently ignore."""
    terms(task.instance, task.rule)
    require_count("threads", task.threads, 1, _MAX_THREADS)
    if entry := method.entry:
        if task.budget.evaluations:
            raise InputError(
                f"{entry.name} prices most moves without evaluating a solution, and so cannot "
                "count evaluations; give it seconds or iterations"
            )
        if task.rule is not None and type(task.rule).__name__ not in entry.rules:
            raise InputError(f"{entry.name} does not handle a {type(task.rule).__name__} rule")
        for option, used in (("start", start is not None), ("threads", task.threads > 1)):
            if used and option not in entry.options:
                raise InputError(f"{entry.name} does not take the option {option!r}; tandem does")
        if task.linkern and "linkern" not in entry.options:
            raise InputError(f"{entry.name} makes its own tours, and so does not take linkern")
    if task.budget.steps_asked is not None and not _replayable(method, task):
        who = "linkern" if method.entry else "a user's function"
        raise InputError(f"steps cannot replay a run of {who}, which may read the clock")


def _replayable(method: Method, task: Task) -> bool:
    return method.entry is not None and not task.linkern


def run_search(
    method: Method, kind: type[S], given: dict[str, Any], begin: Callable[[S], None] | None = None
) -> Any:
    """Run a method on a search of this `kind`, which `begin` may prepare, and return its result.
    `given` has the arguments of the public function, by name."""
    rng, wanted = generator(given["seed"]), given["checksum"]
    if wanted is not None and not re.fullmatch("[0-9a-f]{16}", str(wanted)):
        raise InputError(
            f"a checksum is 16 hexadecimal digits, as a run reports it, not {wanted!r}"
        )
    seconds, iterations, evaluations = map(given.get, ("seconds", "iterations", "evaluations"))
    if seconds is None and iterations is None and evaluations is None:
        seconds = _DEFAULT_SECONDS.get(method.command)
    budget = Budget(seconds, iterations, given["steps"], evaluations)
    with budget.clock.charged():
        options = {name: given[name] for name in _OPTIONS if name in given}
        task = kind(load_instance(given["instance"]), rng, budget, **options)
        require_support(method, task, given.get("start"))
        if begin:
            begin(task)
        replayed = {name: value for name, value in given.items() if name not in _NOT_REPLAYED}
        replayed |= {"seconds": budget.seconds, "parameters": method.parameters or None}
        task.call = Call.of(method.command, **replayed)
        result = _run(method, task, given["progress"])
    if (asked := budget.steps_asked) is not None and budget.steps < asked:
        raise ReplayError(
            f"the replay ended after {budget.steps:,} of its {asked:,} steps, so it is not the run "
            "that reported those: the instance, an option or a version differs",
            result,
        )
    if wanted is not None and (found := _checksum(result)) != wanted:
        raise ReplayError(
            f"the replay differs: its checksum is {found}, not {wanted}. It needs the same "
            f"instance, options and versions as the first run; these are {in_words(versions())}",
            result,
        )
    return result


def _run(method: Method, task: Task, progress: Reporter) -> Any:
    """Return the result of a search, or raise it in `Interrupted`."""
    budget = task.budget

    def report(steps: int | None = None, found: bool = True, result: Any = None) -> None:
        so_far = task._so_far() if found else math.nan
        if progress:
            compiling = budget.clock.compiling > 0
            shown = so_far if math.isfinite(so_far) else None
            call = None if result is None else task.call
            progress(Progress(budget.elapsed, shown, compiling, steps, call, result))

    if interrupted := warm_up(method.entry, method.function, task, report):
        budget.halt()
    ending = supervise(
        lambda: method.function(task, **method.parameters), budget, report, method.entry is not None
    )
    interrupted |= ending.interrupted
    # When the system refuses memory is as unrepeatable as the time.
    sound = _replayable(method, task) and not isinstance(ending.failure, MemoryError)
    steps = budget.steps if sound else None
    found = math.isfinite(task._so_far())
    status = ending.status(found)
    while True:
        try:
            result = task._result(steps, status)
            break
        except KeyboardInterrupt:
            interrupted = True
    _warn(method, task, ending, found)
    try:
        report(steps, found, result)
    except KeyboardInterrupt:
        interrupted = True
    if interrupted:
        raise Interrupted(result)
    return result


def _checksum(result: Any) -> str:
    """The result of the tour search is a bare array."""
    return getattr(result, "checksum", None) or checksum([Solution(result, np.zeros(0, np.bool_))])


def _warn(method: Method, task: Task, ending: Ending, found: bool) -> None:
    who, causes = method.entry.name if method.entry else "the function", [*task.cautions]
    if ending.overran:
        causes.append(
            f"{who} is still running after its budget, and slows whatever runs next; "
            "its next offer will end it"
        )
    if ending.failure:
        cause = str(ending.failure) or "out of memory"
        causes.append(f"{who} stopped early with the best that it had found: {cause}")
    if not found:
        causes.append(
            f"{who} found no solution in {task.budget.elapsed:.3g} s, so the result is a "
            "placeholder that no search has improved"
        )
    for cause in causes:
        warnings.warn(cause, SearchWarning, stacklevel=_CALLER)
