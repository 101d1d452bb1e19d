"""`make improve`: passes over the bases. Snakemake deletes a job's outputs before it runs, so the
stored solutions are never one. A job's output says what it gained, for the next pass."""

from ttpkit.catalogue.names import names_of
from ttpkit.pipeline.improving import read_plan, seconds_of

with plain_errors():
    BASES, PASSES, PASS_SECONDS = read_plan(config)
RUNS, LOGS, JOBS, HOME = "runs/improve", "logs/improve", {}, None


def promises(number):
    return [f"{RUNS}/{number}/{base}.json" for base in BASES if number > 0]


def seconds(wildcards, input):
    return seconds_of(wildcards.base, BASES, PASS_SECONDS, input.promises)


rule improve:
    default_target: True
    input:
        promises(PASSES),
    log:
        f"{LOGS}/table.log",
    conda:
        ENVIRONMENT
    localrule: True
    message:
        "Writing the table of best known values"
    script:
        "../scripts/write_table.py"


rule improve_base:
    input:
        # Making an instance puts its coordinates in the cache, for nodes that have no network.
        lambda wildcards: ancient(f"instances/{names_of(wildcards.base)[0]}.ttp"),
        promises=lambda wildcards: promises(int(wildcards.number) - 1),
    output:
        temp(f"{RUNS}/{{number,[0-9]+}}/{{base}}.json"),
    log:
        f"{LOGS}/{{number}}/{{base}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda wildcards, input: jobs.minutes(seconds(wildcards, input) + 600),
        mem_mb=lambda wildcards: jobs.memory_mb("front", str(names_of(wildcards.base)[-1])),
    params:
        seconds=seconds,
    message:
        "Pass {wildcards.number}: improving {wildcards.base}"
    script:
        "../scripts/improve_base.py"
