"""The helpers that cut the tuning of WSM into jobs."""

from ttpkit.studies.wsm import protocol as wsm_protocol
from ttpkit.studies.wsm.tuned import optuna_version

TUNED_GROUPS = wsm_protocol.tuned_groups(SETTINGS["wsm"])
TUNING_SO_FAR = f"{RESULTS}/wsm/work/tuning/{{name}}/{{trials}}.json"


def trial_seconds(group):
    instances, keep = TUNED_GROUPS[group].instances, SETTINGS["wsm"]["keep"]
    runs = wsm_protocol.tuning_seconds(SETTINGS["wsm"], wsm_protocol.Tuning(instances, 1))
    return runs + sum(schedule.checking_seconds(name, keep) for name in instances)


def tuning_span(w):
    """The numbers of trials that are done before a job, and after it."""
    ends = schedule.cuts(TUNED_GROUPS[w.name].trials, trial_seconds(w.name))
    until = int(w.get("trials") or ends[-1])
    return max((end for end in ends if end < until), default=0), until


def earlier_tuning(w):
    done = tuning_span(w)[0]
    return [TUNING_SO_FAR.format(name=w.name, trials=done)] if done else []


def tuning_step(w):
    (instances, trials), until = TUNED_GROUPS[w.name], w.get("trials")
    return runs_step(
        "studies.wsm.tuning:tune",
        "wsm",
        [Request("front", "wsm", "", 1, {}, linkern=LINKERN)],
        libraries=[optuna_version()],
        instances=instances,
        tuning=SETTINGS["wsm"]["tuning"] | {"trials": trials},
        keep=SETTINGS["wsm"]["keep"],
        linkern=LINKERN,
        output=TUNING_SO_FAR.format(**w) if until else wsm_protocol.tuned_file(PRESET, w.name),
        until=until and int(until),
        earlier=next(iter(earlier_tuning(w)), None),
    )
