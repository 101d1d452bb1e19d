"""Each run of a user's code is on its own, and is reused only while what it read is unchanged."""

import functools
import os
import random
import subprocess
import sys
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import naive
import numba
import numpy as np
import psutil
import pytest

import ttpkit
from ttpkit import InputError
from ttpkit.errors import SearchWarning
from ttpkit.runs import store
from ttpkit.runs.making import Run, make_run
from ttpkit.runs.plan import Request

TOY = naive.random_instance(3, name="toy")
TOUR, EMPTY = np.arange(7), np.zeros(9, bool)
ITEMS = np.eye(9, dtype=bool)
GOOD, BEST = sorted(ITEMS, key=lambda one: naive.objective(TOY, TOUR, one))[-2:]
compare = functools.partial(ttpkit.compare, instances=TOY, runs=1, cores=1, progress=False)
OFFER = "    search.offer(range(7), [0] * 9)\n"


@pytest.fixture(scope="module", autouse=True)
def folder(tmp_path_factory):
    """One for all the tests, so that they share a worker."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("isolation"))
        patch.syspath_prepend(os.getcwd())
        ttpkit.write_instance("toy.ttp", TOY)
        Path("lazy_draws.py").write_text("import numpy\nrng = numpy.random.RandomState(3)")
        yield


@pytest.fixture(autouse=True)
def one_environment(monkeypatch):
    monkeypatch.setenv("PYTEST_CURRENT_TEST", "")


def value(picked):
    return pytest.approx(naive.objective(TOY, TOUR, picked))


def cell(source):
    exec(source, space := {"__name__": "__main__"})
    return space["mine"]


def stored(folder):
    return {path: path.stat().st_mtime_ns for path in Path(folder).glob("runs/*/*")}


def has_ended(pid):
    for _ in range(1000):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.01)
    return False


def test_only_the_first_late_offer_counts_but_a_whole_front_may_be_handed_in():
    def late(search):
        search.offer(TOUR, EMPTY)
        while search.budget.elapsed < 0.03:
            pass
        search.offer(TOUR, GOOD), search.offer(TOUR, BEST)
        while search.budget.elapsed < 0.04:
            pass

    def ordinary(search):
        search.offer(TOUR, EMPTY)
        for _ in search.budget:
            pass
        search.offer(TOUR, BEST)
        for picked in ITEMS:
            search.offer(TOUR, picked)

    runs = compare([late, ordinary], seconds=0.02).runs
    assert runs.objective.tolist() == [value(GOOD), value(BEST)] and set(runs.status) == {"ok"}
    assert compare([late, ordinary], seconds=0.02, command="front").runs.offers.tolist() == [2, 11]


@pytest.mark.parametrize("command", ["solve", "front"])
@pytest.mark.parametrize("goes_on", ["spent is False", "remaining > 0", "elapsed < 0.2"])
def test_a_function_may_end_by_offering_its_population(command, goes_on):
    source = f"""def mine(search):
    search.offer(range(7), [0] * 9)
    while search.budget.{goes_on}: pass
    for picked in {[EMPTY.tolist(), GOOD.tolist(), BEST.tolist()]}: search.offer(range(7), picked)
"""
    runs = compare(cell(source), seconds=0.2, command=command).runs
    assert runs.offers[0] == 4 if command == "front" else runs.objective[0] == value(BEST)


@pytest.mark.slow
def test_a_kernel_that_is_stuck_as_soon_as_it_is_compiled_is_charged_and_ended():
    def stuck(search):
        search.offer(TOUR, GOOD)
        numba.njit(lambda n: sum([k for k in range(n) if np.sin(k) > 2.0]))(10**15)

    with pytest.warns(SearchWarning, match="overran"):
        assert compare(stuck, seconds=0.02).runs.took[0] > 0.35


@pytest.mark.slow
def test_a_parallel_kernel_may_draw_numbers():
    @numba.njit(parallel=True)
    def fill(numbers):
        for k in numba.prange(len(numbers)):
            numbers[k] = np.random.random()

    def mine(search):
        fill(numbers := np.zeros(64))
        search.log(distinct=len(set(numbers))), search.offer(TOUR, EMPTY)

    assert compare(mine, iterations=1).runs.distinct[0] == 64


def test_the_processes_that_a_run_forks_draw_different_numbers():
    def mine(search):
        for k in range(2):
            if not (pid := os.fork()):
                os._exit(int(np.random.default_rng().integers(256)))
            search.log(**{f"island{k}": os.waitpid(pid, 0)[1]})
        search.offer(TOUR, EMPTY)

    runs = compare(mine, runs=3, iterations=1).runs
    assert (runs.island0 != runs.island1).any()


def test_a_file_that_a_run_leaves_open_gets_all_its_lines():
    source = f"LOG = open('log.txt', 'a')\ndef mine(search):\n{OFFER}    print('run', file=LOG)"
    Path("logs.py").write_text(source)
    compare("logs.py:mine", runs=3, iterations=1)
    assert Path("log.txt").read_text().split() == ["run"] * 3


def test_a_run_is_made_again_when_a_module_that_it_missed_is_there():
    source = "    try: from optional import K\n    except ImportError: K = 1\n    search.log(k=K)"
    mine = cell(f"def mine(search):\n{OFFER}{source}")
    assert compare(mine, iterations=1, folder="optional_runs").runs.k[0] == 1
    before = stored("optional_runs")
    compare(mine, iterations=1, folder="optional_runs")
    assert stored("optional_runs") == before
    Path("optional.py").write_text("K = 2")
    assert compare(mine, iterations=1, folder="optional_runs").runs.k[0] == 2


def test_a_loop_that_holds_pythons_lock_is_ended_with_what_it_had():
    def stuck(search):
        search.offer(TOUR, GOOD)
        search.log(pid=os.getpid()), search.offer(TOUR, BEST)
        sum(range(10**15))

    with pytest.warns(SearchWarning, match="overran"):
        run = compare(stuck, seconds=0.02).runs.iloc[0]
    assert run.objective == value(BEST) and has_ended(int(run.pid))


def test_a_late_program_has_no_result_unless_it_has_time_to_start():
    command = ["sh", "-c", "sleep 0.4; echo [1,2,3,4,5,6,7]; echo []"]
    algorithms = {"late": command, "slow": {"command": command, "startup": 60}}
    with pytest.warns(SearchWarning, match=r"ended [\d.]+ s after its limit of 0.01 s"):
        experiment = compare(algorithms, seconds=0.01, clock="wall")
    assert experiment.runs.status.tolist() == ["failed", "ok"]
    assert "slow had 60 s more to start up" in experiment.table().caption


DRAWS = """import ctypes, random, numpy as np
from random import random as plain, uniform
from numpy.random import rand
np.random.seed(7), random.seed(7)
class Held:
    new, old, own = np.random.default_rng(1), np.random.RandomState(1), random.Random(1)
unseeded, twin = np.random.default_rng(), random.Random()
def mine(search):
    import lazy_draws
    draws = (plain(), uniform(0, 1), rand(), np.random.rand(), random.random(), Held.new.random(),
        Held.old.rand(), Held.own.random(), unseeded.random(), twin.random(),
        np.random.default_rng().random(), random.Random().random(), lazy_draws.rng.random(),
        ctypes.CDLL(None).rand())
    search.log(**{f"draw{k}": one for k, one in enumerate(draws)})
"""


def test_every_generator_follows_the_runs_seed():
    Path("draws.py").write_text(DRAWS + OFFER)
    before = random.getstate(), np.random.get_state()
    first, again = (
        compare({"cell": cell(DRAWS + OFFER), "file": "draws.py:mine"}, runs=2, iterations=1).runs
        for _ in range(2)
    )
    random.setstate(before[0]), np.random.set_state(before[1])
    assert first.filter(like="draw").equals(again.filter(like="draw"))
    assert first.key.equals(again.key)
    assert (first.filter(like="draw").groupby(first.algorithm).nunique() == 2).all(axis=None)


def test_a_run_leaves_nothing_to_the_next():
    Path("counter.py").write_text("CALLS = []")

    def messy(search):
        import counter

        counter.CALLS.append(1)
        np.add.at(search.instance.profits, np.arange(9), 2.0)
        child = subprocess.Popen(["sleep", "60"], start_new_session=len(counter.CALLS) == 1)
        orphan = subprocess.check_output("sleep 60 >&- & echo $!", shell=True)
        search.log(calls=len(counter.CALLS), child=child.pid, orphan=int(orphan))
        search.offer(TOUR, BEST)

    runs = compare(messy, runs=2, iterations=1).runs
    assert runs.calls.tolist() == [1, 1] and runs.objective.tolist() == [value(BEST)] * 2
    assert all(has_ended(pid) for pid in (*runs.child, *runs.orphan))


READERS = {
    "file": "open('k' + '.txt').read()",
    "numpy": "np.loadtxt('k.txt')",
    "helper": "__import__('k_helper').K",
    "listing": "len(glob.glob('many/*'))",
    "existence": "1 + os.path.exists('many/2')",
    "child": "subprocess.check_output(['cat', 'k.txt'])",
}


def test_a_run_is_made_again_exactly_when_something_that_it_read_has_changed():
    head = "import glob, os, subprocess, numpy as np\ndef mine(search):\n" + OFFER
    algorithms = {name: cell(f"{head}    search.log(k=int({k}))") for name, k in READERS.items()}
    Path("many").mkdir()
    for k in (1, 2):
        Path("k.txt").write_text(str(k)), Path(f"many/{k}").touch()
        Path("k_helper.py").write_text(f"K = {k}")
        earlier = compare(algorithms, iterations=1, folder="reads")
        assert earlier.runs.k.tolist() == [k] * len(READERS)
    before = stored("reads")
    Path("unread.txt").touch(), Path("k_helper.py").write_text("K = 2  # A remark.")
    compare(algorithms, iterations=1, folder="reads")
    assert [path.stem for path, _ in stored("reads").items() - before.items()] == [
        earlier.runs.key.iloc[-1]
    ]
    with pytest.raises(InputError, match="was replaced"):
        earlier.best("toy", "child")


def test_a_program_is_reused_only_if_its_files_are_listed():
    command = ["sh", "-c", "echo [1,2,3,4,5,6,7]; cat items/list"]
    algorithms = {"unseen": command, "listed": {"command": command, "files": ["items"]}}
    Path("items").mkdir()
    for picked in (GOOD, BEST, BEST):
        before = stored("programs")
        Path("items/list").write_text(f"[{picked.argmax() + 1}]")
        runs = compare(algorithms, iterations=1, folder="programs").runs
        assert runs.objective.tolist() == [value(picked)] * 2
    assert [path.stem for path, _ in stored("programs").items() - before.items()] == [runs.key[0]]


def test_an_interrupted_experiment_keeps_the_runs_of_a_program_until_it_ends():
    class Interrupted(ThreadPoolExecutor):
        def submit(self, make, order):
            if order.number:
                raise KeyboardInterrupt
            (future := super().submit(make, order)).result()
            return future

    command = ["sh", "-c", "echo >> calls; echo [1,2,3,4,5,6,7]; echo []"]
    run = functools.partial(compare, {"unseen": command}, runs=2, iterations=1, folder="resumed")
    with Interrupted(1) as executor, pytest.raises(KeyboardInterrupt):
        run(cores=None, executor=executor)
    compare(offers, iterations=1, folder="resumed")
    for calls in (2, 4):
        run()
        assert Path("calls").read_text().count("\n") == calls
    assert not list(Path("resumed/runs").glob("unfinished*"))


@pytest.mark.slow
def test_a_variable_reaches_the_runs_of_a_pool_that_is_older(monkeypatch):
    mine = cell(f"import os\ndef mine(search):\n{OFFER}    search.log(k=os.getenv('K'))")
    with ProcessPoolExecutor(1) as pool:
        for k in "12":
            monkeypatch.setenv("K", k)
            runs = compare(mine, iterations=1, folder="pool", cores=None, executor=pool).runs
            assert runs.k[0] == k


@pytest.mark.slow
def test_a_kernel_is_compiled_once_for_each_value_that_it_holds():
    def mine(search):
        held = int(search.rng.integers(2))
        kernel = numba.njit(lambda: held + np.random.random())
        search.log(held=held, drawn=kernel(), compiled=len(kernel.stats.cache_misses))
        search.offer(TOUR, EMPTY)

    experiment = compare(mine, runs=6, iterations=1, folder="kernels")
    runs, (file, *_) = experiment.runs, stored("kernels")
    assert not [name for name in ttpkit.read_run(file).details["reads"] if "exists:" in name]
    assert runs.compiled.sum() == runs.held.nunique() == 2 and runs.drawn.nunique() == 6
    assert runs.drawn.astype(int).equals(runs.held)


@pytest.mark.slow
def test_a_system_that_cannot_fork_makes_the_same_run(monkeypatch):
    Path("same.py").write_text(DRAWS + OFFER)
    run = Run.of(Request("solve", "same.py:mine", "toy.ttp", 1, {}, iterations=1), 0)
    forked = make_run(run, Path("forked"))
    monkeypatch.delattr(os, "fork")
    spawned = make_run(run, Path("spawned"))
    assert (spawned.logged, spawned.objective) == (forked.logged, value(EMPTY))
    assert "file:same.py" in spawned.reads


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the worker must live to end it")
def test_a_stuck_run_ends_when_its_referee_is_killed():
    Path("stuck.py").write_text(
        "import os\ndef mine(search):\n    print(os.getpid(), flush=True)\n    sum(range(10**15))"
    )
    code = (
        "from ttpkit.runs.making import *\n"
        "request = Request('solve', 'stuck.py:mine', 'toy.ttp', 1, {}, seconds=20)\n"
        "make_run(Run.of(request, 0), Path())"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as referee:
        pid = int(referee.stdout.readline())
        referee.kill()
    assert has_ended(pid)


def offers(search):
    search.offer(TOUR, EMPTY)


def test_a_run_that_cannot_be_stored_stops_the_experiment():
    Path("full/runs").mkdir(parents=True)
    for k in range(256):
        Path(f"full/runs/{k:02x}").touch()
    with pytest.raises(OSError, match="full/runs"):
        compare(offers, runs=3, iterations=1, folder="full")


def test_an_executor_that_cancels_stops_the_experiment():
    class Cancelling:
        def submit(self, *_):
            (future := Future()).cancel()
            return future

    with pytest.raises(ChildProcessError, match="cancelled"):
        compare(offers, iterations=1, cores=None, executor=Cancelling())


def test_a_run_that_cannot_be_read_is_left_alone(monkeypatch):
    compare(offers, iterations=1, folder="closed")
    before, plain = stored("closed"), Path.read_bytes

    def refuse(path):
        if path.suffix == ".npz":
            raise PermissionError(13, "Permission denied")
        return plain(path)

    monkeypatch.setattr(Path, "read_bytes", refuse)
    with pytest.raises(InputError, match="cannot be read: Permission denied"):
        compare(offers, iterations=1, folder="closed")
    assert stored("closed") == before


def test_timed_runs_of_two_processors_are_not_compared():
    for limit in ({"iterations": 1}, {"seconds": 1}):
        key = compare(offers, folder="moved", **limit).runs.key[0]
        run = ttpkit.read_run(path := store.stored_file(key, Path("moved/runs")))
        run.details["cpu"] = "Z80"
        store.write_run(path, run, TOY.n_items)
    assert compare(offers, folder="moved", iterations=1, runs=2).runs.cpu[0] == "Z80"
    with pytest.raises(InputError, match="on Z80"):
        compare(offers, folder="moved", seconds=1, runs=2)


def test_too_many_runs_are_refused_at_once():
    with pytest.raises(InputError, match="the most is 1,000,000"):
        compare(offers, runs=10**9, iterations=1)
