"""Solver runs. A job is a batch of runs, and its output is a folder with their solutions and rows."""

from ttpkit.pipeline.changes import changes, end_unless_due, note_changes

WATCHED = [name for name, job in JOBS.items() if job.is_watched(HOME)]
CHANGED_READS = changes(RUNS, WATCHED, HOME) if workflow.is_main_process else {}


onstart:
    jobs.list_jobs(RUNS, JOBS)
    note_changes(RUNS, CHANGED_READS)


onsuccess:
    end_unless_due(RUNS, [], HOME)


onerror:
    end_unless_due(RUNS, WATCHED, HOME)


rule runs:
    input:
        lambda wildcards: job_of(wildcards).inputs,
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
        changes=lambda wildcards: CHANGED_READS.get(f"{wildcards.study}/{wildcards.job}", ""),
    message:
        "Making {params.job} for {wildcards.study}"
    script:
        "../scripts/make_runs.py"
