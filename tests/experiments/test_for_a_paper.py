"""Tables, curves and exports, on made-up runs."""

import itertools
import json
import shutil
import subprocess

import numpy as np
import pytest
import scipy.stats

from ttpkit.analysis.statistics import holm
from ttpkit.experiments.cases import Case
from ttpkit.experiments.design import Conditions
from ttpkit.experiments.ioh import write_ioh
from ttpkit.experiments.plots import KINDS, draw
from ttpkit.experiments.results import Curve, Measure, reached_by, share_reached, targets
from ttpkit.experiments.table import make_table

TERMS = Conditions(8, seconds=2)
RUNS = np.arange(8.0)
SAMPLES = {
    "one_1": {"base": RUNS, "a&b": RUNS + 10, "α": RUNS + 1},
    "two": {"base": RUNS - 100, "a&b": RUNS - 200, "α": [np.nan] * 7 + [5]},
    "flat": {"base": [1] * 8, "a&b": [1 + 1e-14] * 8, "α": [np.nan] * 8},
}


def table(samples=SAMPLES, family="table", terms=TERMS):
    return make_table(samples, "base", 0.05, family, Measure("objective"), terms)


def test_holm_multiplies_by_falling_counts_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def rank_sum(first, second, axis):
    ranks = scipy.stats.rankdata(np.concatenate((first, second), axis), axis=axis)
    return ranks[..., : first.shape[axis]].sum(axis)


def test_tests_effects_tallies_and_winners():
    found = table()
    cells = found.cells.set_index(["instance", "algorithm"])
    p = scipy.stats.permutation_test((RUNS + 1, RUNS), rank_sum, n_resamples=np.inf).pvalue
    pairs = [(a > b) + (a == b) / 2 for a, b in itertools.product(RUNS + 1, RUNS)]
    assert cells.loc["one_1", "α"][["p", "a12"]].tolist() == pytest.approx([p, np.mean(pairs)])
    assert cells.p_holm.dropna().tolist() == pytest.approx(holm(cells.p.dropna()))
    assert found.summary.iloc[1:, :3].to_numpy().tolist() == [[1, 1, 1], [0, 1, 2]]
    best = [("one_1", "a&b"), ("two", "base"), ("flat", "base"), ("flat", "a&b")]
    assert cells.index[cells.best].tolist() == best  # One lucky run of eight wins nothing.
    own = table(family="instance").cells.query("instance == 'one_1'")
    assert own.p_holm.dropna().tolist() == pytest.approx(holm(own.p.dropna()))


def test_a_table_says_if_its_runs_are_too_few_for_any_test():
    few = table({"one": {"base": [1, 2], "other": [8, 9]}}, terms=Conditions(2, seconds=1))
    assert "so few runs" in few.caption and "so few runs" not in table().caption
    assert "Mann" not in table({"one": {"base": RUNS}}).to_markdown()


def test_each_format_has_bold_winners_and_escaped_names(tmp_path):
    found = table()
    assert "**13.5000 ± 2.4495** + (1.00)" in found.to_markdown()
    assert "<b>13.5000" in found.to_html() and "a&amp;b" in found.to_html()
    latex = found.to_latex() + found.to_latex(long=True)
    assert r"\textbf{13.5000" in latex and r"a\&b" in latex and r"one\_1" in latex
    if shutil.which("pdflatex"):
        head = r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}\begin{document}"
        (tmp_path / "a.tex").write_text(rf"{head}{latex}\end{{document}}")
        subprocess.run(["pdflatex", "-halt-on-error", "a"], cwd=tmp_path, check=True)


def curve(*records):
    return Curve(*np.array(records, float).reshape(-1, 2).T)


CURVES = {"x": {"slow": [curve((0.1, 9)), curve((1, 2), (1.5, 3)), curve()], "none": [curve()] * 3}}


def test_a_curve_waits_for_half_of_the_runs_and_never_falls():
    values = np.array([one.at(np.array([0.05, 0.5, 1, 2])) for one in CURVES["x"]["slow"]])
    assert reached_by(0.5, values).tolist() == [-np.inf, -np.inf, 2, 3]


def test_the_ecdf_counts_pairs_of_a_run_and_a_target():
    goals = targets(runs := CURVES["x"]["slow"])
    shares = share_reached(runs, goals, np.array([0.05, 0.5, 2]))
    assert shares == pytest.approx([0, 1 / 3, (1 + np.mean(goals <= 3)) / 3])


@pytest.mark.parametrize("kind", KINDS)
def test_each_plot_names_every_algorithm_even_one_without_a_solution(kind, tmp_path):
    draw(kind, CURVES, Conditions(3, seconds=2)).savefig(tmp_path / "a.svg")
    assert all(f"<!-- {name}" in (tmp_path / "a.svg").read_text() for name in CURVES["x"])


def test_the_export_for_iohanalyzer_has_every_record(tmp_path):
    write_ioh(tmp_path, CURVES, [Case("x", "", "random7_n6_uncorr_05_seed1", None, {})], TERMS)
    (index,) = tmp_path.glob("*slow/*.json")
    (scenario,) = json.loads(index.read_text())["scenarios"]
    assert [run["best"]["y"] for run in scenario["runs"]] == [9, 3, -5]
    runs = (index.parent / scenario["path"]).read_text().split("evaluations raw_y\n1 -5.0\n")
    assert runs == ["", "100 9.0\n2000 9.0\n", "1000 2.0\n1500 3.0\n2000 3.0\n", "2000 -5.0\n"]
