"""The WSM study, and the tuning of its parameters. A long tuning is a chain of jobs."""


include: "wsm_tuning.smk"


rule wsm_tune:
    input:
        lambda w: [f"instances/{name}.ttp" for name in TUNED_GROUPS[w.name].instances],
        earlier_tuning,
        compiled("solvers.wsm"),
    output:
        wsm_protocol.tuned_file(PRESET, "{name}"),
    log:
        f"{LOGS}/wsm/tune-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda w: schedule.minutes(len(range(*tuning_span(w))) * trial_seconds(w.name)),
        mem_mb=lambda w: schedule.memory_mb("front", TUNED_GROUPS[w.name].instances[0]),
    params:
        step=tuning_step,
    shell:
        STEP


use rule wsm_tune as wsm_tune_so_far with:
    output:
        TUNING_SO_FAR,
    log:
        f"{LOGS}/wsm/tune-{{name}}-{{trials}}.log",
