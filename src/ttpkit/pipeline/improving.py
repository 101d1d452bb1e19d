"""`make improve`: its settings, each base's part of a pass, and a job."""

import json
import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ttpkit.catalogue.names import bases, names_of
from ttpkit.errors import require_choice, require_count, require_positive
from ttpkit.files import write_file
from ttpkit.pipeline.visits import improve, shares, shortest_visit


def read_plan(config: Mapping[str, Any]) -> tuple[list[str], int, float]:
    """Return the bases, the number of passes, and the seconds of one pass over all the bases."""
    for key in config:
        require_choice("setting of improve", key, ("core_hours", "bases", "passes"))
    for base in (chosen := str(config.get("bases", ",".join(bases()))).split(",")):
        require_choice("base", base, bases())
    passes = require_count("passes", config.get("passes", 3), 1, 100)
    hours = require_positive("the number of core-hours", config["core_hours"])
    return list(dict.fromkeys(chosen)), passes, 3600 * hours / passes


def _promises(files: Sequence[str]) -> dict[str, dict[str, float]]:
    return {Path(file).stem: json.loads(Path(file).read_text()) for file in files}


def seconds_of(base: str, chosen: list[str], seconds: float, last_pass: Sequence[str]) -> float:
    """Return a base's part of a pass. Each doubling of the time gains about as much as the last, so
    the best parts are in proportion to the gains."""
    promises, sizes = _promises(last_pass), [shortest_visit(names_of(one)[0]) for one in chosen]
    earned = [sum(promises.get(one, {}).values()) for one in chosen]
    return float(seconds * shares(sizes, earned)[chosen.index(base)])


def run_job(output: str, seconds: float, last_pass: Sequence[str]) -> None:
    """Improve the base that the `output` is named after. No two jobs should repeat a search."""
    base = Path(output).stem
    promises = improve(base, seconds, secrets.randbits(63), _promises(last_pass).get(base))
    write_file(output, json.dumps(promises))
