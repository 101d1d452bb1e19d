import itertools
import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import naive
import numpy as np
import pytest
import searches
from searches import CASES, INSTANCE, name_of, run

import ttpkit
from ttpkit import InputError
from ttpkit.api.registry import ALGORITHMS, module_of
from ttpkit.control.budget import Budget
from ttpkit.sources import closure

pytestmark = pytest.mark.filterwarnings("ignore:.*found no solution")
PLAIN = [case for case in CASES if case[2] == "fixed"]


@pytest.mark.parametrize("case", CASES, ids=name_of)
def test_a_timed_run_replays_from_its_steps_and_leaves_no_thread(case):
    threads = threading.enumerate()
    found, steps = run(case, seconds=0.08, seed=3)
    assert threading.enumerate() == threads
    assert run(case, seconds=0.08, seed=3, steps=steps) == (found, steps)


@pytest.mark.parametrize("case", [c for c in CASES if c[2] in ("fixed", "literal")], ids=name_of)
@pytest.mark.slow
def test_a_run_replays_after_ctrl_c(case):
    def interrupt(moment):
        if moment.seconds > 0.03 and moment.steps is None:
            raise KeyboardInterrupt

    found, steps = run(case, seconds=600, progress=interrupt)
    assert run(case, seconds=600, steps=steps) == (found, steps)


@pytest.mark.parametrize("command", ["solve", "front"])
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.slow
def test_tandem_replays_wherever_in_its_plan_it_is_stopped(monkeypatch, command, threads):
    """The clock runs too fast or too slowly, as on other machines."""
    case, instance, real = (
        (command, "tandem", "fixed", threads),
        naive.random_instance(1, 1100, 1200),
        time.perf_counter,
    )
    run(case, iterations=1)
    counts = set()
    for speed in (30, 8, 3, 1.5, 0.6):
        with monkeypatch.context() as machine:
            machine.setattr(time, "perf_counter", lambda speed=speed: speed * real())
            found, steps = run(case, instance, seconds=0.4)
        assert run(case, instance, seconds=0.4, steps=steps) == (found, steps)
        counts.add(steps)
    assert len(counts) > 1


@pytest.mark.parametrize("case", PLAIN, ids=name_of)
def test_a_replay_ignores_the_clock(monkeypatch, case):
    expected, days = run(case, seconds=0.05), itertools.count(step=86400.0)
    monkeypatch.setattr(time, "perf_counter", days.__next__)
    assert run(case, seconds=0.05, steps=expected[1]) == expected


@pytest.mark.parametrize("case", [c for c in PLAIN if c[0] != "pack"], ids=name_of)
def test_a_stop_at_any_early_step_gives_a_result(case):
    for steps in (0, 1, 2, 3, 5, 40, 170, 700):
        assert run(case, seconds=0.1, steps=steps)[1] <= steps


@pytest.mark.slow
def test_other_cpus_take_the_same_course():
    """NumPy's sorts and logarithms, BLAS, libm and LLVM each choose their code by the CPU."""
    cases = [case for case in CASES if case[2] in ("fixed", "chebyshev", "conditional")]
    here = [run(case, seconds=0.1) for case in cases]
    oldest = {
        "NPY_DISABLE_CPU_FEATURES": " ".join(
            np.show_config("dicts")["SIMD Extensions"].get("found", [])
        ),
        "OPENBLAS_CORETYPE": "Nehalem" if os.uname().machine == "x86_64" else "ARMV8",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2",
        "NUMBA_CPU_NAME": "generic",
    }
    asked = [
        f"{CASES.index(case)} 0.1 {steps}" for case, (_, steps) in zip(cases, here, strict=True)
    ]
    there = subprocess.run(
        [sys.executable, searches.__file__],
        input="\n".join(asked),
        env={**os.environ, **oldest},
        capture_output=True,
        text=True,
        check=True,
    ).stdout.splitlines()
    assert dict(zip(cases, there, strict=True)) == {
        case: f"{found} {steps}" for case, (found, steps) in zip(cases, here, strict=True)
    }


def test_no_built_in_algorithm_reads_a_clock():
    allowed = {"ttpkit.control.budget", "ttpkit.control.clock", "ttpkit.tours.linkern"}
    allowed |= {"ttpkit.search.single", "ttpkit.search.front"}  # They time the trace.
    for module in set(closure(*map(module_of, ALGORITHMS))) - allowed:
        source = Path(ttpkit.__file__).parents[1].joinpath(*module.split(".")).with_suffix(".py")
        assert not re.search(
            r"import time|budget\.(elapsed|remaining|clock)", source.read_text()
        ), module


def test_steps_alone_replay_the_default_budget_and_iterations_report_theirs():
    assert (
        ttpkit.solve(INSTANCE, steps=5000).solution
        == ttpkit.solve(INSTANCE, seconds=10, steps=5000).solution
    )
    whole = ttpkit.solve(INSTANCE, "s5", iterations=2)
    assert ttpkit.solve(INSTANCE, "s5", iterations=2, steps=whole.steps).solution == whole.solution


def test_a_branch_is_halted_with_its_budget_even_if_it_is_made_later():
    budget = Budget()
    early = budget.branch()
    assert not budget.spent
    budget.halt()
    assert (early[1], budget.branch()[1], budget.spent, budget.steps) == (0, 0, True, 1)


def test_a_users_function_says_that_it_cannot_be_replayed():
    def mine(search):
        search.offer(range(150), [0] * 400)

    assert ttpkit.solve(INSTANCE, mine, iterations=1).steps is None
    with pytest.raises(InputError, match="cannot replay a run of a user's function"):
        ttpkit.solve(INSTANCE, mine, steps=5)


@pytest.mark.parametrize(("steps", "message"), [(-1, "at least 0"), (1.5, "whole number")])
def test_bad_steps_are_refused(steps, message):
    with pytest.raises(InputError, match=message):
        ttpkit.solve(INSTANCE, steps=steps)


def test_the_new_fields_have_defaults():
    old = ttpkit.Result(0.0, 0.0, 0.0, 0.0, True, None, None, 0.0, np.empty((0, 2)), None)
    front = ttpkit.Front(("time", "profit"), np.empty((0, 2)), [], 0)
    assert (old.steps, old.status, front.steps, front.status) == (None, "ok", None, "ok")
    assert type(ttpkit.tour(INSTANCE)) is np.ndarray
