"""The notebooks, the article with its supplement, and the web pages."""

EXHIBITS = {study: [*data_files(study), *map(str, exhibit_files(study))] for study in STUDIES}
PAGE_PARTS = sorted(ROOT.glob("src/ttpkit/report/data/*"))
HAS_PAPERS = any(STUDIES[study].paper for study in config["studies"])
OUTCOME = [f"{FIGURES}/outcome.{kind}" for kind in ("pdf", "png") if HAS_PAPERS]
COMMITTED_PARTS = [*ROOT.glob("results/standard/*/*.csv"), *ROOT.glob("figures/standard/**/*.png")]


rule notebook:
    input:
        lambda wildcards: EXHIBITS[wildcards.study],
        notebook_of,
    output:
        f"{LOGS}/{{study}}/notebook.ipynb",
    log:
        notebook=f"{LOGS}/{{study}}/notebook.ipynb",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        preset=NAME,
        source=lambda wildcards: notebook_of(wildcards).stem,
        # What --edit-notebook leaves may not have been run, so the next start runs it.
        edited=lambda wildcards: bool(getattr(workflow.execution_settings, "edit_notebook", None)),
    message:
        "Running the notebook of {wildcards.study}"
    notebook:
        "../notebooks/{params.source}.ipynb"


rule notebook_page:
    input:
        rules.notebook.output,
        PAGE_PARTS,
    output:
        multiext(f"{RESULTS}/{{study}}/", "notebook.html", "notebook.ipynb", "README.md"),
    log:
        f"{LOGS}/{{study}}/notebook.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        preset=NAME,
        code=code("report.notebook"),
    message:
        "Writing {output[0]}"
    script:
        "../scripts/render_notebook.py"


rule pdf:
    input:
        [EXHIBITS[study] for study in config["studies"]],
        sorted(ROOT.glob("paper/*.typ")),
        template=str(ROOT / "paper/report.typ"),
    output:
        [report_file(NAME, document) for document in DOCUMENTS],
        OUTCOME,
    log:
        f"{LOGS}/pdf.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        preset=NAME,
        studies=config["studies"],
        code=code("report.article", *(f"studies.{study}.study" for study in config["studies"])),
    message:
        "Typesetting {output[0]} and {output[1]}"
    script:
        "../scripts/make_article.py"


rule best_known:
    input:
        PUBLISHED,
        PAGE_PARTS,
    output:
        f"{RESULTS}/best-known.html",
    log:
        f"{LOGS}/best_known.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        preset=NAME,
        code=code("report.pages"),
    message:
        "Writing {output}"
    script:
        "../scripts/make_best_known_page.py"


rule index:
    input:
        PAGE_PARTS,
        [f"{RESULTS}/{study}/notebook.html" for study in config["studies"]],
        rules.pdf.output,
        rules.best_known.output,
        [] if config.get("redraw") else sorted(COMMITTED_PARTS),
    output:
        f"{RESULTS}/index.html",
    log:
        f"{LOGS}/index.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        root=lambda wildcards: str(ROOT),
        preset=NAME,
        studies=config["studies"],
        code=code("report.pages", *(f"studies.{study}.study" for study in KNOWN_STUDIES)),
    message:
        "Writing {output}"
    script:
        "../scripts/make_index.py"
