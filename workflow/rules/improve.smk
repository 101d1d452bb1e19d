"""`make improve`: passes over the bases. Snakemake deletes a job's outputs before it runs, so the
stored solutions are never one. A job's output says what it gained, for the next pass."""

from ttpkit.catalogue.names import names_of
from ttpkit.pipeline.improving import read_plan, seconds_of

with plain_errors():
    BASES, PASSES, PASS_SECONDS = read_plan(config)
RUNS, LOGS, JOBS, HOME = "runs/improve", "logs/improve", {}, None
PROMISES = [[f"{RUNS}/{k}/{base}.json" for base in BASES if k] for k in range(PASSES + 1)]
SECONDS = lambda wildcards, input: seconds_of(wildcards.base, BASES, PASS_SECONDS, input.promises)


rule improve_base:
    input:
        # Making an instance puts its coordinates in the cache, for nodes that have no network.
        lambda wildcards: ancient(f"instances/{names_of(wildcards.base)[0]}.ttp"),
        promises=lambda wildcards: PROMISES[int(wildcards.number) - 1],
    output:
        f"{RUNS}/{{number,[0-9]+}}/{{base}}.json",
    log:
        f"{LOGS}/{{number}}/{{base}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda wildcards, input: jobs.minutes(SECONDS(wildcards, input) + 600),
        mem_mb=lambda wildcards: jobs.memory_mb("front", str(names_of(wildcards.base)[-1])),
    params:
        seconds=SECONDS,
    message:
        "Pass {wildcards.number}: improving {wildcards.base}"
    script:
        "../scripts/improve_base.py"
