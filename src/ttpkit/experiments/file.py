"""An experiment that a YAML file describes, for the command line and for Snakemake."""

import contextlib
import glob
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.analysis.tables import write_csv
from ttpkit.errors import InputError, require_choice
from ttpkit.experiments.contenders import entries, split_command
from ttpkit.experiments.design import Design, Terms
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.running import obtain
from ttpkit.formats.config import as_number, read_yaml
from ttpkit.runs.line import Line
from ttpkit.runs.plan import Request

_KEYS = ("algorithms", "instances", *Terms._fields, "rules", "folder", "cores", "baseline")
REPORT = "report.html"


class Described(NamedTuple):
    """A file's `design`, the `home` in which its algorithms run, the `cores` that it asks for, and
    the `baseline` of its table."""

    design: Design
    home: str
    cores: int | None
    baseline: str | None

    def obtain(self, requests: list[Request], cores: int | None) -> list[Line]:
        """Return the lines of some of its runs."""
        with contextlib.chdir(self.home):
            return obtain(self.design, requests, cores)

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


def _absolute(value: Any, *folders: str) -> Any:
    """Give each file that a value names its whole path, in the first folder that has it."""
    if isinstance(value, Mapping):
        return {key: _absolute(item, *folders) for key, item in value.items()}
    if isinstance(value, list):
        return [_absolute(item, *folders) for item in value]
    for folder in folders if isinstance(value, str) else ():
        if _lies_in(folder, value):
            return os.path.join(folder, value)
    return value


def _lies_in(folder: str, word: str) -> bool:
    file = word.rpartition(":")[0] if ".py:" in word else word
    return os.path.exists(os.path.join(folder, file)) or bool(glob.glob(file, root_dir=folder))


def _algorithms(given: Any, home: str) -> list[dict[str, Any]]:
    """Files beside the YAML file keep their names, which are part of a run's key."""

    def placed(word: Any) -> Any:
        is_path = isinstance(word, str) and re.search(r"\w[./]\w|^\./", word)
        return _absolute(word, os.getcwd()) if is_path and not _lies_in(home, word) else word

    found = entries(given)
    for entry in found:
        if isinstance(entry.get("command"), str):
            entry["command"] = split_command(entry["command"])
        for key in entry.keys() & {"function", "command", "files"}:
            several = isinstance(entry[key], list)
            entry[key] = list(map(placed, entry[key])) if several else placed(entry[key])
    return found


def read_experiment(path: str, folder: str | None = None) -> Described:
    """Read a file whose keys are the arguments of `compare`. Its runs go into `folder`, or else
    into the one that it names, or else into one beside it that has its name."""
    settings = {str(key).lower(): _numbers(value) for key, value in read_yaml(Path(path)).items()}
    home = os.path.dirname(os.path.abspath(path))
    try:
        for key in settings:
            require_choice("key", key, _KEYS)
        if missing := [key for key in _KEYS[:2] if not settings.get(key)]:
            raise InputError(f"it names no {missing[0]}")
        terms = Terms(**{key: settings[key] for key in Terms._fields if key in settings})
        own = str(settings.get("folder") or Path(path).stem + "-runs" * (not Path(path).suffix))
        instances, rules = (
            _absolute(settings.get(key), home, os.getcwd()) for key in ("instances", "rules")
        )
        algorithms = _algorithms(settings["algorithms"], home)
        place = Path(folder or Path(home, own)).absolute()
        with contextlib.chdir(home):
            design = Design.of(algorithms, instances, rules, terms, place)
        if (baseline := settings.get("baseline")) is not None:
            require_choice("baseline", str(baseline), [one.name for one in design.contenders])
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    return Described(design, home, settings.get("cores"), baseline and str(baseline))
