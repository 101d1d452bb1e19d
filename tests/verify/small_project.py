"""A preset of a few short runs, made in this process as the workflow's rules would."""

import importlib
import shutil
from pathlib import Path

import naive
from click.testing import CliRunner
from ttpkit.runs.batch import run_batch

import ttpkit
from ttpkit.pipeline import schedule
from ttpkit.pipeline.gather import gather
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs import provenance
from ttpkit.sources import code_hash
from ttpkit.studies.registry import load_study

ROOT, STUDY = Path(__file__).parents[2], Path("results/mine/comparison")
PRESET = """studies: [comparison]
job_seconds: 60
committed_rows: true
comparison: {instances: [a.ttp, b.ttp], algorithms: [s5, ea], runs: 2, seconds: 0.02}
"""


def start():
    """Make the project in the working folder, and run its workflow."""
    Path("config").mkdir()
    for name in ("schema", "quick"):
        shutil.copy(ROOT / f"config/{name}.yaml", "config")
    Path("config/mine.yaml").write_text(PRESET)
    for seed, name in enumerate("ab"):
        ttpkit.write_instance(f"{name}.ttp", naive.random_instance(seed, 20, 30, renting_ratio=0.3))
    run_workflow()


def replace_in(path, old, new):
    assert old in Path(path).read_text()
    Path(path).write_text(Path(path).read_text().replace(old, new))


def planned():
    settings = load_settings(Path("config"), {"preset": "mine"})
    return settings, {"comparison": schedule.jobs(settings, load_study("comparison"))}


def run_workflow():
    settings, jobs = planned()
    files = {schedule.batch_file("mine", "comparison", k): v for k, v in jobs["comparison"].items()}
    for file, job in files.items():
        run_batch(file, job.fields(), committed=str(STUDY) if settings["committed_rows"] else None)
    gather(*files, name="comparison", settings=settings)


def edit(monkeypatch, word, module="ttpkit.api.solve"):
    """Change the hash of a module, as an edit would."""

    def edited(*modules, **options):
        return code_hash(*modules, **options) + word * (module in modules)

    monkeypatch.setattr(provenance, "code_hash", edited)


def harm_s5(monkeypatch, when=lambda problem: True):
    """Make S5 pack nothing."""
    from ttpkit.packing.pack import pack_iteratively

    def harmed(problem, *rest):
        return None if when(problem) else pack_iteratively(problem, *rest)

    edit(monkeypatch, "harmed", "ttpkit.solvers.s5")
    monkeypatch.setattr("ttpkit.solvers.s5.pack_iteratively", harmed)


def make(target, *arguments, status=0):
    """Return what `make adopt` or `make verify` prints."""
    main = importlib.import_module(f"ttpkit.verify.{target}").main
    preset = ("--preset", "mine") * (target == "verify")
    done = CliRunner().invoke(main, [*preset, *arguments], catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output
