"""Writes traces as IOHexperimenter does, so that IOHanalyzer and IOHinspector read them."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.catalogue.names import instances
from ttpkit.experiments.cases import Case
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.results import Curve, Curves
from ttpkit.files import PathLike, write_chosen
from ttpkit.model.instance import fingerprint
from ttpkit.sources import digest

_VERSION = "0.3.18"
"""Of IOHexperimenter, whose format this is."""
_TICKS = 1000
"""The format counts whole evaluations. Without a limit on those, a millisecond stands for one."""


def _records(curve: Curve, floor: float, evaluations: int | None, end: int) -> dict[int, float]:
    """Return the best value at each count that set a record, and at the `end` of the budget. A run
    must start at the count 1, so it has the `floor` until its first solution."""
    scale = 1 if evaluations else _TICKS
    counts = np.maximum(np.ceil(scale * curve.moments), 1).astype(int).tolist()
    records = {1: floor} | dict(zip(counts, curve.values.tolist(), strict=True))
    return records | {max(end, *records): records[max(records)]}


def _run(records: dict[int, float]) -> dict[str, Any]:
    count, value = max(records.items(), key=lambda record: record[1])
    return {"instance": 1, "evals": max(records), "best": {"evals": count, "y": value, "x": []}}


def _number(case: Case) -> int:
    """Return a number that is the same in every export: the place of a benchmark instance among
    all of them, or else a higher one, from a hash. IOHanalyzer takes 32 bits."""
    if not case.options and case.label == case.benchmark:
        return instances().index(case.label) + 1
    content = repr((case.label, fingerprint(case.load()), sorted(case.options.items())))
    return 10_000 + int(digest(content.encode()), 16) % 2_000_000_000


def write_ioh(folder: PathLike, curves: Curves, cases: list[Case], conditions: Conditions) -> None:
    """Write a folder for each algorithm. An instance is a function, whose dimension is its number
    of cities."""
    unit = "evaluations" if conditions.evaluations else "milliseconds in place of evaluations"
    for case in cases:
        number = _number(case)
        label, own, cities = case.label, curves[case.label], case.n_cities
        end = conditions.evaluations or round(_TICKS * (conditions.seconds_on(case) or 0))
        values = np.concatenate([curve.values for runs in own.values() for curve in runs])
        floor = float(values.min() - (np.ptp(values) or 1)) if len(values) else 0.0  # Below all.
        for name, runs in own.items():
            traces = [_records(curve, floor, conditions.evaluations, end) for curve in runs]
            home = Path(folder, f"{digest(name.encode())[:6]}-{_plain(name)}")
            data = f"data_f{number}_{_plain(label)}/IOHprofiler_f{number}_DIM{cities}.dat"
            blocks = ("".join(f"{at} {y!r}\n" for at, y in one.items()) for one in traces)
            text = "".join(f"evaluations raw_y\n{block}" for block in blocks)
            purpose = f"runs of {conditions.limit} from the seed {conditions.seed}"
            write_chosen(home / data, text.encode(), purpose)
            scenario = {"dimension": cities, "path": data, "runs": list(map(_run, traces))}
            index = {
                "version": _VERSION,
                "suite": "TTP",
                "function_id": number,
                "function_name": label,
                "maximization": True,
                "algorithm": {"name": name, "info": unit},
                "attributes": ["evaluations", "raw_y"],
                "scenarios": [scenario],
            }
            path = home / f"IOHprofiler_f{number}_{_plain(label)}.json"
            write_chosen(path, json.dumps(index, indent=1).encode(), purpose)


def _plain(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9.-]+", "_", name)[:60]
