"""A preset of a few short runs, made in this process as the workflow's rules would."""

import re
import shutil
from pathlib import Path

from click.testing import CliRunner

import ttpkit
from ttpkit.api.generate import instance_named
from ttpkit.pipeline import archive, jobs
from ttpkit.pipeline.gather import gather
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs import provenance
from ttpkit.sources import code_hash
from ttpkit.studies.study import study_named
from ttpkit.verify import verify as command

ROOT, STUDY, RUNS = Path(__file__).parents[2], Path("results/mine/comparison"), "runs/mine"
A, B = (f"random20_n19_uncorr_05_seed{seed}" for seed in (0, 1))
PRESET = f"""studies: [comparison]
job_seconds: 60
comparison: {{instances: [{A}, {B}], algorithms: [s5, ea], runs: 2, seconds: 0.02}}
"""


def start(monkeypatch, commit="0123abc"):
    """Make the project in the working folder, as if its code were that of a commit."""
    for module in (provenance, archive):
        monkeypatch.setattr(module, "commit", lambda: commit)
    Path("config").mkdir()
    for name in ("schema", "quick"):
        shutil.copy(ROOT / f"config/{name}.yaml", "config")
    Path("config/mine.yaml").write_text(PRESET)


def replace_in(path, old, new):
    assert old in Path(path).read_text()
    Path(path).write_text(Path(path).read_text().replace(old, new))


def run_workflow(**given):
    """Return the settings and the jobs' folders. Only the missing jobs are run."""
    settings = load_settings(Path("config"), {"preset": "mine", **given})
    computed, archived = archive.sources(settings, study_named("comparison"))
    cut = jobs.cut_into_jobs({"comparison": computed}, 60, jobs.listed_jobs(RUNS))
    jobs.list_jobs(RUNS, cut)
    for name, job in cut.items():
        for path in map(Path, job.inputs):
            if not path.exists():
                ttpkit.write_instance(path, instance_named(path.stem))
        if not Path(RUNS, name).exists():
            jobs.make_runs(job, f"{RUNS}/{name}")
    gather("comparison", settings, folders := [f"{RUNS}/{name}" for name in cut], archived)
    return settings, folders


def make_archive(**given):
    """Archive and redraw. Return the numbers of rows added, replaced and no longer planned."""
    settings, folders = run_workflow(archiving=True, **given)
    said = archive.merge(settings, "unused", {"comparison": folders})
    run_workflow(redraw=True)
    return [int(count) for count in re.findall(r"\d+", said)]


def harm_s5(monkeypatch):
    """Make S5 pack nothing, and change the hash of its module as that edit would."""

    def edited(*modules, **options):
        return code_hash(*modules, **options) + "harmed" * ("ttpkit.solvers.s5" in modules)

    monkeypatch.setattr(provenance, "code_hash", edited)
    monkeypatch.setattr(provenance, "_algorithm_hash", provenance._algorithm_hash.__wrapped__)
    monkeypatch.setattr("ttpkit.solvers.s5.pack_iteratively", lambda *_: None)


def verify(*arguments, status=0):
    """Return what `make verify` prints."""
    arguments = ["--preset", "mine", *arguments]
    done = CliRunner().invoke(command.main, arguments, catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output
