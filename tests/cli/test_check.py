"""`ttpkit check` on tables of claimed values."""

import textwrap
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ttpkit
from ttpkit.catalogue.names import KINDS, parse_name
from ttpkit.catalogue.spellings import name_within
from ttpkit.cli.main import run
from ttpkit.formats.grid import decimal_mark, spelt_plainly

PROVED, OPTIMUM = "eil51_n250_uncorr-similar-weights_05", 14427.654
OPEN = "a280_n279_bounded-strongly-corr_01"
TABLES = Path(__file__).parents[1] / "inputs/tables"
ESCAPED = [name.replace("_", r"\_") for name in (PROVED, OPEN)]


def claims(results):
    return [(one["instance"], one["label"], one["value"]) for one in results]


WIDE = {
    "csv": f"instance,S5,Ours,time (s)\n{PROVED},14000.5,-12,3\n{OPEN}.ttp,18000,n/a,4\n",
    "grouped": f'Instance,S5,Ours\n{PROVED},"14,000.5",-12\n{OPEN},"18,000",\nAverage,1,2\n',
    "european": f"Table 3\n\ninstance;S5;Ours\n{PROVED};14.000,5;-12\n{OPEN};18.000;-\n",
    "pandas": f",instance,S5,Ours\n0,{PROVED},14000.5,-12\n1,{OPEN},18000,\n",
    "tabs": f"\tS5\tOurs\n{PROVED}\t14 000.5\t−12\n{OPEN}\t1.8000e4\t\n",
    "spaces": f"instance S5 Ours\n{PROVED} 14000.5 ± 3 -12\n{OPEN} 18000 (7.5) -\n",
    "aligned": "the instance   S5   Ours\neil51 5 usw 05   14000.5   -12\na280 1 bsc 01   18000\n",
    "markdown": "Our results:\n\n| instance | S5 | Ours |\n|:--|--:|--:|\n"
    f"| {ESCAPED[0]} | **14000.5** ± 2 | -12 |\n| `{OPEN}` | 18000* | — |\n",
    "latex": r"\begin{table}[t]\caption{Means & more, 10\%}\begin{tabular}{l@{ }rr} \toprule"
    "\n" + r"instance & S5 & \textbf{Ours} \\ \midrule" + "\n% a & 1 & 2 \\\\\n"
    f"{ESCAPED[0]} &\n" + r"$\mathbf{14{,}000.5} \pm 2$ & $-$12$^\dagger$ \\[2pt]"
    f"\n{ESCAPED[1]} & " + r"$1.8000 \times 10^{4}$ & --" + "\n" + r"\end{tabular}\end{table}",
    "turned": f"algorithm,{PROVED},{OPEN}\nS5,14000.5,18000\nOurs,-12,\n",
}


@pytest.mark.parametrize("kind", WIDE)
def test_a_table_is_read_however_it_is_written(check, kind):
    found = claims(check("table.txt", text=WIDE[kind]))
    assert found == [(PROVED, "S5", 14000.5), (PROVED, "Ours", -12), (OPEN, "S5", 18000)]


def test_headers_of_two_rows_and_instances_that_span_rows(check):
    text = (
        r"\begin{tabular}{llrrrr} & & \multicolumn{2}{c}{600 s} & \multicolumn{2}{c}{Long} \\"
        "\n" + r"instance & method & mean & std & best & gap (\%) \\ \hline" + "\n"
        r"\multirow{2}{*}{" + ESCAPED[1] + r"} & S5 & 1 & 2 & 3 & 4 \\ & Ours & 5 & 6 & 7 & 8 \\"
    )
    labels = ["S5 600 s mean", "S5 Long best", "Ours 600 s mean", "Ours Long best"]
    expected = [(OPEN, label, value) for label, value in zip(labels, (1, 3, 5, 7), strict=True)]
    assert claims(check("t.tex", text=text)) == expected
    assert check.read[0]["other_columns"] == ["600 s std", "Long gap (%)"]
    assert [one["value"] for one in check("t.tex", "--column", "600 S std")] == [2, 6]
    check("t.tex", "--column", "Long bets", status=2)
    assert "did you mean 'Long best'" in check.told


def test_two_tables_side_by_side_and_one_without_titles(check):
    text = f"instance,A,instance,A\n{PROVED},1,{OPEN},2\n"
    assert claims(check("t.csv", text=text)) == [(PROVED, "A", 1), (OPEN, "A", 2)]
    assert claims(check("t.csv", text=f"{OPEN},7\n")) == [(OPEN, "column 2", 7)]


def test_a_base_needs_its_category_from_the_table_or_the_option(check):
    check("t.csv", text="instance,S5\na280,1\n", status=2)
    assert "line 2" in check.told
    assert "--category" in check.told
    assert check("t.csv", "--category", "a")[0]["instance"] == OPEN
    sections = "instance,S5\nCategory B\neil51,1\nCategory A,\na280,2\n"
    column = "instance,category,S5\neil51,B,1\na280,A,2\n"
    for text in (sections, column):
        assert claims(check("t.csv", text=text)) == [(PROVED, "S5", 1), (OPEN, "S5", 2)]


def test_a_value_is_judged_to_the_precision_that_it_is_printed_with(check):
    printed = ("14428", "14427.65", "1.443e4", "14427.66", "14429", "14000")
    text = "".join(f"{PROVED},{value}\n" for value in printed)
    results = check("t.csv", text=text, status=1)
    assert [one["flag"] for one in results] == [None] * 3 + ["above bound"] * 2 + [None]
    assert [one["gap"] for one in results[:3]] == [0, 0, 0]
    assert results[-1]["gap"] == pytest.approx(100 * (OPTIMUM - 14000) / OPTIMUM, abs=1e-4)
    assert not any(one["new_best"] for one in results)


def test_far_above_is_flagged_and_a_little_above_is_a_new_best(check):
    best = ttpkit.best_known(OPEN).value
    text = "".join(f"{OPEN},{best * share:.1f}\n" for share in (0.9, 1.01, 1.06))
    found = [(one["flag"], one["new_best"]) for one in check("t.csv", text=text, status=1)]
    assert found == [(None, False), (None, True), ("far above", False)]
    assert not any(one["flag"] for one in check("t.csv", "--far", 7))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a280_n279_uncorr_11,5", "did you mean"),
        (f"{OPEN},18,565", "a comma inside a number"),
        (f"{OPEN},#DIV/0!", "is not a number"),
        (f"{OPEN},1e999", "not a finite number"),
    ],
)
def test_a_bad_row_is_named_and_the_others_are_still_checked(check, row, cause):
    for rows, line in (((row, f"{PROVED},1"), 2), ((f"{PROVED},1", row), 3)):
        good, bad = check("t.csv", text="instance,S5\n" + "\n".join(rows), status=2)
        assert (good["value"], bad["value"], bad["where"]) == (1, None, f"t.csv, line {line}")
        assert cause in bad["error"]
        assert cause in check.told


def test_a_comma_that_could_be_either_mark_groups_thousands(check):
    assert check("t.csv", text=f"{OPEN};18,065\n")[0]["value"] == 18065
    assert check.read[0]["decimal_mark"] == "."


def test_what_holds_nothing_to_check_is_refused(check, tmp_path):
    for text in ("a,b\n1,2\n", f"instance,seconds\n{OPEN},3\n"):
        check("t.csv", text=text, status=2)
        assert "found no" in check.told
    check(tmp_path, status=2)
    assert "found no solution" in check.told


@given(st.integers(-(10**11), 10**11), st.integers(0, 3), st.sampled_from([".,", ",.", ". ", ",'"]))
def test_a_number_is_read_back_under_any_marks(whole, decimals, marks):
    value = f"{whole / 10**decimals:,.{decimals}f}"
    cell = value.translate(str.maketrans(".,", marks))
    mark = decimal_mark([cell, f"0{marks[0]}5"])
    assert spelt_plainly(cell, mark) == value.replace(",", "")


def test_every_name_is_found_whole_and_abbreviated():
    for text in ttpkit.instances()[::7]:
        name = parse_name(text)
        short = f"{name.base.upper()}_{name.per_city:02}_{name.short_kind}_{name.category}"
        assert name_within(f"x_{text}.ttp.7.sol") == name_within(short) == name
    assert name_within("MyTeam_a280-n279.x").kind == KINDS["bsc"]
    assert not any(
        map(name_within, ("a280_n280_uncorr_01", "a280_n279_uncorr_011", "a280_n5_unc_1"))
    )


def test_a_first_row_of_values_without_an_instance_is_not_a_header_in_silence(check):
    check("t.csv", text=f"instance,S5,Ours\nmy own,1.5,2.5\n{OPEN},18000,18001\n", status=2)
    assert "line 2: 'my own' is not a benchmark instance" in check.told


A, B = (PROVED.replace("250_uncorr-similar-weights_05", "50_bounded-strongly-corr_01"), PROVED)
TABULAR = r"\begin{{table}}{}\begin{{tabular}}{{lr}}name & S5 \\ eil51 & {} \\ \end{{tabular}}"


@pytest.mark.parametrize(
    "text",
    [
        "instance,CatA,CatB\neil51,1,2\n",
        r"& \multicolumn{1}{c}{Category A} & Category B \\" + "\nname & S5 & C5 \\\\ eil51 & 1 & 2",
        "## Category A\n|name|S5|\n|eil51|1|\n\n## Category B\n|name|S5|\n|eil51|2|\n",
        TABULAR.format(r"\caption{Category A}", 1) + "\\end{table}\n"
        + TABULAR.format("", 2) + "\n\\caption{On category~B}\\end{table}",
    ],
)  # fmt: skip
def test_a_category_is_found_in_titles_headings_and_captions(check, text):
    assert [(one["instance"], one["value"]) for one in check("t.txt", text=text)] == [
        (A, 1),
        (B, 2),
    ]


@pytest.mark.parametrize(
    "cell",
    [
        r"18400\tnote{1}",
        r"18400\textsuperscript{2}",
        r"\phantom{0}18400\phantom{0}",
        r"18400\footnotemark[1]",
        r"18400$_{12}$\hspace{1em}",
        "18400 +",
        "18400¹",
    ],
)
def test_a_mark_beside_a_number_is_no_part_of_it(check, cell):
    assert check("t.tex", text=rf"name & S5 \\ {ESCAPED[1]} & {cell} \\")[0]["value"] == 18400


@pytest.mark.parametrize(
    ("text", "values", "others"),
    [
        (f"name,S5,Ours\n{OPEN},18000,99999a\n", {"S5": 18000}, ["Ours"]),
        (f"name,,S5\n{OPEN},mean,18000\n,std,5\n", {"S5 mean": 18000}, ["S5 std"]),
        (f"{'name':36}S5     C5\n{OPEN:36}       18000\n{OPEN:36}-      -\n", {"C5": 18000}, []),
    ],
)
def test_no_value_is_dropped_in_silence(check, text, values, others):
    assert {one["label"]: one["value"] for one in check("t.txt", text=text)} == values
    assert check.read[0]["other_columns"] == others


def test_a_misspelt_instance_does_not_pass_its_value_to_its_neighbour(check):
    text = f"name,S5,name,S5\n{OPEN},18000,a280_n297_uncorr_01,99999\n"
    good, bad = check("t.csv", text=text, status=2)
    assert good["value"] == 18000 and "did you mean 'a280_n279_uncorr_01'" in bad["error"]


def test_one_bad_path_does_not_hide_the_others(check):
    Path("empty.csv").touch()
    good, bad = check("t.csv", "empty.csv", text=f"{OPEN},18000\n", status=2)
    assert (good["value"], bad["error"]) == (18000, "is empty")


SMALL = "eil76_n75_bounded-strongly-corr_01"


@pytest.mark.parametrize(
    ("file", "values"),
    [
        ("kind-in-columns.csv", [20400.5, 42800.5]),
        ("merged-category.csv", [4010, 4100, 4650, 4800, 22250, 22400, 41190, 45000]),
        ("no-corner.tsv", [2300.5, 3600.5, 2700.5, 4400.5, 2200.5, 3300.5]),
        ("numbered-rows.csv", [4200.5, 4001.5]),
        ("commented-titles.txt", [4200.5, 4001.5]),
        ("joined-titles.csv", [4100.5, 4000.5]),
        ("pandas-multirow.tex", [4007.5, 4015, 3907.5, 3915, 4807.5, 4815, 4707.5, 4715]),
    ],
)
def test_each_value_goes_to_its_own_instance(check, file, values):
    results = check(TABLES / file, "--category", "A")
    assert [one["value"] for one in results] == values
    assert not any(one["new_best"] for one in results)
    assert all(one["value"] > 0.5 * one["best_known"] for one in results)


@pytest.mark.parametrize(
    ("file", "count", "value"),
    [
        ("spacer-column.tex", 12, 4400),
        ("readme-with-table.md", 4, 4390.5),
        ("results.xlsx", 4, 4390.5),
    ],
)
def test_no_value_above_a_bound_is_missed(check, file, count, value):
    results = check(TABLES / file, status=1)
    assert len(results) == count
    assert [(r["value"], r["flag"]) for r in results if r["flag"]] == [(value, "above bound")]


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("kind-in-other-words.csv", ["a280_n279_similar_01", "a280_n279_u_01"]),
        ("generated-name.csv", ["eil51_n50_uncorr_01_seed24"]),
        ("orienteering-names.csv", ["eil51_01_unc_01_01.thop", "eil51_01_unc_01_02.thop"]),
        ("own-names-first.csv", ["eil51_corr", "eil51_plain"]),
        ("own-names-only.csv", ["eil51_corr", "eil51_corr"]),
    ],
)
def test_each_unknown_name_is_an_error(check, file, names):
    assert [r["error"].split("'")[1] for r in check(TABLES / file, status=2) if r["error"]] == names


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"instance,rule,objective\n{OPEN},scenarios=A,18000\n", "only a fixed capacity"),
        (f"instance,set,ea\n{PROVED},A,1800\n", "only a fixed capacity"),
        ("instance,set,ea\neil51_n50_bounded-strongly-corr_01,A,1800\n", "may be a scenario set"),
        ("instance,kind,capacity,best\na280_n279,u,1,20000\n", "the table contradicts"),
        ("instance,best\nUncorrelated,\na280_n279,20000\n", "the table contradicts"),
        ("instance,item factor,best\neil76,5,9000\n", "the table contradicts"),
        ("Category B\ninstance,best\neil76,22000\n", "--category says A"),
        ("instance,method,best\n,S5,4000\neil76,C5,4001\n", "names no instance"),
        (f"instance,method,best\n{OPEN},,\n,S5,1\nmine,,\n,S5,2\n", "'mine' is not"),
        (f"name;S5\n{OPEN};18.565\n", "may group thousands"),
        (f"name A B\n{OPEN} 18000\n", "line 2: the row has fewer cells"),
        (f"| name | S5 |\n|--|--|\n| {OPEN} | 1 | 99999 |\n", "a cell short"),
        ("\teil51\teil76\nS5\t1\t2\t3\n", "not one cell under each instance"),
        ("instance,m,best\neil76,750,28000\n", "the table contradicts"),
        ("instance,best\nuncorr/a280_n279.ttp,20000\n", "the table contradicts"),
        (f"instance,S5\n{OPEN},18000\n,\n,36000\n", "line 4: the row names no instance"),
        (f"instance,S5 (x10^3)\n{OPEN},18.1\n", "are scaled"),
        ("[1,2,3]\n[2]\n", "or give --instance"),
    ],
)
def test_what_is_in_doubt_is_not_judged(check, text, cause):
    check("t.txt", "--category", "A", text=text, status=2)
    assert cause in check.told


def test_deviations_in_a_csv_file_are_not_taken_for_spaced_columns(check):
    text = f"instance,S5,Ours\n{SMALL},4100.5 ± 3.2,4000.5 ± 1\n{SMALL},4001 ± 3,3900 ± 2\n"
    assert [one["value"] for one in check("t.csv", text=text)] == [4100.5, 4000.5, 4001, 3900]


@pytest.mark.parametrize("writer", ["to_csv", "to_string", "to_latex"])
@pytest.mark.parametrize("wide", [False, True])
def test_what_pandas_writes_is_read(check, writer, wide):
    index = pd.MultiIndex.from_product([[SMALL, OPEN], ["C5", "S5"]], names=["instance", "method"])
    frame = pd.DataFrame({"mean": [1.5, 2.5, 3.5, 4.5], "std": 99999.0}, index)
    options = {"escape": True} if writer == "to_latex" else {}
    text = getattr(frame.unstack() if wide else frame, writer)(**options)
    found = sorted((one["value"], one["instance"]) for one in check("t.txt", text=text))
    assert found == [(1.5, SMALL), (2.5, SMALL), (3.5, OPEN), (4.5, OPEN)]


def test_the_output_says_how_a_table_was_read(check, capsys):
    check("t.csv", text=f"Runs,10\n\nname,S5,time\n{OPEN},18000,3\nAverage,18000,3\n")
    assert check.read[0]["skipped_rows"] == ["Runs (line 1)"]
    assert check.read[1] == {
        "where": "t.csv, line 4",
        "instances": ["name"],
        "objectives": ["S5"],
        "other_columns": ["time"],
        "skipped_rows": ["Average (line 5)"],
        "decimal_mark": ".",
    }
    assert run(["check", "t.csv"]) == 0
    assert (
        "instances      name\nobjectives     S5\nother columns  time\n" in capsys.readouterr().out
    )


ONE = f"| instance | S5 |\n|--|--|\n| {SMALL} | 4000 |\n"
TWO = f"| instance | S5 |\n|--|--|\n| {OPEN} | 18000 |\n"


@pytest.mark.parametrize(
    "text",
    [
        f"{ONE}\n- Later:\n\n{textwrap.indent(TWO, '  ')}",
        f"{ONE}\n{textwrap.indent(TWO, '> ')}",
        f"{ONE}\n<details>\n<summary>More</summary>\n{TWO}</details>\n",
        f"{ONE}\ninstance S5\n{OPEN} 18000\n",
        f"{ONE}\n```\nttpkit solve {OPEN} --seed 7  # once\nttpkit solve {OPEN} -o a\n```\n{TWO}",
        f"$$ a & b \\\\ $$\n\n{ONE}\n{TWO}",
        f"instance,S5,time\n{SMALL},4000,3\n,(12.5),(0.1)\n{OPEN},18000,4\n",
        f"instance,budget,population,S5\n{SMALL},600,9999,4000\n{OPEN},600,9999,18000\n",
        f"algorithm,S5\ninstance,\n{SMALL},4000\n{OPEN},18000\n",
        f",S5\ninstance,\n{SMALL},4000\n{OPEN},18000\n",
        f"| | S5 |\n|-|-|\n| ('{SMALL}', 'a') | 4000 |\n| ('{OPEN}', 'a') | 18000 |\n",
        rf"\begin{{tabular}}{{lr}}\toprule[1pt] instance & \rotatebox{{90}}{{S5}} \\ \hhline{{--}}"
        rf"\rule{{0pt}}{{2ex}}{SMALL} & 4000 \\ \cdashline{{1-2}} {OPEN} & 18000 \end{{tabular}}",
    ],
)
def test_every_value_is_found_under_its_own_title(check, text):
    assert claims(check("t.txt", text=text)) == [(SMALL, "S5", 4000), (OPEN, "S5", 18000)]


def test_a_column_for_each_run_is_checked(check):
    results = check("t.csv", text=f"instance,run 1,run 2,runs\n{SMALL},4000,9000,2\n", status=1)
    assert claims(results) == [(SMALL, "run 1", 4000), (SMALL, "run 2", 9000)]
