import pytest
from project import Project

pytestmark = pytest.mark.slow


def test_conda_deployment_is_refused_with_the_remedy(tmp_path):
    printed = Project(tmp_path).run("--dry-run", "--sdm", "conda", status=2)
    assert "conda deployment does not work" in printed


def test_the_slurm_profile_is_found_by_its_name(tmp_path):
    arguments = ("cost", "--dry-run", "--workflow-profile", "slurm", "--config", "preset=smoke")
    assert "profile profiles/slurm" in Project(tmp_path).run(*arguments)


COUNT_TIMERS = """
rule one:
    output: touch("{k}.done")

onsuccess:
    import threading
    print("timers:", any(isinstance(one, threading.Timer) for one in threading.enumerate()))
"""


@pytest.mark.parametrize("limit", [(), ("--max-jobs-per-timespan", "50/1s")])
def test_snakemake_polls_only_under_a_users_own_limit_on_jobs(tmp_path, limit):
    project = Project(tmp_path)
    (tmp_path / "Snakefile").write_text(f'include: "workflow/rules/basics.smk"\n{COUNT_TIMERS}')
    assert f"timers: {bool(limit)}" in project.run(*(f"{k}.done" for k in range(8)), *limit)
