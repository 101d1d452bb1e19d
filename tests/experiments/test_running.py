"""Experiments, run as a user runs them."""

import functools
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import naive
import numpy as np
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.cli.main import run
from ttpkit.errors import SearchWarning
from ttpkit.experiments.contenders import pickle_function

NAME = "eil51_n50_uncorr_01"
SMALL = naive.random_instance(3, name="small")
PROGRAM = [sys.executable, "-S", "-c", "print(list(range(1, 52)), [3], sep=chr(10))", "{instance}"]
compare = functools.partial(ttpkit.compare, runs=2, cores=1)


def sampler(search, share=0.1):
    n, m = search.instance.n_cities, search.instance.n_items
    search.offer(np.arange(n), np.zeros(m, bool))
    for count in search.budget:
        search.offer([0, *search.rng.permutation(np.arange(1, n))], search.rng.random(m) < share)
        search.log(loops=count + 1)


def crasher(search):
    if search.rng.random() < 0.5:
        os.kill(os.getpid(), signal.SIGSEGV)
    sampler(search)


def stored(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("runs/*/*.npz")}


def test_every_kind_of_algorithm_gets_the_same_seeds_and_clock(tmp_path, capsys):
    algorithms = {"ea": "ea", "mine": sampler, "program": {"command": PROGRAM, "files": []}}
    experiment = compare(algorithms, [NAME], iterations=3, folder=tmp_path)
    runs = experiment.runs
    assert runs.groupby("run").seed.nunique().tolist() == [1, 1] and runs.seed.nunique() == 2
    assert set(runs.clock) == {"cpu"} and (runs.wall > 0).all() and set(runs.status) == {"ok"}
    assert runs.loops.dropna().tolist() == [3, 3]
    for name, own in runs.groupby("algorithm"):
        assert ttpkit.evaluate(NAME, experiment.best(NAME, name)).objective == own.objective.max()
    first = runs.iloc[2]
    assert ttpkit.solve(NAME, sampler, iterations=3, seed=first.seed).objective == first.objective
    before = stored(tmp_path)
    more = compare(algorithms, NAME, iterations=3, folder=tmp_path, runs=3)
    assert stored(tmp_path).items() > before.items()
    assert "computed 3, reused 6" in capsys.readouterr().err
    assert more.runs[more.runs.run < 2].objective.tolist() == runs.objective.tolist()
    assert set(compare(sampler, NAME, iterations=1, seed=1).runs.seed).isdisjoint(runs.seed)


def test_cpu_time_counts_children_and_not_waiting():
    def idler(search):
        time.sleep(0.3)
        sampler(search)

    def parent(search):
        busy = "import time\nwhile time.process_time() < 0.3: pass"
        subprocess.run([sys.executable, "-S", "-c", busy], check=True)
        search.offer(range(7), [0] * 9)

    runs = compare([idler, parent], SMALL, iterations=1, runs=1).runs.set_index("algorithm")
    assert runs.took.idler < runs.wall.idler - 0.25 and runs.took.parent > 0.25


NOTEBOOK = """
import functools, typing
import numba, numpy as np, pandas as pd
COUNT, TABLE = 1, pd.DataFrame({"a": [1]})
class Packer(typing.NamedTuple):
    size: int
    def flags(self):
        return np.arange(self.size) < COUNT
PACKER = Packer(9)
@functools.cache
def helper():
    return PACKER.flags()
@numba.njit
def inner():
    return 3
@numba.njit
def outer():
    return inner()
def mine(search, unused=(1, 2)):
    search.offer(np.arange(7), helper())
    search.log(value=outer() + TABLE.a[0] + mine.extra)
mine.extra = 0
"""


@pytest.mark.parametrize(
    ("old", "new", "again"),
    [
        ("PACKER = ", "\n\n# A remark.\nOTHER = 5\nPACKER = ", False),
        ("TABLE = 1", "TABLE = 0", True),
        ("< COUNT", "== COUNT", True),
        ("[1]", "[2]", True),
        ("extra = 0", "extra = 1", True),
        ("(1, 2)", "(1, 3)", True),
    ],
)
def test_an_edit_to_a_function_or_to_what_it_uses_is_noticed(old, new, again):
    cells = [{"__name__": "__main__"}, {"__name__": "__main__"}]
    for source, cell in zip((NOTEBOOK, NOTEBOOK.replace(old, new)), cells, strict=True):
        exec(source, cell)
    assert len({pickle_function("mine", cell["mine"])[1] for cell in cells}) == 1 + again


@pytest.mark.slow
def test_a_cell_that_is_run_again_reaches_the_runs_through_compiled_callers(tmp_path):
    exec(NOTEBOOK, cell := {"__name__": "__main__"})
    run = functools.partial(compare, cell["mine"], SMALL, iterations=1, runs=1, folder=tmp_path)
    assert [run().runs.value[0], run().runs.value[0], len(stored(tmp_path))] == [4, 4, 1]
    exec("@numba.njit\ndef inner():\n    return 5", cell)
    assert run().runs.value[0] == 6


def test_an_edit_to_a_module_is_noticed_however_it_is_reached(tmp_path, monkeypatch):
    source = "from my_package import ops\ndef mine(search):\n    return getattr(ops, 'K')"
    (tmp_path / "my_package").mkdir()
    (tmp_path / "my_package/__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    descriptions = set()
    for value in (1, 22):
        (tmp_path / "my_package/ops.py").write_text(
            f"import threading\nL = threading.Lock()\nK = {value}"
        )
        exec(source, cell := {"__name__": "__main__"})
        descriptions.add(pickle_function("mine", cell["mine"])[1])
        for name in ("my_package", "my_package.ops"):
            sys.modules.pop(name, None)
    assert len(descriptions) == 2


def test_a_grid_keeps_values_of_one_name_apart_and_a_run_may_change_its_parameters():
    def mine(search, pick, seen):
        seen.append(1)
        search.offer(range(7), [0] * 9)
        search.log(picked=pick(), count=len(seen))

    algorithms = ttpkit.grid(mine, pick=[lambda: 1, lambda: 2], seen=[[]])
    runs = compare(algorithms, SMALL, iterations=1).runs
    assert (runs.picked.tolist(), set(runs["count"])) == ([1, 1, 2, 2], {1})


@pytest.mark.slow
def test_a_failure_or_a_crash_costs_only_its_run(tmp_path):
    algorithms = {"crasher": crasher, "raiser": lambda search: 1 / 0, "mine": sampler}
    with pytest.warns(SearchWarning, match="crashed.*SIGSEGV.*ZeroDivisionError"):
        experiment = compare(algorithms, SMALL, iterations=1, runs=3, folder=tmp_path)
    runs = experiment.runs.set_index("algorithm")
    crashes = [np.random.default_rng(seed).random() < 0.5 for seed in runs.seed["crasher"]]
    assert 0 < sum(crashes) < 3 and runs.objective.isna().tolist() == crashes + [1] * 3 + [0] * 3
    assert len(stored(tmp_path)) == 6 - sum(crashes)
    experiment.report(tmp_path / "report.html")
    assert "ZeroDivisionError" in (tmp_path / "report.html").read_text()


def dask_executor():
    from distributed import Client

    return Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make", [lambda: ThreadPoolExecutor(1), lambda: ProcessPoolExecutor(1), dask_executor]
)
def test_any_executor_gives_the_same_runs(make):
    wanted = compare(sampler, SMALL, evaluations=20).runs.objective.tolist()
    with make() as executor:
        found = ttpkit.compare(sampler, SMALL, runs=2, evaluations=20, executor=executor)
    assert found.runs.objective.tolist() == wanted


def test_rules_and_grids_become_columns():
    scenarios = ttpkit.load_scenarios(SMALL, "B", delta=2)
    rules = {"fixed": None, "tail": ttpkit.TailBound(0.9, 2), "set": scenarios}
    algorithms = ttpkit.grid(sampler, share=np.array([0.2, 0.4]))
    experiment = compare(algorithms, SMALL, evaluations=30, rules=rules)
    assert experiment.runs.groupby(["rule", "share"]).size().tolist() == [2] * 6
    for name, rule in rules.items():
        best = experiment.best("small", rule=name)
        assert best.objective == experiment.runs.query("rule.str.startswith(@name)").objective.max()
        assert best.objective == pytest.approx(naive.objective(SMALL, best.tour, best.picked, rule))


def test_the_time_limit_may_grow_with_the_instance_and_each_algorithm_have_its_seeds(tmp_path):
    algorithms = ttpkit.grid(lambda search, rule: sampler(search), rule=["a", "b"])
    options = {"seconds": 0.06, "seconds_per_1000_cities": 2, "seed": "per-algorithm", "runs": 1}
    experiment = compare(algorithms, [NAME, SMALL], **options)
    assert experiment.runs.seconds.tolist() == [0.2, 0.2, 0.1, 0.1]
    assert experiment.runs.seed.nunique() == 4
    assert "plus 2 s per 1,000 cities" in experiment.table().caption
    assert experiment.gaps().instance.tolist() == [NAME]
    experiment.to_ioh(tmp_path)
    ends = [path.read_text().split()[-2] for path in tmp_path.glob(f"*/data_f*_{NAME}/*.dat")]
    assert min(map(int, ends)) >= 200


def test_fronts_are_compared_in_the_competitions_box_or_else_in_a_common_one():
    contest = "a280_n279_bounded-strongly-corr_01"
    algorithms = {"mine": sampler, "tandem": "tandem"}
    experiment = compare(algorithms, [contest, SMALL], command="front", iterations=1, runs=1)
    assert experiment.boxes[contest] == ((5444.20678, 0), (2613, 42036), 100)
    for row in experiment.runs.itertuples():
        (time, low), (least, top), _ = experiment.boxes[row.instance]
        area = naive.area(experiment.best(row.instance, row.algorithm).points, (time, low))
        assert row.hypervolume == pytest.approx(area / (time - least) / (top - low))
    assert experiment.plot("convergence").axes[0].get_ylabel() == "hypervolume"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"algorithms": ["tandm"]}, "did you mean 'tandem'"),
        ({"algorithms": {"a": ("rws", {"exponant": 1})}}, "a: unknown parameter"),
        ({"algorithms": ["ea", "ea"]}, "the same name"),
        ({"algorithms": {"a": 3}}, "a name, a function or a command"),
        ({"instances": "nowhere*"}, "no such file"),
        ({"instances": [SMALL, naive.random_instance(4, name="small")]}, "two different ones"),
        ({"seconds": 1}, "one limit"),
        ({"iterations": None, "evaluations": 5}, "cannot count"),
        ({"algorithms": "rws", "rules": "A"}, "does not handle"),
        ({"command": "front", "rules": "A"}, "fixed capacity"),
        ({"runs": 0}, "at least 1"),
        ({"clock": "sun"}, "unknown clock"),
        ({"seconds_per_1000_cities": 1}, "adds to seconds"),
        ({"algorithms": {"a": {"algorithm": "s5", "function": sampler}}}, "not both"),
    ],
)
def test_a_bad_experiment_is_refused_before_any_run(tmp_path, changes, cause):
    with pytest.raises(InputError, match=cause):
        compare(
            **{"algorithms": "ea", "instances": NAME, "iterations": 1} | changes, folder=tmp_path
        )
    assert not stored(tmp_path)


SLOW = """import time, numpy as np
def mine(search, items=1):
    time.sleep(0.1)
    search.offer(np.arange(51), np.arange(50) < items)
"""
FILE = """algorithms:
  - {name: mine, function: "mine.py:mine", grid: {items: [0, 1]}}
  - ea
instances: eil51_n50_uncorr_0[12]
runs: 3
iterations: 1e0
cores: 1
"""


@pytest.mark.slow
def test_the_command_resumes_after_a_kill_and_writes_its_report(tmp_path, capsys, monkeypatch):
    (tmp_path / "mine.py").write_text(SLOW)
    (file := tmp_path / "first.yaml").write_text(FILE)
    process = subprocess.Popen([sys.executable, "-m", "ttpkit", "compare", file])
    while not (before := stored(tmp_path / "first")) and process.poll() is None:
        time.sleep(0.02)
    process.kill()
    assert process.wait() == -signal.SIGKILL
    monkeypatch.chdir(tmp_path)
    assert run(["compare", file.name, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["runs"] == len(after := stored(tmp_path / "first")) == 18
    assert after.items() > before.items()
    report = (tmp_path / "first/report.html").read_text()
    assert report.count("<img") == 4 and "mine items=0 is a function of the user" in report
    assert "6 runs, of ttpkit" in report and "cannot be replayed" in report
