"""Reproduces five papers on the Travelling Thief Problem, and compares solvers.

    snakemake --cores 2                          the quick preset
    snakemake --cores 2 greedy                   one study
    snakemake --cores 8 --config preset=standard
    snakemake --cores 1 cost --config preset=paper
    snakemake --cores 8 --config experiment=mine.yaml
    snakemake --cores 8 --config core_hours=2    improve the best known solutions

docs/workflow.md describes the workflow, and config/README.md its settings.
"""


include: "workflow/rules/common.smk"


if "experiment" in config:

    include: "workflow/rules/experiment.smk"

    # Snakemake deletes a job's outputs before it runs, so the experiment's own folder is never one.
    # Without an output, this rule brings that folder up to date on every start.
    rule experiment:
        default_target: True
        input:
            file=FILE,
            jobs=job_folders("experiment"),
        log:
            f"{LOGS}/report.log",
        conda:
            ENVIRONMENT
        localrule: True
        params:
            folder=str(EXPERIMENT.design.folder),
        message:
            "Copying the runs into {params.folder}, and writing the report there"
        script:
            "workflow/scripts/finish_experiment.py"

elif "core_hours" in config:

    include: "workflow/rules/improve.smk"

    rule improve:
        default_target: True
        input:
            PROMISES,
        log:
            f"{LOGS}/table.log",
        conda:
            ENVIRONMENT
        localrule: True
        message:
            "Writing the table of best known values"
        script:
            "workflow/scripts/finish_improving.py"

else:

    include: "workflow/rules/settings.smk"
    include: "workflow/rules/studies.smk"
    include: "workflow/rules/reports.smk"

    rule all:
        default_target: True
        input:
            rules.index.output,
            [whole(study) for study in config["studies"]],
        localrule: True
        message:
            "Finished. Open {input[0]}"


include: "workflow/rules/instances.smk"
include: "workflow/rules/runs.smk"


report: "workflow/report/workflow.rst"
