"""The WSM study: the tuning of its parameters. A long tuning is a chain of jobs."""


include: "wsm_tuning.smk"


rule wsm_tune:
    input:
        lambda w: [f"instances/{name}.ttp" for name in TUNED_GROUPS[w.name].instances],
        earlier=earlier_tuning,
    output:
        wsm_protocol.tuned_file(PRESET, "{name}"),
    log:
        f"{LOGS}/wsm/tune-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda w: jobs.minutes(len(range(*tuning_span(w))) * trial_seconds(w.name)),
        mem_mb=lambda w: jobs.memory_mb("front", TUNED_GROUPS[w.name].instances[0]),
    params:
        instances=lambda w: TUNED_GROUPS[w.name].instances,
        tuning=lambda w: config["wsm"]["tuning"] | {"trials": tuning_span(w)[1]},
        keep=config["wsm"]["keep"],
        linkern=LINKERN,
        code=TUNING_CODE,
    message:
        "Tuning WSM on the group {wildcards.name}, up to trial {params.tuning[trials]}"
    script:
        "../scripts/tune_wsm.py"


use rule wsm_tune as wsm_tune_so_far with:
    output:
        TUNING_SO_FAR,
    log:
        f"{LOGS}/wsm/tune-{{name}}-{{trials}}.log",
