"""A program that lists no files is due in each later experiment, but not in one that is resumed."""

from pathlib import Path

import naive

import ttpkit
from ttpkit.pipeline.changes import changes, end_unless_due, note_changes
from ttpkit.pipeline.jobs import cut_into_jobs, make_runs
from ttpkit.runs.plan import PROGRAM, Request


def test_a_programs_job_is_kept_until_its_experiment_has_ended(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    ttpkit.write_instance("toy.ttp", naive.random_instance(3))
    words = {"words": ["sh", "-c", "echo [1,2,3,4,5,6,7]; echo []"]}
    given = {"seconds": 1, "parameters": words}
    request = Request("solve", PROGRAM, "toy.ttp", 2, {"algorithm": "mine"}, **given)
    jobs = cut_into_jobs({"experiment": [(request, 0), (request, 1)]}, 0.5, {})
    first, second = jobs
    note_changes("runs", {})
    make_runs(jobs[first], str(Path("runs", first)))
    end_unless_due("runs", jobs, None)
    assert changes("runs", jobs, None) == {}
    note_changes("runs", {})
    make_runs(jobs[second], str(Path("runs", second)))
    end_unless_due("runs", jobs, None)
    assert changes("runs", jobs, None).keys() == jobs.keys()
    assert capfd.readouterr().err == ""
