"""Solver runs. A job is a batch of runs; it skips those that are already in runs/."""


rule compile:
    output:
        compiled("{module}"),
    log:
        "logs/compiled/{module}.log",
    conda:
        ENVIRONMENT
    priority: 100
    resources:
        compilers=1,  # The default profile allows one at a time, so shared kernels are compiled once.
    params:
        step=lambda w: step(
            "runs.warm_up:warm_up", (w.module,), module=w.module, output=compiled(w.module)
        ),
    shell:
        STEP


rule runs:
    input:
        batch_inputs,
    output:
        schedule.batch_file(PRESET, "{study}", "{name}"),
    log:
        f"{LOGS}/{{study}}/runs-{{name}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda wildcards: job_of(wildcards).minutes,
        mem_mb=lambda wildcards: job_of(wildcards).memory_mb,
    params:
        step=batch_step,
    shell:
        STEP


for study in STUDIES:

    rule:
        name:
            study
        input:
            whole(study),

    rule:
        name:
            f"{study}_gather"
        input:
            batches=batch_files(study),
            further=prepared_files(study),
        output:
            data_files(study),
        log:
            f"{LOGS}/{study}/gather.log",
        conda:
            ENVIRONMENT
        resources:
            runtime=schedule.minutes(0.2 * sum(c.runs for job in JOBS[study].values() for c in job.requests)),
            mem_mb=8000,
        params:
            step=gather_step(study),
        shell:
            "python -m ttpkit.pipeline.step {params.step:q} {input.batches:q} 2>&1 | tee {log:q}"


rule cost:
    log:
        f"{LOGS}/cost.log",
    conda:
        ENVIRONMENT
    params:
        report=lambda wildcards: schedule.cost_report(SETTINGS),
    shell:
        "echo {params.report:q} | tee {log:q}"
