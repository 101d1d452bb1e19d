"""Statistics, tables, figures and notebooks. They read a study's CSV files and run no solver."""


rule statistics:
    input:
        f"{RESULTS}/{{study}}/runs.csv",
    output:
        f"{RESULTS}/{{study}}/summary.csv",
    log:
        f"{LOGS}/{{study}}/statistics.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: request("studies.tabulate:make_statistics", preset=PRESET, study=w.study),
    shell:
        STEP


rule table:
    input:
        lambda wildcards: data_files(wildcards.study),
    output:
        report(
            f"{RESULTS}/{{study}}/{{name}}.html",
            caption="../report/exhibit.rst",
            category="{study}",
            labels={"exhibit": "{name}"},
        ),
        f"{RESULTS}/{{study}}/{{name}}.csv",
        f"{RESULTS}/{{study}}/{{name}}.tex",
    log:
        f"{LOGS}/{{study}}/{{name}}.log",
    wildcard_constraints:
        name=exhibit_names(is_figure=False),
    conda:
        ENVIRONMENT
    params:
        step=study_step("studies.tabulate:make_table", "tables"),
        caption=caption,
    shell:
        STEP


rule figure:
    input:
        lambda wildcards: data_files(wildcards.study),
    output:
        report(
            f"{FIGURES}/{{study}}/{{name}}.png",
            caption="../report/exhibit.rst",
            category="{study}",
            labels={"exhibit": "{name}"},
        ),
        f"{FIGURES}/{{study}}/{{name}}.pdf",
    log:
        f"{LOGS}/{{study}}/{{name}}.log",
    conda:
        ENVIRONMENT
    params:
        step=study_step("studies.draw:make_figure", "figures"),
        caption=caption,
    shell:
        STEP


rule notebook:
    input:
        lambda wildcards: exhibit_files(wildcards.study),
        source=str(ROOT / "workflow/notebooks/{study}.ipynb"),
    output:
        f"{RESULTS}/{{study}}/notebook.html",
        f"{RESULTS}/{{study}}/notebook.ipynb",
    log:
        f"{LOGS}/{{study}}/notebook.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: request("studies.notebook:render", preset=PRESET, study=w.study),
    shell:
        "python -m ttpkit.studies.step {params.step:q} {input.source:q} 2>&1 | tee {log:q}"


rule index:
    input:
        [f"{RESULTS}/{study}/notebook.html" for study in SETTINGS["studies"]],
    output:
        INDEX,
    log:
        f"{LOGS}/index.log",
    conda:
        ENVIRONMENT
    params:
        step=request("studies.index:make_index", preset=PRESET, studies=SETTINGS["studies"]),
    shell:
        STEP
