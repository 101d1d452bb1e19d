"""The notebooks, the article with its supplement, and the web pages."""

EXHIBITS = {study: [*data_files(study), *map(str, exhibit_files(study))] for study in STUDIES}
PAGE_PARTS = sorted(ROOT.glob("src/ttpkit/report/data/*"))
HAS_PAPERS = any(STUDIES[study].paper for study in config["studies"])
OUTCOME = [f"{FIGURES}/outcome.{kind}" for kind in ("pdf", "png") if HAS_PAPERS]
COMMITTED_PARTS = [*ROOT.glob("results/standard/*/*.csv"), *ROOT.glob("figures/standard/**/*.png")]
REPLAYED = f"{RESULTS}/replayed.csv"


localrules:
    notebook,
    pdf,
    replayed,
    best_known,
    index,


rule notebook:
    input:
        lambda wildcards: EXHIBITS[wildcards.study],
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
        root=str(ROOT),
        preset=NAME,
        code=code("report.notebook"),
    message:
        "Running the notebook of {wildcards.study}"
    script:
        "../scripts/run_notebook.py"


rule pdf:
    input:
        [EXHIBITS[study] for study in config["studies"]],
        sorted(ROOT.glob("paper/*.typ")),
        sorted(ROOT.glob("benchmarks/results/*.csv")),
        template=str(ROOT / "paper/report.typ"),
    output:
        [report_file(NAME, document) for document in DOCUMENTS],
        OUTCOME,
    log:
        f"{LOGS}/pdf.log",
    conda:
        ENVIRONMENT
    params:
        preset=NAME,
        studies=config["studies"],
        code=code("report.article", *STUDY_CODE),
    message:
        "Typesetting {output[0]} and {output[1]}"
    script:
        "../scripts/make_article.py"


rule replayed:
    input:
        [job_folders(study) for study in config["studies"]],  # After those, all is compiled.
    output:
        REPLAYED,
    log:
        f"{LOGS}/replayed.log",
    conda:
        ENVIRONMENT
    params:
        root=str(ROOT),
        preset=NAME,
        studies=config["studies"],
        code=code("report.spot_checks"),
    message:
        "Replaying a few of the archive's runs"
    script:
        "../scripts/replay_a_few.py"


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
        [] if config.get("redraw") else [REPLAYED, *sorted(COMMITTED_PARTS)],
    output:
        f"{RESULTS}/index.html",
    log:
        f"{LOGS}/index.log",
    conda:
        ENVIRONMENT
    params:
        root=lambda wildcards: str(ROOT),
        preset=NAME,
        studies=config["studies"],
        code=code("report.pages", *(f"studies.{study}.study" for study in KNOWN_STUDIES)),
    message:
        "Writing {output}"
    script:
        "../scripts/make_index.py"
