"""Tunes WSM on one group of instances with Optuna, where the paper used irace."""

import json
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import optuna

from ttpkit.control.status import NOTHING_FOUND
from ttpkit.errors import InputError
from ttpkit.files import write_file
from ttpkit.runs.making import Run, execute
from ttpkit.runs.plan import Box, Request, instance_file
from ttpkit.runs.record import Record
from ttpkit.studies.base import Settings
from ttpkit.studies.wsm.protocol import SPACE

_OLDEST_OPTUNA = 5


def _suggest(trial: optuna.Trial, name: str, values: Any) -> Any:
    if isinstance(values, list):
        return trial.suggest_categorical(name, values)
    low, high, step = values
    if isinstance(low, int):
        return trial.suggest_int(name, low, high)
    return round(trial.suggest_float(name, low, high, step=step), 2)


def tune(
    instances: list[str],
    tuning: Settings,
    keep: int,
    linkern: str | None,
    output: str,
    earlier: str | None = None,
    is_last: bool = True,
) -> None:
    """Write the parameters with the best mean hypervolume. The first trial has the normal
    distribution, so that the uniform one, which the paper says tuning picks, has no head start.

    Each instance is scaled by a front of the general parameters, which is not a trial.

    A long tuning is cut into jobs. One that is not the last writes the scores so far instead,
    and the next is given that file as `earlier`. The sampler is seeded, so it goes on from there.
    """
    if int(optuna.__version__.partition(".")[0]) < _OLDEST_OPTUNA:
        raise InputError(
            f"tuning needs Optuna {_OLDEST_OPTUNA} or later, as {optuna.__version__} proposes "
            "other trials; upgrade it"
        )
    past = json.loads(Path(earlier).read_text()) if earlier else {"boxes": {}, "scores": []}
    boxes, scores = past["boxes"], past["scores"]
    limit: dict[str, Any] = {name: tuning.get(name) for name in ("seconds", "iterations")}

    def run(instance: str, parameters: dict[str, Any], box: Box) -> Record:
        options = {"keep": keep, "linkern": linkern, "box": box, "parameters": parameters, **limit}
        wanted = Run.of(Request("front", "wsm", instance_file(instance), 1, {}, **options), 0)
        found = wanted.measured(execute(wanted.identity, wanted.inputs))
        if found.status == NOTHING_FOUND:
            raise InputError(f"WSM found nothing on {instance}; give wsm.tuning more time")
        return found

    for instance in () if boxes else instances:
        front = run(instance, {}, None).front
        assert front
        first, last = front.points[[0, -1]].tolist()
        boxes[instance] = [[1.1 * last[0], 0], [first[0], last[1] + 1]]

    def objective(trial: optuna.Trial) -> float:
        parameters = {name: _suggest(trial, name, values) for name, values in SPACE.items()}
        trial.set_user_attr("parameters", parameters)
        if trial.number == len(scores):
            volumes = [run(name, parameters, boxes[name]).hypervolume for name in instances]
            scores.append(float(np.array(volumes).mean()))
        return scores[trial.number]

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    sampler = optuna.samplers.TPESampler(seed=zlib.crc32(instances[0].encode()))
    study = optuna.create_study(direction="maximize", sampler=sampler)
    study.enqueue_trial({"distribution": "normal"})
    study.optimize(objective, tuning["trials"])
    write_file(output, json.dumps(study.best_trial.user_attrs["parameters"] if is_last else past))
