"""How runs are cut into jobs."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from ttpkit import sources
from ttpkit.pipeline.jobs import Job, cut_into_jobs, list_jobs, listed_jobs
from ttpkit.runs.plan import Request


def planned(instances=3, runs=7, algorithms=("s5", "c5"), **more):
    requests = [
        Request("solve", name, str(k), runs, {"algorithm": name}, **{"seconds": 3} | more)
        for k in range(instances)
        for name in algorithms
    ]
    return [(request, number) for request in requests for number in request.numbers]


def names(runs):
    return Counter(request.name(number) for request, number in runs)


def started(folder, runs, seconds=25, finished=lambda name: True):
    cut = cut_into_jobs({"rws": runs}, seconds, listed_jobs(folder))
    list_jobs(folder, cut)
    for name in filter(finished, cut):
        (folder / name).mkdir(parents=True, exist_ok=True)
    return cut


@pytest.mark.parametrize("seconds", [1, 7, 25, 1000])
def test_jobs_hold_every_run_once_and_one_algorithm_each(seconds):
    jobs = cut_into_jobs({"rws": planned()}, seconds, {}).values()
    assert names(run for job in jobs for run in job.runs) == names(planned())
    assert len(jobs) == 2 * -(-21 // max(1, seconds // 3))
    assert all(len({request.algorithm for request in job.requests}) == 1 for job in jobs)


@pytest.mark.parametrize("seed", range(5))
def test_further_runs_and_instances_leave_the_finished_jobs_alone(tmp_path, seed):
    rng, instances, runs, done = random.Random(seed), 1, 1, {}
    for _ in range(6):
        instances, runs = instances + rng.randrange(3), runs + rng.randrange(3)
        rng.shuffle(asked := planned(instances, runs))
        cut = started(tmp_path, asked, rng.choice([4, 25, 100]), lambda name: rng.random() < 0.7)
        assert names(run for job in cut.values() for run in job.runs) == names(asked)
        assert all(names(cut[name].runs) == own for name, own in done.items())
        done = {name: names(job.runs) for name, job in cut.items() if (tmp_path / name).exists()}
        on_a_node = cut_into_jobs({"rws": asked}, 25, listed_jobs(tmp_path, only_begun=False))
        assert on_a_node.keys() == cut.keys()


def test_a_job_is_another_under_another_setting_but_not_under_another_label(tmp_path):
    first = started(tmp_path, planned())
    assert first.keys().isdisjoint(started(tmp_path, planned(seconds=4)))
    assert first.keys().isdisjoint(started(tmp_path, planned(series=1)))
    relabelled = [(replace(one, tags={"algorithm": "new"}, seconds=3.0), k) for one, k in planned()]
    assert started(tmp_path, relabelled, seconds=7).keys() == first.keys()


@pytest.mark.parametrize("module", ["catalogue.rules", "runs.identity", "pareto.hypervolume"])
def test_a_job_is_due_after_an_edit_to_its_rule_its_seed_or_its_measures(module, monkeypatch):
    before, source = Job(planned()).code, sources._source
    monkeypatch.setattr("ttpkit.pipeline.jobs.code_hash", sources.code_hash.__wrapped__)
    monkeypatch.setattr(sources, "_source", lambda m: source(m) + b"#" * m.endswith(module))
    assert Job(planned()).code != before


def test_a_shared_run_is_in_one_job_that_has_nothing_for_one_study_alone():
    shared = planned(1, 2, ["s5"])
    jobs = cut_into_jobs({"rws": planned(), "comparison": shared}, 1000, {})
    (job,) = (job for job in jobs.values() if "comparison" in job.studies)
    assert (names(job.runs), job.studies) == (names(shared), {"rws", "comparison"})
    assert sum(len(job.runs) for job in jobs.values()) == len(planned())
