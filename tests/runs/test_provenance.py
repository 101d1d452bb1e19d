"""Which edits change the key of which runs."""

import json
import os
import subprocess
import sys

import pytest
from project import Project

HASHES = """
import json
from ttpkit.runs.plan import Cell
from ttpkit.runs.provenance import solver_hash
cells = {"s5": "solve", "ea": "solve", "wsm": "front", "r1": "pack", "mine.py:mine": "solve"}
print(json.dumps({name: solver_hash(Cell(verb, name, "", 1, {})) for name, verb in cells.items()}))
"""
MINE = "mine.py:mine"
ALL = f"s5 ea wsm r1 {MINE}"


def hashes(project):
    environment = {**os.environ, "PYTHONPATH": str(project.folder / "src")}
    command = [sys.executable, "-B", "-c", HASHES]
    return json.loads(subprocess.check_output(command, cwd=project.folder, env=environment))


@pytest.mark.parametrize(
    ("module", "old", "new", "changed"),
    [
        ("runs/execute.py", "round(4)", "round(5)", ALL),
        ("api/running.py", "default_rng(", "default_rng(1 + ", ALL),
        ("api/solve.py", "generator(seed)", "generator(seed + 1)", f"s5 ea {MINE}"),
        ("api/front.py", "generator(seed)", "generator(seed + 1)", "wsm"),
        ("api/pack.py", "generator(seed)", "generator(seed + 1)", f"r1 {MINE}"),
        ("solvers/best_packing.py", "_NARROW = 32", "_NARROW = 33", MINE),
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
        ("analysis/pictures.py", "def plot(", "def plot_it(", ""),
        ("formats/ttp.py", "def read_instance(", "UNUSED = 1\ndef read_instance(", ""),
    ],
)
def test_an_edit_changes_the_keys_of_the_runs_that_it_can_change(
    tmp_path, module, old, new, changed
):
    project = Project(tmp_path)
    (tmp_path / "mine.py").write_text("import ttpkit\ndef mine(search):\n    ttpkit.pack(...)\n")
    before = hashes(project)
    project.edit(module, old, new)
    assert {name for name, _ in hashes(project).items() - before.items()} == set(changed.split())
