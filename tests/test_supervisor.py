import subprocess
import sys
import time

import pytest

from ttpkit import supervisor
from ttpkit.budget import Budget

LEFT_BEHIND = """
import sys, threading, time
import numpy as np
from llvmlite import binding
from ttpkit.budget import Budget
from ttpkit.supervisor import supervise

code = "".join(f"define i32 @f{k}(i32 %x) {{ ret i32 %x }}" for k in range(4000))

def compiling():
    while True:
        binding.parse_assembly(code).close()
        time.sleep(0.001)

def in_numpy():
    while True:
        np.unique(np.arange(4000))

supervise(globals()[sys.argv[1]], Budget(0.01))
print(threading.active_count())
"""


def test_work_has_time_to_hand_in_even_if_the_machine_stalled_past_the_deadline(monkeypatch):
    monkeypatch.setattr(supervisor, "_GRACE", 60)
    budget, handed_in = Budget(1), []

    def stall(_):
        if not budget.spent:
            budget._clock = (time.perf_counter() - 1000, None)

    def work():
        while not budget.flag[0]:
            time.sleep(0.01)
        time.sleep(0.2)
        handed_in.append(True)

    supervisor.supervise(work, budget, stall)
    assert handed_in


@pytest.mark.parametrize("work", ["compiling", "in_numpy"])
def test_a_program_exits_cleanly_after_work_was_left_behind(work):
    for _ in range(3):
        ended = subprocess.run(
            [sys.executable, "-c", LEFT_BEHIND, work], capture_output=True, text=True, timeout=300
        )
        assert (ended.returncode, ended.stdout, ended.stderr) == (0, "2\n", "")
