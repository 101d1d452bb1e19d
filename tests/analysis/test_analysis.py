import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from ttpkit.analysis import statistics, tables
from ttpkit.analysis.plots import rank_diagram
from ttpkit.analysis.style import looks
from ttpkit.analysis.wording import for_figures, for_latex, lacks_letters
from ttpkit.studies.results import abbreviated

NASTY = "=<script>\\input{x} $a$ #b_c & 100% [d]"


def test_tests_of_equal_samples_find_nothing():
    same = [[1.0, 1.0, 1.0], [1.0, 1.0 + 1e-14, 1.0]]
    assert statistics.kruskal_rows(*np.array(same)[:, None]) == 1
    assert statistics.wilcoxon_rows(*np.array(same)[:, None]) == 1
    assert statistics.friedman(pd.DataFrame(same)) == 1
    assert statistics.dunn_marks(same) == ["2(*)", "1(*)"]
    assert statistics.dunn_marks([[1, 2], [3, 4], [5, 6]]) == ["", "", ""]


def test_dunns_marks_point_the_right_way():
    low = np.arange(20.0)
    assert statistics.dunn_marks([low, low + 100, low + 100.5]) == [
        "2(-) 3(-)",
        "1(+) 3(*)",
        "1(+) 2(*)",
    ]


def test_friedman_and_nemenyi_agree_with_their_formulas():
    means = pd.DataFrame([[4, 3, 2, 1]] * 6, dtype=float)
    assert statistics.ranks(means).mean().tolist() == [1, 2, 3, 4]
    assert statistics.friedman(means) == pytest.approx(24.0**-5)
    # Demšar's example has 1.25 for 14 instances, and 16 times as many quarter it.
    many = pd.concat([means[:1]] * 14 * 16)
    assert statistics.critical_difference(many) == pytest.approx(1.25 / 4, abs=0.002)


def test_names_stay_text_in_every_format(tmp_path):
    table = pd.DataFrame(
        {"algorithm": [NASTY, "007", "NA"], f"{NASTY} mean": [-1.5, 2, 3], f"{NASTY} std": 0.25}
    )
    tables.write_table(str(tmp_path / "t"), table, NASTY, "2 runs")
    page, latex, csv = ((tmp_path / f"t.{kind}").read_text() for kind in ("html", "tex", "csv"))
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert "-1.50 ± 0.25" in page
    assert r"\input" not in latex
    assert r"\$a\$ \#b\_c \& 100\%" in latex
    assert csv.splitlines()[1].startswith("'=")
    assert tables.read_csv(str(tmp_path / "t.csv")).algorithm.tolist() == table.algorithm.tolist()


@pytest.mark.parametrize(
    ("second", "test", "joined"),
    [([0] * 6, "0.031", False), ([0] * 5 + [1], "0.062", True), ([0, 2] * 3, "1", False)],
)
def test_two_algorithms_get_the_sign_test(second, test, joined):
    panel = Figure().subplots()
    rank_diagram(panel, pd.DataFrame({"a": [1.0] * 6, "b": second}), "Six")
    assert panel.get_title().endswith(f"sign test p = {test}")
    assert (len(panel.lines) > 2) == joined


def test_no_two_algorithms_or_instances_look_alike():
    cues = {(look["color"], look["marker"]) for look in looks(map(str, range(64))).values()}
    assert len(cues) == 64
    names = ["a280_n279_uncorr_01", "a280_n279_uncorr_01.ttp", "eil51_n50_uncorr_01"]
    shown = abbreviated(pd.DataFrame({"instance": names * 2})).instance
    assert shown.tolist() == [*names[:2], "eil51 1 unc 01"] * 2


def test_the_files_of_a_table_have_no_padding_and_no_markup_for_each_cell(tmp_path):
    table = pd.DataFrame({"name": ["a long name", "b"], "value": [1, 22]})
    tables.write_table(str(tmp_path / "t"), table, "Two rows.", "")
    assert "| b | 22 |\n" in (tmp_path / "t.md").read_text()
    assert "<tr><td>b</td><td>22</td></tr>\n" in (tmp_path / "t.html").read_text()


def test_the_page_of_a_table_links_back_to_the_index(tmp_path):
    tables.write_table(str(tmp_path / "claims"), pd.DataFrame({"a": [1]}), "One row.", "")
    assert '<a href="../index.html"' in (tmp_path / "claims.html").read_text("utf-8")


def test_any_name_can_be_set_in_latex_and_drawn():
    assert for_latex("(μ+1) Größe") == r"(\ensuremath{\mu}+1) Gr\"o{\ss}e"
    assert (for_latex("遗 ж"), for_figures("遗 ж")) == ("(U+9057) (U+0436)", "(U+9057) ж")
    assert lacks_letters("遗") and not lacks_letters("(μ+λ) EA")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_table_of_every_letter_compiles_and_so_does_an_empty_one(tmp_path):
    letters = [chr(k) for k in (*range(0x500), *range(0x2000, 0x2300))]
    table = pd.DataFrame({NASTY: [f"{letter}x" for letter in letters], "value": -1.5})
    latex = tables.as_latex(table, NASTY) + tables.as_latex(table[:0], "Empty.")
    head = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    (tmp_path / "a.tex").write_text(rf"{head}{latex}\end{{document}}", encoding="ascii")
    subprocess.run(["pdflatex", "-halt-on-error", "-draftmode", "a"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("render", [tables.as_html, tables.as_latex])
def test_pandas_options_for_display_cut_no_table_short(render):
    table = pd.DataFrame({"name": [f"run{k}" for k in range(20)], "value": 1})
    with pd.option_context("styler.render.max_elements", 10, "styler.render.max_rows", 3):
        assert render(table, "All of them.").count("run") == 20
