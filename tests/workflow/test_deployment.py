import os
import re

import pytest
import yaml
from project import ROOT, Project


def test_the_conda_environment_has_the_pins_of_the_lock_file():
    *_, pip = yaml.safe_load((ROOT / "workflow/envs/ttpkit.yaml").read_text())["dependencies"]
    assert pip["pip"] == re.findall(r"^[a-z].*", (ROOT / "requirements.lock").read_text(), re.M)


@pytest.mark.skipif(not os.environ.get("TTPKIT_TEST_CONDA"), reason="set TTPKIT_TEST_CONDA=1")
def test_the_jobs_run_in_that_environment(tmp_path):
    """It needs conda on the PATH, and the package indexes."""
    project = Project(tmp_path)
    (tmp_path / "where.py").write_text(
        "import sys\ndef where(search):\n"
        "    search.log(prefix=sys.prefix)\n    search.offer(range(51), [0] * 50)\n"
    )
    mine = "comparison={instances: [eil51_n50_uncorr_01], algorithms: [s5, 'where.py:where']}"
    project.run("--sdm", "conda", "--config", "preset=smoke", mine)
    assert (tmp_path / "results/smoke/index.html").exists()
    assert "/.snakemake/conda/" in (tmp_path / "results/smoke/comparison/runs.csv").read_text()


@pytest.mark.slow
def test_the_slurm_profile_is_found_by_its_name(tmp_path):
    arguments = ("cost", "--dry-run", "--workflow-profile", "slurm", "--config", "preset=smoke")
    assert "profile profiles/slurm" in Project(tmp_path).run(*arguments)
