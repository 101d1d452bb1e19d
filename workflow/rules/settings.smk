"""The settings, the jobs that follow from them, and the functions that name a study's files."""

from ttpkit.formats.config import read_yaml
from ttpkit.pipeline import archive
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.base import DOCUMENTS, report_file, results_name
from ttpkit.studies.study import STUDIES as KNOWN_STUDIES, study_named

with plain_errors():
    for path in workflow.configfiles:
        read_yaml(Path(path))  # Unlike Snakemake, this refuses a key that is given twice.
    SETTINGS = load_settings(ROOT / "config", config)
    config.clear()  # Snakemake hands this very dict to the scripts.
    config.update(SETTINGS)
    STUDIES = {name: study_named(name) for name in KNOWN_STUDIES if name in config}
    SOURCES = {name: archive.sources(config, study) for name, study in STUDIES.items()}

PRESET, NAME = config["preset"], results_name(config)
RUNS, RESULTS, FIGURES, LOGS = f"runs/{PRESET}", f"results/{NAME}", f"figures/{NAME}", f"logs/{NAME}"
COMPUTED = {name: one.computed for name, one in SOURCES.items()}
JOBS, HOME = cut_into_jobs(COMPUTED, config["job_seconds"]), None
LINKERN = config.get("linkern")
PUBLISHED = sorted(ROOT.glob("src/ttpkit/catalogue/data/*.csv"))


def settings_of(study):
    """What a study's data depend on, so that a change to another study leaves them alone."""
    shared = ("preset", "seed", "clock", "linkern", "redraw", "recompute", study)
    reused = {"reuse": [study] if SOURCES[study].archived else []}
    return {key: config[key] for key in shared if key in config} | reused


def data_files(study):
    """The CSV files that a study's tables and figures are drawn from."""
    return [f"{RESULTS}/{study}/{name}.csv" for name in STUDIES[study].data]


def exhibit_files(study):
    """Each exhibit's first file is the one that Snakemake's own report shows."""
    files = [f"{RESULTS}/{study}/summary.csv"]
    for one in STUDIES[study].exhibits:
        stem = f"{FIGURES if one.is_figure else RESULTS}/{study}/{one.name}"
        shown, *others = ("png", "pdf") if one.is_figure else ("html", "csv", "tex", "md")
        labels = {"exhibit": one.name, "caption": one.title}
        files += [report(f"{stem}.{shown}", category=study, labels=labels)]
        files += [f"{stem}.{kind}" for kind in others]
    return files


def notebook_of(wildcards):
    own = ROOT / f"workflow/notebooks/{wildcards.study}.ipynb"
    return own if own.exists() else own.with_stem("any_study")


def whole(study):
    """A study's notebook, and for a user's algorithms in the comparison, the check that none failed."""
    users = not STUDIES[study].paper and any(request.entry is None for request, _ in COMPUTED[study])
    return [f"{RESULTS}/{study}/notebook.html", *[f"{RUNS}/{study}/no-failure.txt"] * users]
