"""Reproduces five papers on the Travelling Thief Problem, and compares solvers.

    snakemake --cores 2                          the quick preset
    snakemake --cores 2 greedy                   one study
    snakemake --cores 8 --config preset=standard
    snakemake --cores 1 cost --config preset=paper
    snakemake --cores 8 --config experiment=mine.yaml

docs/workflow.md describes the workflow, and config/README.md its settings.
"""


include: "workflow/rules/common.smk"


if "experiment" in config:

    include: "workflow/rules/experiment.smk"

else:

    include: "workflow/rules/settings.smk"
    include: "workflow/rules/studies.smk"
    include: "workflow/rules/reports.smk"


include: "workflow/rules/instances.smk"
include: "workflow/rules/runs.smk"


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        WANTED,
    localrule: True
    message:
        "Finished"
