import importlib
from pathlib import Path

import pytest

import ttpkit


def test_the_benchmark_needs_a_case_for_each_public_name(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    timing = importlib.import_module("timing")
    names = [case.name for case in timing.all_cases()]
    assert len(set(names)) == len(names)
    monkeypatch.setattr(ttpkit, "__all__", [*ttpkit.__all__, "novelty"])
    with pytest.raises(SystemExit, match=r"no case for novelty$"):
        timing.all_cases()
