"""The five reproductions, the comparison and the survey."""


include: "common.smk"
include: "instances.smk"
include: "runs.smk"
include: "reports.smk"


for study in STUDIES:
    if (ROOT / f"workflow/rules/{study}.smk").exists():  # Some studies have rules of their own.

        include: f"{study}.smk"


localrules:
    cost,
    statistics,
    table,
    figure,
    notebook,
    pdf,
    replayed,
    best_known,
    index,
    redraw,


WANTED = [INDEX, *(whole(study) for study in SETTINGS["studies"])]
