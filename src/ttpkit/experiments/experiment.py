"""A finished experiment: its runs, and the way to its tables, plots and files."""

import os
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from ttpkit.analysis.baselines import caveats
from ttpkit.analysis.wording import USERS, listed, plural
from ttpkit.api.measures import make_front
from ttpkit.catalogue.names import find_name
from ttpkit.control.status import EMPTY_HANDED, OK
from ttpkit.errors import InputError, SearchWarning, require_choice
from ttpkit.experiments import results
from ttpkit.experiments.cases import Case, rule_name
from ttpkit.experiments.design import Design
from ttpkit.experiments.ioh import write_ioh
from ttpkit.experiments.results import Box, Curve, Curves, Measure
from ttpkit.experiments.table import Table, make_table
from ttpkit.files import PathLike
from ttpkit.formats.text import stem
from ttpkit.model.front import TIME_PROFIT, Front
from ttpkit.model.instance import Instance
from ttpkit.model.objective import evaluate
from ttpkit.runs.identity import read_inputs
from ttpkit.runs.plan import PROGRAM
from ttpkit.runs.record import Line
from ttpkit.runs.store import StoredRun, read_run, stored_file
from ttpkit.search.single import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LATE = 0.05
"""A share of the time limit."""
_NO_CURVE = Curve(np.empty(0), np.empty(0))
_NAMED = 5
"""How many algorithms and causes a warning lists."""


class Experiment:
    """What `compare` returns.

    Attributes:
        runs: a DataFrame with a row for each run; docs/experiments.md lists its columns.
        measure: the column by which runs are compared, "objective" or "hypervolume".
        boxes: for fronts, each instance's box, which has a `nadir` and an `ideal` point.
    """

    def __init__(self, design: Design, lines: list[Line]) -> None:
        self._design, self._lines = design, lines
        runs = pd.DataFrame([line.columns for line in lines])
        self._rows = results.by_case(runs, range(len(lines)))
        self.measure = design.conditions.measure
        self.boxes: dict[str, Box] = {}
        self._converted: set[int] = set()  # Rows whose traces are of other objectives.
        self._scores = runs.objective.mask(runs.status.isin(EMPTY_HANDED)).to_numpy(float, True)
        if self.measure == "hypervolume":
            for case in design.cases:
                self._score_fronts(case)
        runs[self.measure] = self._scores
        is_single = self.measure == "objective"
        known = results.known_values(runs, design.benchmarks()) if is_single else {}
        self._gaps = results.gap_table(runs, known)
        self.runs = self._completed(results.with_gaps(runs, known) if known else runs)
        if endings := self._endings():
            cause = "; ".join(endings[:_NAMED]) + "; and more" * (len(endings) > _NAMED)
            warnings.warn(f"{cause}. See `status` in the runs", SearchWarning, stacklevel=3)

    def __repr__(self) -> str:
        names, conditions = ", ".join(self._design.names), self._design.conditions
        return f"<Experiment: {len(self.runs):,} runs of {names}, of {conditions.limit} each>"

    def _completed(self, runs: pd.DataFrame) -> pd.DataFrame:
        runs["took"] = np.array([line.record.took for line in self._lines], float)
        for name in ("wall", "error"):
            runs[name] = [getattr(line.record, name) for line in self._lines]
        varied = pd.DataFrame([one.varied for one in self._design.contenders], self._design.names)
        for name in varied:
            runs[f"parameter {name}" if name in runs else name] = runs.algorithm.map(varied[name])
        first = [name for name in ("instance", "rule", "algorithm", "run", "seed") if name in runs]
        order = dict.fromkeys([*first, self.measure, "status", "took", "wall", *runs])
        return runs[list(order)].astype({"steps": "Int64", "wall": float})

    def _endings(self) -> list[str]:
        """Say which runs were not ordinary, with the first cause of each kind."""
        odd, said = self.runs[self.runs.status != OK], []
        for (name, status), own in odd.groupby(["algorithm", "status"], sort=False):
            error = own.error.iloc[0]
            cause = f", as on {own.instance.iloc[0]}: {error}" if isinstance(error, str) else ""
            count = plural(len(own), "run")
            said.append(f"{count} of {name} ended with {str(status).replace('_', ' ')!r}{cause}")
        return said

    def _stored(self, row: int) -> StoredRun:
        record = self._lines[row].record
        stored = read_run(stored_file(record.key, self._design.store))
        if stored.details.get("reads") != record.reads:
            raise InputError(f"{record} was replaced, since what it reads changed; compare again")
        return stored

    def _score_fronts(self, case: Case) -> None:
        """Fronts that trade different objectives are all taken as fronts of time and profit."""
        rows = (row for own in self._rows[case.label].values() for row in own)
        points, kinds = {}, {}
        for row in filter(lambda row: not np.isnan(self._scores[row]), rows):
            front = cast(Front, self._stored(row).found)
            points[row], kinds[row] = front.points, front.objectives
        if not points:
            return
        if len(set(kinds.values())) > 1:
            instance = case.load()
            for row in (row for row, kind in kinds.items() if kind != TIME_PROFIT):
                front = cast(Front, self._stored(row).found)
                points[row] = make_front(instance, (front[k] for k in range(len(front)))).points
                self._converted.add(row)
        box = results.competition(case.benchmark) if TIME_PROFIT in kinds.values() else None
        self.boxes[case.instance] = box = box or results.box_around(list(points.values()))
        self._scores[list(points)] = [box.score(own) for own in points.values()]

    def _curve(self, row: int) -> Curve:
        line, conditions = self._lines[row], self._design.conditions
        if np.isnan(self._scores[row]):
            return _NO_CURVE
        stored = self._stored(row)
        moments, values = stored.trace[:, 0], stored.trace[:, -1]
        if conditions.evaluations:
            moments = np.array(stored.details["found_at"], float)
        if self.measure == "hypervolume":  # Its trace has samples of earlier fronts.
            box, points, times = self.boxes[line.tags["instance"]], stored.trace[:, 1:], moments
            moments = np.unique(times)[-1 if row in self._converted else 0 :]
            earlier = [box.score(points[times == moment]) for moment in moments[:-1]]
            best = np.maximum.accumulate([*earlier, self._scores[row]])
            values = np.minimum(best, self._scores[row])
        return Curve(moments, values)

    def _cases(self, instances: Any = None) -> list[Case]:
        if instances is None:
            return self._design.cases
        single = isinstance(instances, str | os.PathLike | Instance)
        names = [self._instance(one) for one in ([instances] if single else instances)]
        return [case for name in names for case in self._design.cases if case.instance == name]

    def _instance(self, given: Instance | PathLike) -> str:
        known = dict.fromkeys(case.instance for case in self._design.cases)
        text = given.name if isinstance(given, Instance) else os.fspath(given)
        name = next((n for n in (text, str(find_name(text)), stem(text)) if n in known), text)
        require_choice("instance", name, known)
        return name

    def _each(self, of_row: Any, instances: Any = None, without: Any = ()) -> dict[str, Any]:
        """Return something of each run, by the label of its case and then by its algorithm."""
        names = [name for name in self._design.names if name not in without]
        return {
            case.label: {name: list(map(of_row, self._rows[case.label][name])) for name in names}
            for case in self._cases(instances)
        }

    def _curves(
        self, instances: Any = None, measure: str | None = None, better: str | None = None
    ) -> tuple[Curves, Measure | None]:
        """Return the traces, or else the final values of a measure that has none."""
        other, values = results.measured(self.runs, self.measure, measure, better)
        if other == Measure(self.measure):
            return self._each(self._curve, instances), None
        ends = {row: Curve(np.zeros(1), np.array([end])) for row, end in values.dropna().items()}
        return self._each(lambda row: ends.get(row, _NO_CURVE), instances, other.left_out), other

    def best(
        self, instance: Instance | PathLike, algorithm: str | None = None, rule: Any = None
    ) -> Result | Front:
        """Return the best run's `Result` on an instance, or its `Front`: of one algorithm, or of
        any. `rule` is a name in the column "rule", and is needed if there are several."""
        cases = self._cases(instance)
        rule = rule if rule is None or isinstance(rule, str) else rule_name(rule)
        rules = [case.rule for case in cases if case.rule]
        rule = f"{rule}{USERS}" if rule not in rules and f"{rule}{USERS}" in rules else rule
        if rule is not None or len(cases) > 1:
            require_choice("rule", rule, rules)
        case = next(case for case in cases if rule in (None, case.rule))
        if algorithm is not None:
            require_choice("algorithm", algorithm, self._design.names)
        names = self._design.names if algorithm is None else [algorithm]
        rows = [row for name in names for row in self._rows[case.label][name]]
        if np.isnan(self._scores[rows]).all():
            raise InputError(f"no run of {algorithm or 'any'} on {case.label} found a solution")
        stored = self._stored(row := rows[int(np.nanargmax(self._scores[rows]))])
        if isinstance(stored.found, Front):
            return stored.found
        inputs, record = read_inputs(case.source, case.options, None), self._lines[row].record
        return Result(
            **vars(evaluate(inputs.instance, stored.found, inputs.rule)),
            solution=stored.found,
            seconds=record.took or 0.0,
            trace=stored.trace,
            bound=None,
            steps=record.steps,
            status=record.status,
            optimal=bool(record.optimal),
            upper_bound=record.upper_bound,
            evaluations=record.offers or 0,
            logged=record.logged or {},
        )

    def table(
        self,
        baseline: str | None = None,
        *,
        measure: str | None = None,
        better: str | None = None,
        level: float = 0.05,
        family: str = "table",
    ) -> Table:
        """Return each algorithm's mean on each instance, and tests against the `baseline`, which by
        default is the first algorithm. The `measure` may be any column of `runs`, and `better` says
        whether "higher" or "lower" is. Holm's correction holds the `level` for a `family` of tests:
        the whole "table", each "instance" or each "algorithm"."""
        design = self._design
        chosen, values = results.measured(self.runs, self.measure, measure, better)
        if baseline in chosen.left_out:
            raise InputError(f"the baseline {baseline} has no value for {chosen.column}")
        shown = [one for one in design.contenders if one.name not in chosen.left_out]
        usual = shown[0].name if design.baseline in chosen.left_out else design.baseline
        samples = self._each(values.get, None, chosen.left_out)
        table = make_table(samples, baseline or usual, level, family, chosen, design.conditions)
        notes = caveats(one.algorithm for one in shown) + self._overtime()
        return replace(table, caption=table.caption + notes)

    def gaps(self) -> pd.DataFrame:
        """Return a row for each instance that has a best known value: that value, each algorithm's
        mean gap to it in percent, and any run that is a new best."""
        return self._gaps.copy()

    def _overtime(self) -> str:
        """Say which programs had time to start up, and which algorithms handed in much too late."""
        programs = (one for one in self._design.contenders if one.algorithm == PROGRAM)
        startups = ((one.name, one.parameters.get("startup")) for one in programs)
        said = "".join(f" {name} had {t:g} s more to start up." for name, t in startups if t)
        times = self.runs[["took", "seconds"]].astype(float).dropna()
        means = times.groupby(self.runs.algorithm, sort=False).mean()
        late = means.took[means.took > (1 + _LATE) * means.seconds]
        words = listed(f"{name} {seconds:.3g} s" for name, seconds in late.items())
        return said + (words and f" Some took longer than the limit, on average: {words}.")

    def plot(
        self,
        kind: str | None = None,
        path: PathLike | None = None,
        *,
        instances: Any = None,
        measure: str | None = None,
        better: str | None = None,
    ) -> "Figure":
        """Return a matplotlib figure of all `instances` or of some, and write it to any `path`. The
        `kind` is "convergence", "ecdf", "critical_difference" or "box". Another `measure`, as for
        `table`, has only the last two. The default is "convergence", or else "box"."""
        from ttpkit.analysis.style import save
        from ttpkit.experiments.plots import draw

        curves, other = self._curves(instances, measure, better)
        kind = kind or ("box" if other else "convergence")
        figure = draw(kind, curves, self._design.conditions, other)
        if path is not None:
            save(figure, path)
        return figure

    def to_ioh(self, folder: PathLike) -> None:
        """Write every run's trace in the format that IOHanalyzer reads."""
        write_ioh(folder, self._each(self._curve), self._design.cases, self._design.conditions)

    def report(self, path: PathLike, baseline: str | None = None, **measure: str | None) -> None:
        """Write one HTML file that says what was done, with the table and the plots in it. It takes
        `measure` and `better` as `table` does."""
        from ttpkit.experiments.report import write_report

        write_report(path, self, baseline, **measure)
