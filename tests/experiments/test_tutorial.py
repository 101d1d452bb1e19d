import json
import re
from pathlib import Path

import pytest

import ttpkit

TUTORIAL = Path(__file__).parents[2] / "docs/tutorial.ipynb"


def test_the_tutorial_uses_public_names_alone():
    cells = json.loads(TUTORIAL.read_text())["cells"]
    code = "".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert set(re.findall(r"ttpkit(?:\.| import )(\w+)", code)) <= set(ttpkit.__all__)
    assert set(re.findall(r"kernels\.(\w+)", code)) <= set(ttpkit.kernels.__all__)


def test_the_manual_has_every_kernel():
    manual = TUTORIAL.with_name("kernels.md").read_text()
    assert not [name for name in ttpkit.kernels.__all__ if f"`{name}" not in manual]


@pytest.mark.slow
def test_the_tutorial_runs_in_miniature(tmp_path):
    import nbclient
    import nbformat

    small = {"TRIALS": 2, "TUNING_SECONDS": 0.05, "RUNS": 2, "SECONDS": 0.1, "CORES": 1}
    parameters = small | {"INSTANCES": "eil51_n50_uncorr_01"}
    notebook = nbformat.read(TUTORIAL, 4)
    (cell,) = (one for one in notebook.cells if "parameters" in one.metadata.get("tags", ()))
    cell.source += f"\nglobals().update({parameters})"
    nbclient.execute(notebook, cwd=tmp_path)
    assert len(list(tmp_path.glob("tutorial-runs/runs/*/*.npz"))) == 8
    assert "memetic & S5 & MATLS & tandem" in (tmp_path / "table.tex").read_text()
    assert (tmp_path / "convergence.pdf").read_bytes().startswith(b"%PDF")
