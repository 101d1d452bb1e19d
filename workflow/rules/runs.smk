"""Solver runs. A job is a batch of runs, and its output is a folder with their solutions and rows."""

from ttpkit.pipeline.changes import changes, note_changes

WATCHED = [name for name, job in JOBS.items() if job.is_watched(HOME)]
CHANGES = changes(RUNS, WATCHED, HOME) if workflow.is_main_process else {}


onstart:
    jobs.list_jobs(RUNS, JOBS)
    note_changes(RUNS, CHANGES)


rule compile:
    output:
        touch(compiled("{module}")),
    log:
        f"{LOGS}/compile/{{module}}.log",
    conda:
        ENVIRONMENT
    priority: 100
    resources:
        compilers=1,  # The default profile allows one at a time, so shared kernels are compiled once.
    params:
        code=lambda wildcards: code(wildcards.module),
    message:
        "Compiling the kernels of {wildcards.module}"
    script:
        "../scripts/compile_kernels.py"


rule runs:
    input:
        job_inputs,
    output:
        directory(f"{RUNS}/{{study}}/{{job}}"),
    log:
        f"{LOGS}/{{study}}/runs-{{job}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda wildcards: job_of(wildcards).minutes,
        mem_mb=lambda wildcards: job_of(wildcards).memory_mb,
    params:
        job=job_of,  # The folder's name is a hash of these runs and their settings.
        home=HOME,
        code=lambda wildcards: job_of(wildcards).code,
        changes=lambda wildcards: CHANGES.get(f"{wildcards.study}/{wildcards.job}", ""),
    message:
        "Making {params.job} for {wildcards.study}"
    script:
        "../scripts/make_runs.py"
