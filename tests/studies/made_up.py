"""Made-up runs of a study's full protocol, whose values a test chooses."""

import functools
import importlib
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.base import EXTRA
from ttpkit.studies.study import study_named

CONFIG = Path(__file__).parents[2] / "config"


def part(study, module):
    return importlib.import_module(f"ttpkit.studies.{study}.{module}")


@functools.cache
def planned(study, preset="paper"):
    requests = study_named(study).plan(load_settings(CONFIG, {"preset": preset, "linkern": "x"}))
    rows = [
        {
            "thorough": False,
            "version": "library",
            **request.tags,
            "run": run,
            "seconds": request.seconds,
            "iterations": request.iterations,
        }
        | {"solutions": int(request.command == "front"), "status": "ok"}
        for request in requests
        for run in range(request.runs)
    ]
    return pd.DataFrame(rows).astype({"seconds": float, "iterations": float})


def results_of(study, gains=(), level=1000.0, noise=0.01, preset="paper", **files):
    """Every run has the `level`, some `noise`, and each gain whose query it matches, in percent."""
    runs = planned(study, preset)
    percent = np.random.default_rng(0).normal(0, noise, len(runs))
    for query, gain in dict(gains).items():
        percent = percent + gain * runs.eval(query)
    values = (level(runs) if callable(level) else level) * (1 + percent / 100)
    results = study_named(study).results(preset)
    results.attempts = runs.assign(
        objective=values, hypervolume=values, comparable=values, length=runs.run, matched_time=True
    )[runs.algorithm != EXTRA]
    results.data = files.get
    return results


def tours(best):
    """A hundred tours of two generators, in both directions, of which one earns more."""
    rows = [
        (instance, generator, 585 + k % 3, k % 10 + 10 * (generator == best))
        for instance in "abc"
        for generator in ("inver-over", "optimal")
        for k in range(200 if generator == "inver-over" or best != "inver-over" else 50)
    ]
    return pd.DataFrame(rows, columns=["instance", "generator", "length", "reward"])
