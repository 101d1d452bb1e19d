"""An experiment that a YAML file describes, for the command line and for Snakemake."""

import contextlib
import glob
import os
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.analysis.tables import write_csv
from ttpkit.errors import blaming, require_choice
from ttpkit.experiments.contenders import entries, split_command
from ttpkit.experiments.design import KEYS, Design
from ttpkit.experiments.experiment import Experiment
from ttpkit.experiments.running import run_all
from ttpkit.files import require_made_for, write_chosen
from ttpkit.formats.config import lower_keys, read_yaml
from ttpkit.runs.plan import Request
from ttpkit.runs.record import Line

REPORT = "report.html"
_RESULTS = ("runs.csv", "table.tex", "table.md", REPORT)


class ExperimentFile(NamedTuple):
    """A file's `design`, the `home` in which its algorithms run, and the `cores` it asks for.
    Its `name` is its path from the design's folder, so the two can be moved together. Its table and
    report are `shown` by a measure."""

    design: Design
    home: str
    cores: int | None
    name: str
    shown: dict[str, Any]

    def run_all(self, requests: list[Request], cores: int | None) -> list[Line]:
        """Return the lines of some of its runs."""
        with contextlib.chdir(self.home):
            return run_all(self.design, requests, cores)

    def write_results(self, lines: list[Line]) -> Experiment:
        """Write the runs, the table and the report into the experiment's folder. The `lines` are in
        the order of the requests, and their runs are in the design's store."""
        experiment = Experiment(self.design, lines)
        with tempfile.TemporaryDirectory() as drafts:
            runs, latex, markdown, report = files = [Path(drafts, name) for name in _RESULTS]
            write_csv(str(runs), experiment.runs)
            (table := experiment.table(**self.shown)).to_latex(latex)
            table.to_markdown(markdown)
            experiment.report(report, **self.shown)
            for file in files:
                write_chosen(self.design.folder / file.name, file.read_bytes(), self.name)
        return experiment


def _absolute(value: Any, *folders: str) -> Any:
    """Give each file that a value names its whole path, in the first folder that has it."""
    if isinstance(value, Mapping):
        return {key: _absolute(item, *folders) for key, item in value.items()}
    if isinstance(value, list):
        return [_absolute(item, *folders) for item in value]
    holders = (folder for folder in folders if isinstance(value, str) and _lies_in(folder, value))
    return next((os.path.join(folder, value) for folder in holders), value)


def _lies_in(folder: str, word: str) -> bool:
    file = word.rpartition(":")[0] if ".py:" in word else word
    found = glob.glob(file.replace("{instance}", "*"), root_dir=folder)
    return os.path.exists(os.path.join(folder, file)) or bool(found)


def _algorithms(given: Any, home: str) -> list[dict[str, Any]]:
    """Files beside the YAML file keep their names, which are part of a run's key."""

    def placed(word: Any) -> Any:
        is_path = isinstance(word, str) and re.search(r"\w[./]\w|^\./", word)
        return _absolute(word, os.getcwd()) if is_path and not _lies_in(home, word) else word

    found = entries(given)
    for entry in found:
        if isinstance(entry.get("command"), str):
            entry["command"] = split_command(entry["command"])
        for key in entry.keys() & {"function", "reward", "command", "files"}:
            several = isinstance(entry[key], list)
            entry[key] = list(map(placed, entry[key])) if several else placed(entry[key])
    return found


def read_experiment(
    path: str, folder: str | None = None, in_workflow: bool = False
) -> ExperimentFile:
    """Read a file whose keys are the arguments of `compare`. Its runs go into `folder`, or else
    into the one that it names, or else into one beside it that has its name. `in_workflow` is as
    for `Design`."""
    given = lower_keys(read_yaml(Path(path)), path)
    home = os.path.dirname(os.path.abspath(path))
    with blaming(path, ValueError):
        for key in given:
            require_choice("key", key, (*KEYS, "folder", "cores", "measure", "better"))
        shown = {key: given.pop(key, None) for key in ("measure", "better")}
        own = str(given.pop("folder", None) or Path(path).stem + "-runs" * (not Path(path).suffix))
        place, cores = Path(folder or Path(home, own)).absolute(), given.pop("cores", None)
        name = Path(os.path.relpath(os.path.realpath(path), place.resolve())).as_posix()
        for result in _RESULTS:
            require_made_for(place / result, name)
        for key in ("instances", "rules", "tours"):
            given[key] = _absolute(given.get(key), home, os.getcwd())
        given["algorithms"] = _algorithms(given.get("algorithms"), home)
        with contextlib.chdir(home):
            return ExperimentFile(Design(given, place, in_workflow), home, cores, name, shown)
