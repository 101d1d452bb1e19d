import json

import numpy as np
import pytest

from ttpkit.experiments.cases import Case
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.ioh import write_ioh
from ttpkit.experiments.results import Curve, Measure
from ttpkit.experiments.table import make_table

THREE = Conditions(3, seconds=2)


def table(samples, level=0.05):
    baseline = next(iter(next(iter(samples.values()))))
    return make_table(samples, baseline, level, "table", Measure("objective"), THREE)


@pytest.mark.parametrize("level", [0.05, 0.1])
def test_three_runs_of_two_constants_are_not_significant(level):
    made = table({"x": {"a": [1] * 3, "b": [2] * 3}}, level)
    assert (made.cells.p[1], made.cells.outcome[1]) == (0.1, 0)
    assert "test (exact)" in made.caption and "not even the clearest" in made.caption


def test_latex_keeps_the_hyphens_of_names():
    names = ("s5 -O3", "s5 -3", "s5 --fast")
    latex = table({"map -1": dict.fromkeys(names, (-7, -7, -7))}).to_latex()
    assert "s5 -O3 & s5 -3 & s5 -{}-fast" in latex and "map -1 & " in latex and "-7" not in latex


def test_an_instance_has_its_own_number_in_every_export(tmp_path):
    def exported(folder, name, recipe, rule=None, **options):
        case = Case(name, "", recipe, rule, options)
        curves = {case.label: {"a": [Curve(np.ones(1), np.ones(1))]}}
        write_ioh(tmp_path / folder, curves, [case], THREE)
        indexes = tmp_path.glob(f"{folder}/*/*.json")
        return {json.loads(index.read_text())["function_id"] for index in indexes}

    first, second = "eil51_n50_uncorr_01", "eil51_n50_uncorr_02"
    exported("one", first, first)
    exported("one", first, first, "tight", alpha=0.9)
    exported("one", "mine", "random7_n6_uncorr_05_seed1")
    exported("one", "mine", "random7_n6_uncorr_05_seed2")
    numbers = exported("one", second, second)
    assert len(numbers) == 5 and max(numbers) < 2**31
    assert exported("other", second, second) < numbers
