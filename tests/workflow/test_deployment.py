import pytest
from project import Project

pytestmark = pytest.mark.slow


def test_conda_deployment_is_refused_with_the_remedy(tmp_path):
    printed = Project(tmp_path).run("--dry-run", "--sdm", "conda", status=2)
    assert "conda deployment does not work" in printed


def test_the_slurm_profile_is_found_by_its_name(tmp_path):
    arguments = ("cost", "--dry-run", "--workflow-profile", "slurm", "--config", "preset=smoke")
    assert "profile profiles/slurm" in Project(tmp_path).run(*arguments)
