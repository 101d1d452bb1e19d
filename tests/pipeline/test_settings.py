from pathlib import Path

import pytest

from ttpkit import InputError
from ttpkit.pipeline import archive
from ttpkit.pipeline.cost import cost_report
from ttpkit.pipeline.jobs import cut_into_jobs, size
from ttpkit.pipeline.settings import load_settings
from ttpkit.studies.study import study_named
from ttpkit.studies.wsm.protocol import grid, tuned_groups

CONFIG = Path(__file__).parents[2] / "config"
TEXT = "# café\npreset: smoke\nrws:\n  seconds: 2e1\n  bases: [a280]\n"


def loaded(tmp_path, content):
    (tmp_path / "mine").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_settings(CONFIG, {"file": str(tmp_path / "mine")})


def cost(settings):
    studies = map(study_named, settings["studies"])
    return cost_report(settings, {s.name: archive.sources(settings, s).computed for s in studies})


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r").encode("utf-16"),
        TEXT.replace("\n", "\r\n\r\n").encode("cp1252"),
        TEXT.replace("  ", "\t").replace(":", " :").encode("utf-8-sig"),
        TEXT.replace("preset: smoke\nrws", "PRESET: Smoke\nRWS") + "EOF\n",
    ],
)
def test_a_config_reads_the_same_however_it_was_saved(tmp_path, content):
    settings = loaded(tmp_path, content)
    assert settings == loaded(tmp_path, TEXT)
    assert (settings["rws"]["seconds"], "iterations" in settings["rws"]) == (20, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("preset: smok", "did you mean 'smoke'"),
        ("\ngreedy:\n  tuors: 3", "line 3: greedy.tuors: unknown key; did you mean 'tours'"),
        ("greedy: {tours: 0}", "greedy.tours: 0 is less"),
        ("studies: [gredy]", "did you mean 'greedy'"),
        ("rws: {seconds: 1, iterations: 1}", "either seconds or iterations"),
        ("rws: {seconds: .nan}", "finite"),
        (
            "wsm: {thorough: {instances: [u574_n573_uncorr_01], runs: 1, seconds: 1}}",
            "its study has not",
        ),
        ("rws: {bases: [a281]}", "did you mean 'a280'"),
        ("ibea: {instances: [eil51_n50_uncor_01]}", "did you mean 'eil51_n50_uncorr_01'"),
        ("comparison: {algorithms: [tandm]}", "did you mean 'tandem'"),
        ("comparison: {algorithms: [{name: a, comand: b}]}", "did you mean 'command'"),
        ("a: [\n", "line 2"),
        ("rws: {runs: 1}\npreset: smoke\nRWS: {seconds: 1}", "the key 'rws' is given twice"),
        ("comparison: {algorithms: [{name: a, name: b}]}", 'line 1: found duplicate key "name"'),
        ("rws: {iterations: 1, seconds_per_1000_cities: 1}", "'seconds' is a dependency of"),
        ("comparison: {tandem_runs: 1}", "comparison.tandem_runs: unknown key"),
        ("committed_rows: true", "committed_rows: unknown key"),
        ("seed: each", 'or "per-algorithm"'),
        ("reuse: [rsw]", "did you mean 'rws'"),
        ("recompute: [tandm]", "did you mean 'tandem'"),
        ("comparison: {algorithms: [{name: a, command: 'a {second}'}]}", "did you mean 'seconds'"),
    ],
)
def test_a_bad_config_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        cost(loaded(tmp_path, text))


def test_the_presets_keep_to_their_promises():
    quick, standard, paper = (
        load_settings(CONFIG, {"preset": p}) for p in ("quick", "standard", "paper")
    )
    assert float(cost(standard).split()[-1]) <= 50
    assert standard["greedy"] == paper["greedy"]
    assert (len(grid(paper["wsm"])), len(tuned_groups(paper["wsm"]))) == (960, 96 + 10)
    assert len({name.base for name in grid(standard["wsm"])}) == 8
    requests = [one for study in quick["studies"] for one in study_named(study).requests(quick)]
    assert max(size(c.instance) for c in requests if "_n" in Path(c.instance).name) < 20_000


@pytest.mark.parametrize(("seconds", "added"), [(360, 2), (720, 5)])
def test_the_cost_counts_a_shared_run_once(tmp_path, seconds, added):
    report = cost(
        loaded(
            tmp_path,
            "preset: smoke\nstudies: [rws, comparison]\n"
            "rws: {bases: [a280], runs: 3, seconds: 360}\n"
            f"comparison: {{algorithms: [s5], runs: 5, seconds: {seconds}, "
            "instances: [a280_n2790_uncorr_10]}\n",
        )
    )
    assert report.splitlines()[2].split() == [
        "comparison",
        f"{added}",
        f"{added * seconds / 3600:.2f}",
    ]


def test_larger_jobs_ask_for_more_time_and_memory():
    settings = load_settings(CONFIG, {"preset": "paper", "wsm": {"runs": 1}})
    runs = archive.sources(settings, study_named("wsm")).computed
    jobs = cut_into_jobs({"wsm": runs}, settings["job_seconds"], {}).values()
    assert all(60 * job.minutes > sum(request.cost for request, _ in job.runs) for job in jobs)
    assert max(job.memory_mb for job in jobs) > 4 * min(job.memory_mb for job in jobs)


@pytest.mark.parametrize(
    ("study", "change", "limits"),
    [
        ("wsm", {"keep": 200}, {2.5, 44.1}),
        ("wsm", {"seconds": 7, "seconds_per_1000_cities": 0}, {7}),
        ("scenarios", {"runs": 1}, {2, 40}),
        ("rws", {"bases": ["eil51"], "runs": 1, "printed_runs": 1}, {11}),
        ("rws", {"bases": ["eil51"], "seconds": 600}, {600}),
        ("ibea", {"generations": 9}, {9}),
    ],
)
def test_a_new_budget_also_holds_for_the_thorough_instances(study, change, limits):
    settings = load_settings(CONFIG, {"preset": "standard", study: change})
    requests = study_named(study).requests(settings)
    small = [c for c in requests if "eil51" in c.instance or study == "scenarios"]
    assert {request.seconds or request.iterations for request in small} - {None} == limits
    assert "runs" not in change or {c.runs for c in requests if c.algorithm != "tandem"} == {1}


@pytest.mark.parametrize(("rivals", "seconds"), [({"runs": 2}, None), ({"seconds": 7}, 7)])
def test_a_limit_for_the_ibeas_rivals_keeps_its_effect(rivals, seconds):
    settings = load_settings(CONFIG, {"preset": "paper", "ibea": {"rivals": rivals}})
    request = next(one for one in study_named("ibea").requests(settings) if one.algorithm == "ma2b")
    assert (request.seconds, request.timed_by is None) == (seconds, seconds is not None)


def test_a_preset_needs_settings_only_for_the_studies_that_it_runs(tmp_path):
    (tmp_path / "schema.yaml").write_bytes((CONFIG / "schema.yaml").read_bytes())
    (tmp_path / "mine.yaml").write_text(
        "studies: [rws]\njob_seconds: 9\nrws: {bases: [a280], runs: 1, seconds: 2}\n"
    )
    assert cost(load_settings(tmp_path, {"preset": "mine"})).split()[3] == "rws"
    with pytest.raises(InputError, match="studies has wsm, but mine has no settings for it"):
        load_settings(tmp_path, {"preset": "mine", "studies": ["wsm"]})
