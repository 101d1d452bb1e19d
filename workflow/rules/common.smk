"""The settings of the studies, and the helpers that keep their rules declarative."""

import os
import sys
from pathlib import Path

from ttpkit.errors import InputError
from ttpkit.formats.config import refuse_repeated_keys
from ttpkit.pipeline import schedule
from ttpkit.pipeline.settings import environment, load_settings
from ttpkit.pipeline.step import step
from ttpkit.runs.plan import Request, solver_module
from ttpkit.runs.provenance import solver_hash
from ttpkit.sources import program_hash
from ttpkit.studies import registry
from ttpkit.verify.before_running import look_ahead
from ttpkit.versions import LIBRARIES, versions

try:
    for path in workflow.overwrite_configfiles:
        refuse_repeated_keys(Path(path))
    SETTINGS = load_settings(ROOT / "config", config)
    STUDIES = {name: registry.load_study(name) for name in registry.STUDIES if name in SETTINGS}
    JOBS = {name: schedule.jobs(SETTINGS, study) for name, study in STUDIES.items()}
    if workflow.is_main_process:
        look_ahead(SETTINGS, JOBS)
except InputError as error:
    print(f"ttpkit: {error}", file=sys.stderr)
    sys.exit(2)

PRESET = SETTINGS["preset"]
RESULTS, FIGURES, LOGS = (f"{folder}/{PRESET}" for folder in ("results", "figures", "logs"))
INDEX = f"{RESULTS}/index.html"
BEST_KNOWN = f"{RESULTS}/best-known.html"
REPLAYED = f"{RESULTS}/replayed.csv"
NO_FAILURE = f"{RESULTS}/comparison/work/no-failure.txt"
STUDY_CODE = [f"studies.{study}.study" for study in SETTINGS["studies"]]
LINKERN = SETTINGS.get("linkern")
STEP_ON_SOURCE = STEP.replace("2>&1", "{input.source:q} 2>&1")

os.environ.update(environment(SETTINGS))


wildcard_constraints:
    study="|".join(STUDIES),
    name=r"[\w-]+",
    instance=r"[A-Za-z]+\d+_n\d+_[a-z-]+_\d\d",


def job_of(wildcards):
    return JOBS[wildcards.study][wildcards.name]


def runs_step(function, study, planned, libraries=(), **keywords):
    """Describe a step that obtains runs. It is due again when their code changes, and with new
    libraries, so that it can report those."""
    hashes = {solver_hash(r.command, r.algorithm, r.parameters, r.tour_program) for r in planned}
    code = [*sorted(hashes), *(versions()[name] for name in LIBRARIES), *libraries]
    keywords["same_libraries"] = SETTINGS.get("rerun_other_versions", False)
    keywords["committed"] = f"{RESULTS}/{study}" if SETTINGS.get("committed_rows") else None
    return step(function, code=" ".join(code), **keywords)


def batch_step(wildcards):
    job = job_of(wildcards)
    return runs_step(
        "runs.batch:run_batch",
        wildcards.study,
        job.requests,
        output=schedule.batch_file(PRESET, wildcards.study, wildcards.name),
        requests=job.fields(),
    )


def compiled(module):
    """The mark that a solver module's kernels are compiled. There is one for each, since with a
    single one, every job would follow every edit, and ancient() would hide the edits instead."""
    return f"logs/compiled/{module}.txt"


def batch_inputs(wildcards):
    job = job_of(wildcards)
    modules = {solver_module(request) for request in job.requests} - {None}
    return [*job.inputs, *map(compiled, modules)]


def exhibit_step(function):
    """Describe a step that makes one exhibit. It is due again when its own code changes, or what
    is declared of it."""

    def describe(wildcards):
        one = STUDIES[wildcards.study].exhibit(wildcards.name)
        uses, declared = [one.make.__module__], repr((one.title, one.shows))
        return step(function, uses, declared, preset=PRESET, study=wildcards.study, name=wildcards.name)

    return describe


def gather_step(name):
    study, settings = STUDIES[name], {"preset": PRESET, name: SETTINGS[name]}
    hooks = (study.collector and study.collector.collect, study.preparation and study.preparation.gather)
    uses = [hook.__module__ for hook in hooks if hook]
    return lambda wildcards: step("pipeline.gather:gather", uses, name=name, settings=settings)


def data_files(study):
    """The CSV files that a study's tables and figures are drawn from."""
    return [f"{RESULTS}/{study}/{name}.csv" for name in STUDIES[study].data]


def batch_files(study):
    return [schedule.batch_file(PRESET, study, name) for name in JOBS[study]]


def whole(study):
    """A study's notebook, its data and its runs. Without those, Snakemake would take committed
    results as done, whatever the settings say."""
    users = any(one.entry is None for job in JOBS[study].values() for one in job.requests)
    return [f"{RESULTS}/{study}/notebook.html", *data_files(study), *batch_files(study), *[NO_FAILURE] * users]


def prepared_files(study):
    preparation = STUDIES[study].preparation
    return preparation.files(SETTINGS) if preparation else []


def exhibit_files(study):
    files = [f"{RESULTS}/{study}/summary.csv"]
    for one in STUDIES[study].exhibits:
        table = [f"{RESULTS}/{study}/{one.name}.{kind}" for kind in ("html", "md")]
        files += [f"{FIGURES}/{study}/{one.name}.png"] if one.is_figure else table
    return files


def exhibit_names(is_figure):
    names = {one.name for study in STUDIES.values() for one in study.exhibits if one.is_figure == is_figure}
    return "|".join(sorted(names)) or "(?!)"


def caption(wildcards):
    return STUDIES[wildcards.study].exhibit(wildcards.name).title
