"""Each study's data and exhibits, and the rules that some studies have of their own."""

from ttpkit.pipeline.cost import cost_report


for study in STUDIES:

    rule:
        name:
            study
        input:
            whole(study),
        message:
            "Finished. Open {input[0]}"

    rule:
        name:
            f"{study}_gather"
        input:
            PUBLISHED,
            STUDIES[study].preparation.files(config) if STUDIES[study].preparation else [],
            jobs=job_folders(study),
            archived=SOURCES[study].archived,
        output:
            data_files(study),
        log:
            f"{LOGS}/{study}/gather.log",
        conda:
            ENVIRONMENT
        resources:
            runtime=jobs.minutes(0.2 * len(COMPUTED[study])),
            mem_mb=8000,
        params:
            study=study,
            settings=settings_of(study),
            rules=digest(str([one.rule for one, _ in COMPUTED[study]])),  # Users' sets may swap.
            code=code("pipeline.gather", f"studies.{study}.study"),
        message:
            "Gathering the runs of {params.study} into {output[0]}"
        script:
            "../scripts/gather.py"

    rule:
        name:
            f"{study}_exhibits"
        input:
            PUBLISHED,
            data_files(study),
        output:
            exhibit_files(study),
        log:
            f"{LOGS}/{study}/exhibits.log",
        conda:
            ENVIRONMENT
        localrule: True
        params:
            preset=NAME,
            study=study,
            code=code("pipeline.exhibits", f"studies.{study}.study"),
        message:
            "Making the statistics, tables and figures of {params.study}"
        script:
            "../scripts/make_exhibits.py"

    if (ROOT / f"workflow/rules/{study}.smk").exists():

        include: f"{study}.smk"


rule cost:
    log:
        f"{LOGS}/cost.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        report=lambda wildcards: cost_report(config, COMPUTED),
    message:
        "Adding up what the preset has to compute"
    script:
        "../scripts/print_cost.py"


if config.get("archiving"):
    NEW = {study: job_folders(study) for study in config["studies"]}
    with plain_errors():
        archive.require_archivable((run for one in NEW for run in COMPUTED[one]), sum(NEW.values(), []))

    # Snakemake deletes a job's outputs before it runs, so the archive is never one.
    rule archive:
        input:
            [[*NEW[study], *data_files(study)] for study in NEW],
        log:
            f"{LOGS}/archive.log",
        conda:
            ENVIRONMENT
        localrule: True
        params:
            jobs=NEW,
            results=RESULTS,
        message:
            "Adding the new runs to the archive"
        script:
            "../scripts/add_to_archive.py"
