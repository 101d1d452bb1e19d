"""What an experiment is to run, checked before any of it runs."""

import os
import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ttpkit.api.resolve import resolve
from ttpkit.api.running import require_support
from ttpkit.control.budget import Budget
from ttpkit.errors import InputError, require_choice, require_count
from ttpkit.experiments.cases import Case, cases
from ttpkit.experiments.contenders import Contender, contenders
from ttpkit.experiments.fronts import competition
from ttpkit.runs.inputs import read_inputs
from ttpkit.runs.plan import PROGRAM, Request, registry_entry
from ttpkit.search.task import Task

CLOCKS = ("cpu", "wall")
_COMMANDS = ("solve", "front")


class Terms(NamedTuple):
    """What all algorithms get alike. The fields are the arguments of `compare`."""

    runs: int = 10
    seconds: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    command: str = "solve"
    seed: int = 0
    clock: str = "cpu"

    def checked(self) -> "Terms":
        """Refuse what makes no sense, and return the rest as plain numbers."""
        require_choice("command", self.command, _COMMANDS)
        require_choice("clock", self.clock, CLOCKS)
        if [self.seconds, self.iterations, self.evaluations].count(None) != 2:
            raise InputError("give one limit for each run: seconds, iterations or evaluations")
        budget = Budget(self.seconds, self.iterations, None, self.evaluations)
        limits = (budget.seconds, budget.iterations, budget.evaluations)
        runs, seed = require_count("runs", self.runs), require_count("seed", self.seed, 0)
        return Terms(runs, *limits, self.command, seed, self.clock)

    @property
    def limit(self) -> str:
        """The limit of a run, in words."""
        if self.seconds:
            return f"{self.seconds:g} s of {'CPU' if self.clock == 'cpu' else 'wall-clock'} time"
        unit = "iterations" if self.iterations else "evaluations"
        return f"{self.iterations or self.evaluations:,} {unit}"


@dataclass(frozen=True)
class Design:
    """Every contender on every case, on the same `terms`. Its files lie in `folder`."""

    contenders: list[Contender]
    cases: list[Case]
    terms: Terms
    folder: Path

    @classmethod
    def of(
        cls, algorithms: Any, instances: Any, rules: Any, terms: Terms, folder: Path
    ) -> "Design":
        """Read the arguments of `compare`."""
        terms = terms.checked()
        if rules is not None and terms.command == "front":
            raise InputError("rules are for command='solve'; a front has a fixed capacity")
        entered = contenders(algorithms, terms.command, bool(terms.seconds))
        programs = [one.name for one in entered if one.algorithm == PROGRAM]
        if programs and terms.evaluations:
            raise InputError(f"{programs[0]} is a program, whose evaluations cannot be counted")
        return cls(entered, cases(instances, rules, folder, bool(programs)), terms, folder)

    @property
    def store(self) -> Path:
        """The folder of its stored runs."""
        return self.folder / "runs"

    def requests(self) -> Iterator[Request]:
        """Yield the runs of each contender on each case."""
        terms = self.terms
        for case in self.cases:
            rules = competition(case.source) if terms.command == "front" else None
            for one in self.contenders:
                rule = {"rule": case.rule} if case.rule else {}
                yield Request(
                    terms.command,
                    instance=case.source,
                    runs=terms.runs,
                    tags={"instance": case.instance, **rule, "algorithm": one.name},
                    seconds=terms.seconds,
                    iterations=terms.iterations,
                    evaluations=terms.evaluations,
                    rule=case.options,
                    series=terms.seed,
                    chosen_clock=terms.clock,
                    keep=rules.most if rules else None,
                    estimate=1.0,
                    **one.fields,
                )

    def check(self) -> None:
        """Read every input, and refuse what an algorithm would refuse only when its turn came."""
        terms, methods = self.terms, {}
        for one in self.contenders:
            if one.shipped or registry_entry(terms.command, one.algorithm):
                algorithm = pickle.loads(one.shipped.pickled) if one.shipped else one.algorithm
                try:
                    methods[one.name] = resolve(terms.command, algorithm, one.parameters)
                except InputError as error:
                    raise InputError(f"{one.name}: {error}") from None
        budget = Budget(terms.seconds, terms.iterations, None, terms.evaluations)
        for case in self.cases:
            instance, rule = read_inputs(case.source, case.options, None)[:2]
            for method in methods.values():
                require_support(method, Task(instance, np.random.default_rng(0), budget, rule))
        try:
            self.store.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.folder}: cannot hold the runs: {error.strerror}") from None
        if not os.access(self.store, os.R_OK | os.X_OK):
            raise InputError(f"{self.store}: cannot be read")
