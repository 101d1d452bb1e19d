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
        step=lambda w: step("pipeline.tabulate:make_statistics", preset=PRESET, study=w.study),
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
        f"{RESULTS}/{{study}}/{{name}}.md",
    log:
        f"{LOGS}/{{study}}/{{name}}.log",
    wildcard_constraints:
        name=exhibit_names(is_figure=False),
    conda:
        ENVIRONMENT
    params:
        step=exhibit_step("pipeline.tabulate:make_table"),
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
        step=exhibit_step("pipeline.draw:make_figure"),
        caption=caption,
    shell:
        STEP


rule notebook:
    input:
        lambda wildcards: exhibit_files(wildcards.study),
        lambda wildcards: list(ROOT.glob(f"workflow/notebooks/{wildcards.study}.ipynb")),
    output:
        f"{RESULTS}/{{study}}/notebook.html",
        f"{RESULTS}/{{study}}/notebook.ipynb",
        f"{RESULTS}/{{study}}/README.md",
    log:
        f"{LOGS}/{{study}}/notebook.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.notebook:render", root=str(ROOT), preset=PRESET, study=w.study),
    shell:
        STEP


rule replayed:
    input:
        [path for study in SETTINGS["studies"] for path in batch_files(study)],
    output:
        REPLAYED,
    log:
        f"{LOGS}/replayed.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.established:replay_a_few", root=str(ROOT), preset=PRESET, studies=SETTINGS["studies"]),
    shell:
        STEP


rule best_known:
    input:
        ROOT / "src/ttpkit/catalogue/data/best_known.csv",
        sorted(ROOT.glob("src/ttpkit/report/data/*")),
    output:
        BEST_KNOWN,
    log:
        f"{LOGS}/best_known.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.best_known:make_page", preset=PRESET),
    shell:
        STEP


rule index:
    input:
        REPLAYED,
        BEST_KNOWN,
        [f"{RESULTS}/{study}/notebook.html" for study in SETTINGS["studies"]],
        registry.report_file(PRESET),
    output:
        INDEX,
    log:
        f"{LOGS}/index.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.index:make_index", STUDY_CODE, root=str(ROOT), preset=PRESET, studies=SETTINGS["studies"]),
    shell:
        STEP


# The other studies that the article keeps are no inputs, or their runs would be gathered again.
rule pdf:
    input:
        [path for study in SETTINGS["studies"] for path in exhibit_files(study)],
        sorted(ROOT.glob("paper/*.typ")) + sorted(ROOT.glob("benchmarks/results/*.csv")),
        source=str(ROOT / "paper/report.typ"),
    output:
        registry.report_file(PRESET),
    log:
        f"{LOGS}/pdf.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.article:make_report", STUDY_CODE, preset=PRESET, studies=registry.in_report(PRESET, SETTINGS["studies"])),
    shell:
        STEP_ON_SOURCE


rule redraw:
    log:
        f"{LOGS}/redraw.log",
    conda:
        ENVIRONMENT
    params:
        step=lambda w: step("report.redraw:redraw", root=str(ROOT), preset=PRESET),
    shell:
        STEP
