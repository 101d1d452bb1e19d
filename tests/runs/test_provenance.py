"""Which edits change the key of which runs."""

import json
import subprocess

import pytest
from project import Project

import ttpkit

HASHES = """
import json
from ttpkit.runs.provenance import solver_hash
verbs = {"s5": "solve", "ea": "solve", "wsm": "front", "r1": "pack", "mine.py:mine": "solve"}
print(json.dumps({name: solver_hash(verb, name, {}, None) for name, verb in verbs.items()}))
"""
ONLY_TYPED = (
    "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n from ttpkit.proof.grid import Grid"
)
MINE = "mine.py:mine"
ALL = f"s5 ea wsm r1 {MINE}"


def hashes(project):
    (project.folder / "mine.py").write_text("import ttpkit\ndef mine(s):\n    ttpkit.pack(...)\n")
    return json.loads(project.python("-B", "-c", HASHES))


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    return hashes(Project(tmp_path_factory.mktemp("unedited")))


@pytest.mark.parametrize(
    ("module", "old", "new", "changed"),
    [
        ("runs/execute.py", "round(4)", "round(5)", ALL),
        ("api/running.py", "default_rng(", "default_rng(1 + ", ALL),
        ("api/solve.py", "generator(seed)", "generator(seed + 1)", f"s5 ea {MINE}"),
        ("api/front.py", "generator(seed)", "generator(seed + 1)", "wsm"),
        ("api/pack.py", "generator(seed)", "generator(seed + 1)", f"r1 {MINE}"),
        ("solvers/best_packing.py", "= 32, 12", "= 33, 12", MINE),
        ("api/registry.py", "solvers.ea:ea", "solvers.ea:other", "ea"),
        ("api/registry.py", "restarts of a short tour", "restarts of short tours", ""),
        (
            "api/registry.py",
            "ALGORITHMS = (",
            'ALGORITHMS = (Algorithm("solve", "s6", "solvers.s5:s5", ""),',
            "",
        ),
        ("compiling/kernel_keys.py", "[:16]", "[:20]", ""),
        ("compiling/jit.py", '"error_model": "numpy"', '"error_model": "python"', ALL),
        ("control/budget.py", "iterations, not both", "iterations, but not both", ""),
        ("control/budget.py", "self.spent = 0.0", "self.spent: float = 0.0", ""),
        ("solvers/s5.py", "def s5(search: Search)", f"{ONLY_TYPED}\ndef s5(search: Grid)", ""),
        ("analysis/pictures.py", "def plot(", "def plot_it(", ""),
        ("formats/ttp.py", "def read_instance(", "UNUSED = 1\ndef read_instance(", ""),
    ],
)
@pytest.mark.slow
def test_an_edit_changes_the_keys_of_the_runs_that_it_can_change(
    before, tmp_path, module, old, new, changed
):
    project = Project(tmp_path)
    project.edit(module, old, new)
    assert {name for name, _ in hashes(project).items() - before.items()} == set(changed.split())


def test_a_run_names_its_commit_in_a_checkout_and_after_an_install_from_git(tmp_path):
    project = Project(tmp_path)

    def commit():
        return project.python("-c", "from ttpkit.runs.provenance import commit; print(commit())")

    def git(*words):
        who = ("-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=no")
        return subprocess.check_output(["git", *who, *words], cwd=tmp_path, text=True).strip()

    assert commit() == "None\n"
    (info := tmp_path / f"src/ttpkit-{ttpkit.__version__}.dist-info").mkdir()
    (info / "direct_url.json").write_text('{"vcs_info": {"commit_id": "abc"}}')
    assert commit() == "abc\n"
    (tmp_path / ".gitignore").write_text("__pycache__\n")
    git("init", "--quiet"), git("add", "src"), git("commit", "--quiet", "-m", "Start")
    assert commit() == f"{git('rev-parse', 'HEAD')}\n"
    project.edit("control/budget.py", "not both", "never both")
    assert commit() == f"{git('rev-parse', 'HEAD')}-dirty\n"
