"""A search is a good guest: it tells how it ended, loses nothing, and leaves nothing running."""

import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import naive
import numba
import numpy as np
import pytest

import ttpkit
from ttpkit.control import supervision
from ttpkit.control.budget import Budget, Deadline
from ttpkit.errors import SearchWarning
from ttpkit.packing import front_dp
from ttpkit.runs.programs import run_program

TOY = naive.random_instance(0, 40, 60)
TOUR, EMPTY = np.arange(40), np.zeros(60, bool)
ONE_ITEM = np.arange(60) == (TOY.profits / TOY.weights).argmax()


def python(code, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments],
        capture_output=True,
        text=True,
        cwd=Path(naive.__file__).parent,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_function_that_overruns_is_reported_and_its_next_offer_ends_it():
    release, own, survived = threading.Event(), [], []

    def stubborn(search):
        own.append(threading.current_thread())
        search.offer(TOUR, EMPTY)
        release.wait(60)
        try:
            search.offer(TOUR, ONE_ITEM)
        except Exception:
            survived.append("a handler")
        survived.append("the offer")

    with pytest.warns(SearchWarning, match="still running") as caught:
        found = ttpkit.solve(TOY, stubborn, seconds=0.05)
    assert (found.status, found.solution.picked.any(), caught[0].filename) == (
        "overran",
        False,
        __file__,
    )
    release.set()
    own[0].join(60)
    assert (own[0].is_alive(), survived) == (False, [])


def test_a_search_that_an_overrunning_function_started_ends_too():
    def endless(search):
        search.offer(TOUR, EMPTY)
        ttpkit.tour(search.instance, seconds=3600)

    with pytest.warns(SearchWarning, match="still running"):
        ttpkit.solve(TOY, endless, seconds=0.05)
    assert supervision.wait_for_overruns(120)


def test_an_offer_within_the_grace_counts_even_if_the_machine_stalled(monkeypatch):
    monkeypatch.setattr(supervision, "_GRACE", 60)

    def late(search):
        while not search.budget.spent:
            time.sleep(0.01)
        time.sleep(0.2)
        search.offer(TOUR, ONE_ITEM)

    found = ttpkit.solve(TOY, late, seconds=Deadline(1, used=1000))
    assert (found.status, found.solution.picked.sum()) == ("ok", 1)


def test_a_failing_callback_leaves_no_thread():
    threads = threading.enumerate()
    with pytest.raises(ZeroDivisionError):
        ttpkit.solve(TOY, seconds=3600, progress=lambda moment: moment.compiling or 1 / 0)
    assert threading.enumerate() == threads


def test_a_command_exits_cleanly_while_a_function_is_still_running(tmp_path):
    (tmp_path / "spin.py").write_text(
        "def spin(search):\n    search.offer(range(51), [0] * 50)\n    while True: pass\n"
    )
    words = "solve eil51_n50_uncorr_01 --algorithm spin.py:spin --seconds 0.1 --output out --json"
    done = subprocess.run(
        [sys.executable, "-m", "ttpkit", *words.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, '"status": "overran"' in done.stdout) == (0, True)
    assert re.search("ttpkit: warning: the function is still running.*\n$", done.stderr)
    assert (tmp_path / "out").exists()


def test_no_code_forces_a_thread_or_the_process_to_end():
    root = Path(ttpkit.__file__).parent
    for path in (*root.rglob("*.py"), *Path(naive.__file__).parents[1].glob("workflow/rules/*")):
        source = path.read_text()
        if path.name == "seeding.py":  # It seeds C's generators, and calls nothing else there.
            assert set(re.findall(r"\b_C\.(\w+)", source)) == {"srand", "srand48"}
            source = source.replace("import ctypes\n", "").replace("_C = ctypes.CDLL(None)", "")
        source = source.replace('"ctypes.dlopen"', "")  # The name of an audit event.
        assert not re.search(r"ctypes|SetAsyncExc", source), path
        assert "os._exit" not in source or path.name == "workers.py", path  # It ends an orphan.
        guarded = path.name in ("numba_internals.py", "fewer_passes.py")  # One loads the other.
        assert "numba.core" not in source or guarded, path


@pytest.mark.parametrize("elsewhere", [False, True])
def test_compilation_stops_the_clock_only_in_the_searchs_own_thread(monkeypatch, elsewhere):
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    def slow_to_compile():
        pass

    @numba.extending.overload(slow_to_compile)
    def _():
        now[0] = 100.0
        return lambda: None

    def mine(search):
        search.offer(TOUR, EMPTY)
        work = threading.Thread(target=numba.njit(lambda: slow_to_compile()))
        work.start() or work.join() if elsewhere else work.run()

    assert ttpkit.solve(TOY, mine, iterations=1).seconds == 100 * elsewhere


FIRST_RUN = """
import sys, searches, ttpkit, ttpkit.compiling.jit
from numba.core import event
from ttpkit.control.clock import CHARGED

def note(what):
    if any(not clock._pauses for clock in CHARGED.get()):
        print(what)

class Loading(event.Listener):
    def on_start(self, _):
        if any(clock._pauses < 2 for clock in CHARGED.get()):  # Its own is the first.
            print("a kernel outside the rehearsal")
    def on_end(self, _): pass

def mine(search):
    search.offer(ttpkit.tour(search.instance), [0] * search.instance.n_items)

sys.addaudithook(lambda name, arguments: name == "import" and note(arguments[0]))
if sys.argv[1] == "mine":
    ttpkit.solve(searches.INSTANCE, mine, seconds=60)
event.register("numba:compiler_lock", Loading())
for case in searches.CASES:
    if sys.argv[1] == " ".join(case[:2]) or sys.argv[1] == "all":
        # Only tandem has late stages that depend on the rule.
        searches.run(case, seconds=0.3 if case[1] == "tandem" or case[2] == "fixed" else 0.08)
"""


@pytest.mark.parametrize("first", ["solve tandem", "mine", "all"])
@pytest.mark.slow
def test_the_first_run_of_a_process_imports_and_loads_nothing_on_its_clock(first):
    assert python(FIRST_RUN, first) == ""


@pytest.mark.parametrize("moment", ["numba:compile", "numba:llvm_lock"])
@pytest.mark.slow
def test_ctrl_c_during_compilation_gives_a_run_of_no_steps(tmp_path, monkeypatch, moment):
    monkeypatch.setenv("TTPKIT_CACHE", str(tmp_path))
    code = """
import signal, sys, threading, naive, ttpkit, ttpkit.api.solve, ttpkit.tandem.solve
from numba.core import event

class Interrupting(event.Listener):
    sent = False
    def on_start(self, _):
        if not self.sent:
            self.sent = True
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                print("It was raised inside the compiler.")
    def on_end(self, _): pass

signal.signal(signal.SIGINT, signal.default_int_handler)
event.register(sys.argv[1], Interrupting())
toy = naive.random_instance(0)
try:
    ttpkit.solve(toy)
except ttpkit.Interrupted as stop:
    print(stop.result.steps, stop.result.status, threading.active_count())
print(ttpkit.pack(toy, range(7), "r1").status)
"""
    assert python(code, moment) == "0 nothing_found 1\nok\n"
    assert not list(tmp_path.rglob("kick-*"))  # It did not compile to the end first.


@pytest.mark.parametrize(
    "call",
    [
        lambda: ttpkit.solve(TOY, lambda search: None),
        lambda: ttpkit.solve(TOY, lambda search: search.offer(TOUR, ~EMPTY)),
        lambda: ttpkit.solve(TOY, "s5", steps=1),
        lambda: ttpkit.pack(TOY, TOUR, steps=0),
        lambda: ttpkit.front(TOY, "wsm", steps=1),
    ],
)
def test_a_search_that_finds_nothing_says_so(call):
    with pytest.warns(SearchWarning, match="found no solution"):
        assert call().status == "nothing_found"


@pytest.fixture
def linkern(tmp_path):
    """Makes a program that does something, and then writes the cities in order."""

    def make(code):
        path = tmp_path / "linkern"
        path.write_text(
            f"#!{sys.executable}\nimport os, time\n"
            f"open({str(tmp_path / 'pid')!r}, 'w').write(str(os.getpid()))\n{code}\n"
            "open('tour', 'w').write(' '.join(map(str, range(40))))"
        )
        path.chmod(0o755)
        return str(path)

    return make


def test_a_linkern_that_is_too_slow_is_stopped_and_reported(linkern, tmp_path):
    program = linkern("time.sleep(3600)")
    with pytest.warns(SearchWarning, match="found no solution"):
        found = ttpkit.solve(TOY, "s5", seconds=0.5, linkern=program)
    assert (found.status, found.steps) == ("nothing_found", None)
    if (tmp_path / "pid").exists():  # On a very busy machine, it is stopped before that.
        with pytest.raises(ProcessLookupError):
            os.kill(int((tmp_path / "pid").read_text()), 0)
    with pytest.warns(SearchWarning, match="found no solution"):
        ttpkit.tour(TOY, seconds=0.01, linkern=program)
    with pytest.raises(ttpkit.InputError, match="cannot replay a run of linkern"):
        ttpkit.tour(TOY, steps=5, linkern=program)


@pytest.mark.slow
def test_the_cpu_clock_charges_linkerns_work_and_not_its_waiting(linkern):
    program = linkern("time.sleep(1.5)\nwhile time.process_time() < 0.6: pass")
    found = ttpkit.solve(TOY, "s5", seconds=Deadline(1, cpu=True), linkern=program)
    assert (found.status, found.trace[0, 0] >= 0.6) == ("ok", True)


@pytest.mark.parametrize(
    ("search", "algorithm"),
    [(ttpkit.solve, "tandem"), (ttpkit.front, "tandem"), (ttpkit.front, "ibea")],
)
def test_an_algorithm_with_its_own_tours_refuses_linkern(search, algorithm):
    with pytest.raises(ttpkit.InputError, match=f"{algorithm} makes its own tours.*linkern"):
        search(TOY, algorithm, iterations=1, linkern="absent")


def test_a_shells_variable_is_no_placeholder_whatever_its_name():
    words = ["sh", "-c", "seed=2; echo [1,2,3,4,5]; echo [${seed},{seed}]"]
    path = str(Path(naive.__file__).with_name("inputs") / "base.ttp")
    found = run_program(words, path, ttpkit.load_instance(path), Budget(60), 4)
    assert found.picked.tolist() == [0, 1, 0, 1]


@pytest.fixture
def subset_sum(monkeypatch):
    """No packing dominates another, so the exact programme soon needs too much memory."""
    monkeypatch.setattr(front_dp, "MAX_POINTS", 2**16)
    weights = np.random.default_rng(0).uniform(1, 100, 69)
    return naive.random_instance(
        0, 70, 69, profits=weights, weights=weights, capacity=weights.sum() / 2, renting_ratio=0
    )


def test_tandem_keeps_its_solution_when_the_last_packing_runs_out_of_memory(subset_sum):
    found = ttpkit.solve(subset_sum, iterations=100)
    assert found.status == "ok"
    assert 0.999 * subset_sum.capacity < found.objective < found.bound


def test_the_exact_packer_keeps_its_best_and_does_not_call_it_optimal(subset_sum):
    with pytest.warns(SearchWarning, match="over 2,000 MB"):
        found = ttpkit.pack(subset_sum, np.arange(70), "exact")
    assert found.status == "out_of_memory"
    assert 0.999 * subset_sum.capacity < found.objective < found.bound


def test_a_solution_outlives_a_memory_error_and_without_one_the_error_is_raised():
    def greedy_for_memory(search, offers=True):
        if offers:
            search.offer(TOUR, ONE_ITEM)
        raise MemoryError

    with pytest.warns(SearchWarning, match="out of memory"):
        assert ttpkit.solve(TOY, greedy_for_memory).solution.picked.any()
    with pytest.raises(MemoryError):
        ttpkit.solve(TOY, greedy_for_memory, parameters={"offers": False})


def test_the_ibea_gives_the_same_front_however_often_it_publishes(monkeypatch):
    rarely = ttpkit.front(TOY, "ibea", iterations=20)
    monkeypatch.setattr("ttpkit.solvers.ibea._QUICK_TO_TRACE", 0)
    assert list(ttpkit.front(TOY, "ibea", iterations=20)) == list(rarely)


@pytest.mark.parametrize(("error", "forgiven"), [(1e-10, True), (1e-3, False), (np.nan, False)])
def test_only_rounding_is_forgiven_a_bound(error, forgiven, recwarn):
    def mine(search):
        search.offer(TOUR, ONE_ITEM, search.offer(TOUR, ONE_ITEM).objective - error)

    found = ttpkit.solve(TOY, mine)
    assert found.bound == (found.objective if forgiven else None)
    assert ["is wrong" in str(one.message) for one in recwarn] == [True] * (not forgiven)
