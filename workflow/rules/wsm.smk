"""The WSM study, and the tuning of its parameters."""

from ttpkit.studies.wsm import protocol as wsm_protocol
from ttpkit.studies.wsm.tuned import optuna_version

TUNED_GROUPS = wsm_protocol.tuned_groups(SETTINGS["wsm"])


rule wsm_tune:
    input:
        lambda w: [f"instances/{name}.ttp" for name in TUNED_GROUPS[w.name].instances],
        compiled("solvers.wsm"),
    output:
        wsm_protocol.tuned_file(PRESET, "{name}"),
    log:
        f"{LOGS}/wsm/tune-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda w: schedule.minutes(wsm_protocol.tuning_seconds(SETTINGS["wsm"], TUNED_GROUPS[w.name])),
        mem_mb=lambda w: schedule.memory_mb("front", TUNED_GROUPS[w.name].instances[0]),
    params:
        step=lambda w: runs_step(
            "studies.wsm.tuning:tune",
            "wsm",
            [Request("front", "wsm", "", 1, {}, linkern=LINKERN)],
            instances=TUNED_GROUPS[w.name].instances,
            libraries=[optuna_version()],
            tuning=SETTINGS["wsm"]["tuning"] | {"trials": TUNED_GROUPS[w.name].trials},
            keep=SETTINGS["wsm"]["keep"],
            linkern=LINKERN,
            output=wsm_protocol.tuned_file(PRESET, w.name),
        ),
    shell:
        STEP
