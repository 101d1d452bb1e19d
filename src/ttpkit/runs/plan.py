"""What a study or an experiment asks to be run."""

import functools
import json
import os
import re
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any

from ttpkit.api.registry import Algorithm, find
from ttpkit.catalogue.names import OWN_NAME, find_name, find_random_name

Box = list[list[float]] | None
RunName = tuple[str, int, bool]
"""What was asked of a run: its `setting`, its number, and whether it has a history. Unlike its key,
this is the same under any code, and a plan can tell it without making the instance."""
PROGRAM, FUNCTION = "external", "function"
"""The algorithm of a user's program, and of a function that is in memory and not in a file."""
OWN_REWARDS = "ttpkit.solvers.greedy:by_own_rewards"
"""The algorithm of rewards that are in a user's files. It is run as a user's function is."""
PER_ALGORITHM = "per-algorithm"
"""The seed that gives each setting seeds of its own, and so no `series`."""
IN_ORDER = "in-order.tour"
"""The tour that "pack" is given, in a file beside the instance, for those who replay a run."""


@functools.cache
def registry_entry(command: str, algorithm: str) -> Algorithm | None:
    """Return an algorithm's entry in the registry; None for a user's function or program."""
    is_users = algorithm in (PROGRAM, FUNCTION) or ":" in algorithm
    return None if is_users else find(command, algorithm)


@dataclass(frozen=True)
class Setting:
    """What a `Request` has in common with each of its runs.

    `instance` is a file, or a benchmark name, which needs no file. `start` is a file with the
    solution to start from. In both, "{run}" stands for the run's number. For "pack", the tour is
    that of the start, or else the cities in file order. `rule` holds the options of `make_rule`.
    `keep` limits the solutions stored of a front. In a `series`, run k has one seed for every
    algorithm; otherwise each setting has its own. The `chosen_clock` is "cpu" or "wall".
    """

    command: str
    algorithm: str
    instance: str
    _: KW_ONLY
    rule: dict[str, Any] = field(default_factory=dict)
    parameters: dict[str, Any] = field(default_factory=dict)
    seconds: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    keep: int | None = None
    linkern: str | None = None
    start: str | None = None
    series: int | None = None
    chosen_clock: str | None = None

    @property
    def entry(self) -> Algorithm | None:
        """The algorithm's entry in the registry; None for a user's function or program."""
        return registry_entry(self.command, self.algorithm)

    def files_of(self, run: int) -> tuple[str, str | None]:
        """Return the instance and the start of one run."""
        number = f"{run:02}"
        start = self.start and self.start.replace("{run}", number)
        return self.instance.replace("{run}", number), start

    def _spelt(self, box: Box, linkern: str | None) -> str:
        given = (self.rule, self.parameters, self.seconds)
        parts = json.loads(json.dumps(given), parse_int=float)  # 1 is 1.0.
        # An instance is the same whether it is rebuilt in memory or read from the workflow's file.
        parts.append(re.sub(r"^instances/([^/]+)\.ttp$", r"\1", self.instance))
        parts += [self.command, self.algorithm, self.start, self.iterations, self.evaluations]
        parts += [self.keep, self.series, box, linkern, self.chosen_clock or "cpu"]
        return json.dumps(parts, sort_keys=True)


@dataclass(frozen=True)
class Request(Setting):
    """Runs number `first` to `first + runs - 1` of one setting on one instance.

    `tags` label the lines of runs.csv and are no part of a run's identity. A `box`, of a nadir and
    an ideal point, asks for a front's hypervolume, and `history` for how that of run 0 grew.

    `needs` lists other files to be made first. `tuned` is one that holds further parameters.
    `timed_by` is one that holds the seconds for each instance, which are the mean time of the runs
    whose requests have `sets_time`.

    `files` are what a user has listed as all that their algorithm reads unseen. A `FUNCTION` comes
    pickled as `function`, with a `description` that changes with anything that it holds. `code`
    keeps the `request_hash` once that is known.
    """

    runs: int
    tags: dict[str, Any]
    _: KW_ONLY
    code: str | None = None
    files: list[str] | None = None
    function: bytes | None = field(default=None, repr=False)
    description: str = ""
    tuned: str | None = None
    timed_by: str | None = None
    sets_time: bool = False
    box: Box = None
    history: bool = False
    first: int = 0
    needs: list[str] = field(default_factory=list)
    estimate: float = 0.0
    """The seconds that one run takes, if no time limit says so."""

    @property
    def numbers(self) -> range:
        """The numbers of its runs."""
        return range(self.first, self.first + self.runs)

    def has_history(self, number: int) -> bool:
        """Say whether one run is to record how its front grew."""
        return self.history and number == 0

    @functools.cached_property
    def setting(self) -> str:
        """What its runs have in common, with any files that have yet to settle that."""
        return self._spelt(self.box, self.tour_program) + (self.tuned or "") + (self.timed_by or "")

    def name(self, number: int) -> RunName:
        """Return the name of one run."""
        return self.setting, number, self.has_history(number)

    def settled(self, times: dict[str, float] | None = None) -> "Request":
        """Fill in the parameters and seconds that earlier jobs have left in files. Any `times`
        take the place of that file."""
        request = self
        if self.tuned:
            tuned = json.loads(Path(self.tuned).read_text())
            request = replace(request, parameters=tuned | self.parameters, tuned=None)
        if self.timed_by:
            times = times or json.loads(Path(self.timed_by).read_text())
            request = replace(request, seconds=times[self.instance], timed_by=None)
        return request

    @property
    def tour_program(self) -> str | None:
        """`linkern`, unless the algorithm is one of ours that makes its own tours."""
        return None if self.entry and "linkern" not in self.entry.options else self.linkern

    @property
    def replayable(self) -> bool:
        """Whether steps replay its runs. Users' algorithms and linkern may read the clock."""
        return self.entry is not None and not self.tour_program

    @property
    def cost(self) -> float:
        """The core-seconds that one of these runs takes."""
        return self.seconds or self.estimate

    @property
    def inputs(self) -> list[str]:
        """The files and folders that must exist before the runs."""
        instance = str(Path(self.instance).parent) if "{run}" in self.instance else self.instance
        scenarios = self.rule.get("scenarios", "")
        files = (
            scenarios if os.path.isfile(scenarios) else None,
            None if is_bare_name(instance) else instance,
            None if "{run}" in str(self.start) else self.start,  # A design writes its own tours.
            self.tuned,
            self.timed_by,
        )
        return [*filter(None, files), *self.needs]


def is_bare_name(instance: str) -> bool:
    """Say whether a request's instance is a benchmark name, and not a file."""
    return str(find_name(instance)) == instance and not os.path.exists(instance)


def instance_file(instance: str) -> str:
    """Return the workflow's file for an instance's name; a user's file stays as it is."""
    is_made = find_random_name(instance) or OWN_NAME.fullmatch(instance)
    name = instance if is_made else find_name(instance)
    return f"instances/{name}.ttp" if name and not os.path.exists(instance) else instance


def instance_name(file: str) -> str:
    """Return the name of the instance that one of the workflow's files is, or was made from. A
    user's file stays as it is.

    >>> instance_name("instances/fixed-tour/quick/eil51_n50_uncorr_01/07.ttp")
    'eil51_n50_uncorr_01'
    """
    top, *parts = file.removesuffix(".ttp").split("/")
    names = (part for part in parts if find_name(part) or find_random_name(part))
    return next(names, file) if top == "instances" else file
