"""The functions that cut the tuning of WSM into jobs."""

import importlib.metadata

from ttpkit.runs.provenance import solver_hash
from ttpkit.studies.wsm import protocol as wsm_protocol

TUNED_GROUPS = wsm_protocol.tuned_groups(config["wsm"])
TUNING_SO_FAR = f"{RUNS}/wsm/tuning/{{name}}/{{trials}}.json"
TUNING_CODE = (
    code_hash("ttpkit.studies.wsm.tuning", without=("ttpkit.studies", "ttpkit.runs")),
    solver_hash("front", "wsm", {}, LINKERN),
    wsm_protocol.SPACE,
    importlib.metadata.version("optuna"),
)


def trial_seconds(group):
    instances, keep = TUNED_GROUPS[group].instances, config["wsm"]["keep"]
    seconds = config["wsm"]["tuning"].get("seconds", 1)
    return sum(seconds + jobs.checking_seconds(name, keep) for name in instances)


def tuning_span(w):
    """The numbers of trials that are done before a job, and after it."""
    ends = jobs.cuts(TUNED_GROUPS[w.name].trials, trial_seconds(w.name))
    until = int(w.get("trials") or ends[-1])
    return max((end for end in ends if end < until), default=0), until


def earlier_tuning(w):
    done = tuning_span(w)[0]
    return [TUNING_SO_FAR.format(name=w.name, trials=done)] if done else []
