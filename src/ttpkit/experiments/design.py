"""What an experiment is to run, checked before any of it runs."""

import os
import pickle
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ttpkit.api.running import require_support, resolve
from ttpkit.catalogue.rules import make_rule
from ttpkit.control.budget import Budget
from ttpkit.errors import InputError, blaming, require_choice, require_count, require_number
from ttpkit.experiments.cases import Case, cases
from ttpkit.experiments.contenders import contenders
from ttpkit.experiments.results import competition
from ttpkit.experiments.tours import write_tours
from ttpkit.model.capacity import terms
from ttpkit.model.instance import toy
from ttpkit.runs.plan import PER_ALGORITHM, PROGRAM, Request, registry_entry
from ttpkit.search.task import Task

_MOST_RUNS = 1_000_000
"""Each takes some kilobytes of memory, and a file."""


class Conditions(NamedTuple):
    """What all algorithms get alike. The fields are arguments of `compare`."""

    runs: int = 10
    seconds: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    command: str = "solve"
    seed: Any = 0
    clock: str = "cpu"
    seconds_per_1000_cities: float | None = None

    def checked(self) -> "Conditions":
        """Refuse what makes no sense, and return the rest as plain numbers."""
        require_choice("command", self.command, ("solve", "front", "pack"))
        require_choice("clock", self.clock, ("cpu", "wall"))
        unset = [self.seconds, self.iterations, self.evaluations].count(None)
        if unset < 2 or (unset == 3 and self.command != "pack"):
            raise InputError("give one limit for each run: seconds, iterations or evaluations")
        if (rate := self.seconds_per_1000_cities) is not None:
            if self.seconds is None:
                raise InputError("seconds_per_1000_cities adds to seconds, which is not given")
            rate = require_number("seconds_per_1000_cities", rate)
        if isinstance(seed := self.seed, str):
            require_choice("seed", seed, [PER_ALGORITHM])
        else:
            seed = require_count("seed", seed, 0)
        budget = Budget(self.seconds, self.iterations, None, self.evaluations)
        limits = (budget.seconds, budget.iterations, budget.evaluations)
        runs = require_count("runs", self.runs)
        return Conditions(runs, *limits, self.command, seed, self.clock, rate)

    def seconds_on(self, case: Case) -> float | None:
        """Return the time limit of a run."""
        if self.seconds and self.seconds_per_1000_cities:
            return round(self.seconds + self.seconds_per_1000_cities * case.n_cities / 1000, 1)
        return self.seconds

    @property
    def measure(self) -> str:
        """The column by which runs are compared."""
        return "hypervolume" if self.command == "front" else "objective"

    @property
    def limit(self) -> str:
        """The limit of a run, in words."""
        if self.seconds:
            clock = "CPU" if self.clock == "cpu" else "wall-clock"
            rate = self.seconds_per_1000_cities
            more = f" plus {rate:g} s per 1,000 cities" if rate else ""
            return f"{self.seconds:g} s of {clock} time{more}"
        unit = "iterations" if self.iterations else "evaluations"
        count = self.iterations or self.evaluations
        return f"{count:,} {unit}" if count else "unlimited length"


KEYS = ("algorithms", "instances", "rules", "tours", "baseline", *Conditions._fields)


class Design:
    """Every contender on every case, under the same `conditions`. The others are tested against
    the `baseline`. Its files lie in `folder`, or else in one that lasts as long as it does."""

    def __init__(
        self, given: dict[str, Any], folder: Path | None, in_workflow: bool = False
    ) -> None:
        """Read and check the values of the `KEYS`. `in_workflow`, an instance that is given by its
        name is a file that a rule will make."""
        for key in given:
            require_choice("key", key, KEYS)
        if folder is None:
            folder = Path(tempfile.mkdtemp(prefix="ttpkit-")).absolute()
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self.folder, self.store = folder, folder / "runs"
        chosen = {key: given[key] for key in Conditions._fields if key in given}
        self.conditions = limits = Conditions(**chosen).checked()
        if (rules := given.get("rules")) is not None and limits.command == "front":
            raise InputError("rules are for command='solve'; a front has a fixed capacity")
        if (tours := given.get("tours")) is not None and limits.command != "pack":
            raise InputError("tours are for command='pack'")
        self.contenders = contenders(given.get("algorithms"), limits.command, bool(limits.seconds))
        self.names = [one.name for one in self.contenders]
        programs = [one.name for one in self.contenders if one.algorithm == PROGRAM]
        if programs and limits.evaluations:
            raise InputError(f"{programs[0]} is a program, whose evaluations cannot be counted")
        if programs and limits.command == "pack":
            raise InputError(f"{programs[0]} is a program, which cannot be given a tour to pack")
        self.baseline = self.names[0] if given.get("baseline") is None else str(given["baseline"])
        require_choice("baseline", self.baseline, self.names)
        self.cases = cases(given.get("instances"), rules, folder, bool(programs), in_workflow)
        if (count := limits.runs * len(self.names) * len(self.cases)) > _MOST_RUNS:
            raise InputError(f"runs: that makes {count:,} in all, and the most is {_MOST_RUNS:,}")
        self._check_algorithms()
        packed = {case.instance: case for case in self.cases if limits.command == "pack"}
        self._starts = {
            name: write_tours(case, tours, limits.runs, limits.seed, folder)
            for name, case in packed.items()
        }

    def benchmarks(self) -> dict[str, str | None]:
        """Return the benchmark instance of each case under the fixed capacity, by its label."""
        return {case.label: case.benchmark for case in self.cases if not case.options}

    def requests(self) -> Iterator[Request]:
        """Yield the runs of each contender on each case."""
        conditions = self.conditions
        for case in self.cases:
            box = competition(case.benchmark) if conditions.command == "front" else None
            seconds, rule = conditions.seconds_on(case), {"rule": case.rule} if case.rule else {}
            for one in self.contenders:
                yield Request(
                    conditions.command,
                    instance=case.source,
                    runs=conditions.runs,
                    tags={"instance": case.instance, **rule, "algorithm": one.name},
                    seconds=seconds,
                    iterations=conditions.iterations,
                    evaluations=conditions.evaluations,
                    rule=case.options,
                    start=self._starts.get(case.instance),
                    series=None if conditions.seed == PER_ALGORITHM else conditions.seed,
                    chosen_clock=conditions.clock,
                    keep=box.most if box else None,
                    estimate=0.0 if seconds else 1.0,
                    **{k: v for k, v in one._asdict().items() if k not in ("name", "varied")},
                )

    def _check_algorithms(self) -> None:
        """Refuse what an algorithm would refuse only when its turn came. The instances may not
        exist yet, so a toy stands in for them, and a built-in set for a file of scenarios."""
        limits, rules = self.conditions, []
        budget = Budget(limits.seconds, limits.iterations, None, limits.evaluations)
        for options in {case.rule: case.options for case in self.cases}.values():
            if os.path.exists(options.get("scenarios", "")):
                options = options | {"scenarios": "A"}
            rules.append(make_rule(toy(), **options))
        for one in self.contenders:
            if one.function or registry_entry(limits.command, one.algorithm):
                algorithm = pickle.loads(one.function) if one.function else one.algorithm
                with blaming(one.name):
                    method = resolve(limits.command, algorithm, one.parameters)
                for rule in rules:
                    require_support(method, Task(toy(), np.random.default_rng(0), budget, rule))

    def check(self) -> None:
        """Read every instance and rule, and make the folder for the runs."""
        for case in self.cases:
            instance = case.load()
            terms(instance, make_rule(instance, **case.options))
        with blaming(f"{self.folder}: cannot hold the runs", OSError):
            self.store.mkdir(parents=True, exist_ok=True)
        if not os.access(self.store, os.R_OK | os.X_OK):
            raise InputError(f"{self.store}: cannot be read")
