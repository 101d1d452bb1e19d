"""An experiment that a YAML file describes, for the command line and for Snakemake."""

import glob
import os
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.analysis.tables import write_csv
from ttpkit.errors import InputError, require_choice
from ttpkit.experiments.contenders import entries
from ttpkit.experiments.design import Design, Terms
from ttpkit.experiments.experiment import Experiment
from ttpkit.formats.config import as_number, read_yaml
from ttpkit.runs.line import Line

_KEYS = ("algorithms", "instances", *Terms._fields, "rules", "folder", "cores", "baseline")
REPORT = "report.html"


class Described(NamedTuple):
    """A file's `design`, the `cores` that it asks for, and the `baseline` of its table."""

    design: Design
    cores: int | None
    baseline: str | None

    def write_results(self, lines: list[Line]) -> Experiment:
        """Write the runs, the table and the report into the experiment's folder."""
        experiment, folder = Experiment(self.design, lines), self.design.folder
        write_csv(str(folder / "runs.csv"), experiment.runs)
        table = experiment.table(self.baseline)
        table.to_latex(folder / "table.tex")
        table.to_markdown(folder / "table.md")
        experiment.report(folder / REPORT, self.baseline)
        return experiment


def _numbers(value: Any) -> Any:
    """Read 1e3 as the whole number that it is."""
    if isinstance(value, Mapping):
        return {key: _numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_numbers(item) for item in value]
    number = as_number(value)
    return int(number) if number is not value and number.is_integer() else number


def _beside(value: Any, home: str) -> Any:
    """Find the files that a value names in the folder of the YAML file, if they are there."""
    if isinstance(value, Mapping):
        return {key: _beside(item, home) for key, item in value.items()}
    if isinstance(value, list):
        return [_beside(item, home) for item in value]
    if isinstance(value, str) and value and home:
        file = value.rpartition(":")[0] if ".py:" in value else value
        if os.path.exists(os.path.join(home, file)) or glob.glob(file, root_dir=home):
            return os.path.join(home, value)
    return value


def _algorithms(given: Any, home: str) -> list[dict[str, Any]]:
    found = entries(given)
    for entry in found:
        if home and isinstance(entry.get("command"), str):
            entry["command"] = shlex.split(entry["command"])
        entry |= {
            k: _beside(entry[k], home) for k in ("function", "command", "files") if k in entry
        }
    return found


def read_experiment(path: str, folder: str | None = None) -> Described:
    """Read a file whose keys are the arguments of `compare`. Its runs go into `folder`, or else
    into the one that it names, or else into one beside it that has its name."""
    settings = {str(key).lower(): _numbers(value) for key, value in read_yaml(Path(path)).items()}
    home = os.path.dirname(path)
    try:
        for key in settings:
            require_choice("key", key, _KEYS)
        if missing := [key for key in _KEYS[:2] if not settings.get(key)]:
            raise InputError(f"it names no {missing[0]}")
        terms = Terms(**{key: settings[key] for key in Terms._fields if key in settings})
        own = str(settings.get("folder") or Path(path).stem + "-runs" * (not Path(path).suffix))
        instances, rules = (_beside(settings.get(key), home) for key in ("instances", "rules"))
        algorithms = _algorithms(settings["algorithms"], home)
        design = Design.of(algorithms, instances, rules, terms, Path(folder or Path(home, own)))
        if (baseline := settings.get("baseline")) is not None:
            require_choice("baseline", str(baseline), [one.name for one in design.contenders])
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    return Described(design, settings.get("cores"), baseline and str(baseline))
