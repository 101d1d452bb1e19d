"""Files as other programs and spreadsheets write them. The right values come from a plain
evaluator that shares no code with ttpkit."""

import contextlib
import io
import json
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

import ttpkit
from ttpkit import InputError, InputWarning
from ttpkit.cli.main import run

pytestmark = pytest.mark.filterwarnings("error::ttpkit.InputWarning")
INPUTS = Path(__file__).parents[1] / "inputs"
BASE = (INPUTS / "base.ttp").read_text()
SOLUTION = ttpkit.Solution(range(5), [0, 1, 0, 1])
TITLES = "(INDEX, PROFIT, WEIGHT, ASSIGNED NODE NUMBER):"


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(INPUTS)


@pytest.fixture
def file(tmp_path):
    def write(content, name="given"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(tmp_path / name)

    return write


def refusal(words):
    return pytest.raises(InputError, match=words) if words else contextlib.nullcontext()


def warning(words):
    return pytest.warns(InputWarning, match=words) if words else contextlib.nullcontext()


@pytest.mark.parametrize(
    ("command", "objective"),
    [
        ("evaluate base.ttp base.sol --scenarios columns-with-units.csv", 1155.091),
        ("evaluate base.ttp base.sol --scenarios pandas-index.csv", 1155.091),
        ("evaluate weight-first.ttp base.sol", 1219.933),
        ("evaluate base.ttp labelled-lists.sol", 1219.933),
        ("evaluate base.ttp no-items.sol", -558),
        ("evaluate unrounded.ttp base.sol", 1236.308),
        ("pack base.ttp --tour length-first.tour --algorithm exact", 2096.43),
        ("solve capacity-zero.ttp --iterations 2", -558),
    ],
)
def test_the_right_value(command, objective, capsys):
    assert run([*command.split(), "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["objective"] == pytest.approx(objective, abs=1e-3)
    assert "warning" not in printed.err


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("evaluate time-limit.ttp base.sol", 2, "line 5: MAX TIME (150) is no part of the TTP"),
        ("evaluate base.ttp from-zero.sol", 2, "the tour counts from 0"),
        ("evaluate base.ttp base.sol --scenarios thousands-point.csv", 2, "'1.300' is ambiguous"),
        ("evaluate base.ttp base.sol --scenarios blank-column.csv", 2, "'item 2' is empty"),
        ("instance matrix-2013.txt", 2, "distance-matrix format"),
        ("instance orienteering.thop", 2, "Thief Orienteering"),
        ("instance tour-only.tour", 2, "a tour, not an instance"),
        ("evaluate base.sol base.ttp", 2, "the instance comes first"),
        ("evaluate base.ttp base.ttp", 2, "an instance, not a solution"),
        ("evaluate base.ttp tour-only.tour", 2, "a tour with no packing"),
        ("evaluate base.ttp length-first.tour", 2, "a tour with no packing"),
        ("evaluate base.ttp counts.x", 2, "flag 2 is 2"),
        (
            "evaluate tight.ttp overloaded.x",
            1,
            "2500 exceeds the capacity 2000; solution 1: its",
        ),
    ],
)
def test_the_cause_is_named(command, status, words, capsys):
    assert run(command.split()) == status
    assert words in "".join(capsys.readouterr())


def with_items(heading, order):
    rows = [np.array(line.split())[order] for line in BASE.splitlines()[-4:]]
    return "\n".join([BASE.split(TITLES)[0] + heading, *map(" ".join, rows), ""])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_items("(index, city, weight (kg), value):", [0, 3, 2, 1]), None),
        (with_items("\nid weight profit node", [0, 2, 1, 3]), None),
        (with_items("\n# node, item, profit, weight", [3, 0, 1, 2]), None),
        (with_items("(A, B, C, D)", [0, 1, 2, 3]), "titles .* are not understood"),
        (BASE.replace("DIMENSION: 5", "DIMENSION 5\nAuthor: A. N. Other\nTYPE: TTP\n---"), None),
        (BASE.replace("MIN SP", "DROPPING RATE: 0.9\nMIN SP"), "DROPPING RATE"),
        (BASE.replace("MIN SP", "MAX_TIME 150\nMIN SP"), "MAX TIME"),
        (BASE.replace("MIN SP", "150\nMIN SP"), "in no section"),
        (BASE + "TIME_WINDOW_SECTION\n1 0 50\n", "TIME WINDOW SECTION"),
        (BASE + "DISPLAY_DATA_SECTION\n1 0 50\n", None),
        (BASE.replace("1 900", "7 900"), None),
        (BASE.replace("1 900", "2 900").replace("2 1700", "1 1700"), "not in the order of their"),
    ],
)
def test_an_instance_is_read_rightly_or_refused(file, text, words):
    with refusal(words):
        assert ttpkit.evaluate(file(text), SOLUTION).objective == pytest.approx(1219.933, abs=1e-3)


def test_thousands_points_do_not_pass_in_silence(file):
    grouped = BASE.replace("1700 1300", "1.700 1.300").replace("2500", "2.500")
    with pytest.raises(InputError, match=r"'2\.500' is ambiguous beside decimal commas"):
        ttpkit.load_instance(file(grouped.replace("4.5", "4,5")))
    with refusal(r"'2\.500' is ambiguous: write 2500, or 2\.5000"):
        ttpkit.load_instance(file(grouped))
    with refusal(r"'1\.300' is ambiguous"):
        ttpkit.load_scenarios("base.ttp", file("1;400;1.300;600;200"))
    ttpkit.load_instance(file(grouped.replace("900 400", "900.25 400")))


def test_rounding_that_swamps_the_distances_must_be_asked_for(file):
    declared = ttpkit.load_instance("unit-square.ttp")
    assert declared.tour_length(range(8)) in range(8, 17)
    with refusal("rounds distances to whole numbers"):
        ttpkit.Instance(**{k: v for k, v in vars(declared).items() if k != "edge_weight_type"})
    with refusal("given.*rounds distances to whole numbers"):
        ttpkit.load_instance(file(Path("unit-square.ttp").read_text().replace("EDGE_W", "#")))


@pytest.mark.parametrize(
    "text",
    [
        "[0, 1, 2, 3, 4]\n[2, 4]",  # There is no item 4 from 0.
        "[0, 1, 2, 3, 4]\n[0, 1, 0, 1]",
        "[1, 2, 3, 4, 5]\n[0, 3, 0, 5]",
        "Items = [2, 4]\nTour = [1, 2, 3, 4, 5]\nObjective = 1219.9",
        "tour: 1 2 3 4 5\npacking plan: 0 1 0 1",
        '{"objective": 1219.9, "tour": [1, 2, 3, 4, 5], "items": [2, 4]}',
        json.dumps({"tour": [1, 2, 3, 4, 5], "items": [2, 4]}, indent=2),
        "[1 2 3\n 4 5]\n[2 4]",
        "[np.int64(1), np.int64(2), np.int64(3), np.int64(4), np.int64(5)]\n[2, 4]",
        "[INFO] start\n[12:00:01] best so far\n[1,2,3,4,5]\n[2,4]\n[INFO] done",
        "items: 4\ntour: 124\n[1,2,3,4,5]\n[2,4]",
    ],
)
def test_solutions_as_programs_print_them(file, text, capsys):
    assert ttpkit.read_solution(file(text), "base.ttp") == SOLUTION
    assert run(["evaluate", "base.ttp", file(text)]) == 0
    assert "1219.933" in capsys.readouterr().out


def test_items_that_show_that_they_count_from_0(file):
    found = ttpkit.read_solution(file("[0,1,2,3,4]\n[0,3]"), "base.ttp")
    assert found.picked.tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1\n2\n3\n4\n5\n124\n", None),
        ("124.0\n1 2 3 4 5\n", None),
        ("tour = (1, 2, 3, 4, 5)", None),
        ("99.5\n0\n1\n2\n3\n4\n", "states the length"),
    ],
)
def test_tours(file, text, words):
    with warning(words):
        assert ttpkit.read_tour(file(text), "base.ttp").tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        "w3,w1,w0,w2,p\n200,1300,400,600,0.75\n600,1500,500,900,0.25",
        "# probability,item 2,item 1,item 3,item 4\n0.75,1300,400,600,200\n0.25,1500,500,900,600",
        "Probability (%);Item 2 [kg];Item 1 [kg];Item 3 [kg];Item 4 [kg]\n"
        "75;1300;400;600;200\n25;1500;500;900;600",
        "probability item 2 item 1 item 3 item 4\n0.75 1300 400 600 200\n0.25 1500 500 900 600",
        ",0,1,2,3,4\n0,0.75,400,1300,600,200\n1,0.25,500,1500,900,600",
        "\tp\ta\tb\tc\td\n0\t0.75\t400\t1300\t600\t200\n1\t0.25\t500\t1500\t900\t600",
        "Unnamed: 0,prob,1,2,3,4\n0,0.75,400,1300,600,200\n1,0.25,500,1500,900,600",
    ],
)
def test_scenario_tables(file, text):
    rule = ttpkit.load_scenarios("base.ttp", file(text))
    assert rule.weights.tolist() == [[400, 1300, 600, 200], [500, 1500, 900, 600]]
    assert rule.probabilities.tolist() == [0.75, 0.25]


def archive(kind):
    stream = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(stream, "w") as content:
            content.write("base.ttp")
    else:
        with tarfile.open(fileobj=stream, mode="w:gz") as content:
            content.add("base.ttp")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: archive("zip"), "not a text file.*unpack an archive"),
        (lambda: archive("tar"), "not a text file.*unpack an archive"),
        (lambda: "<!DOCTYPE html><html>", "a web page"),
        (lambda: "version https://git-lfs.example/spec/v1\noid sha256:0", "Git LFS pointer"),
        (lambda: "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n", "ttpkit generate"),
        (lambda: "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\nDEMAND_SECTION\n1 0\n", "vehicle"),
        (lambda: '{"cities": []}', "JSON"),
        (lambda: r"{\rtf1\ansi DIMENSION: 2}", "rich text"),
    ],
)
def test_another_format_is_named(file, content, words):
    with pytest.raises(InputError, match=words):
        ttpkit.load_instance(file(content()))


def test_the_points_of_a_front_go_by_their_titles(file):
    file("1 2 3 4 5\n0 1 0 1\n", "a.x")
    front = ttpkit.read_front(file("# profit time\n2100 195.57045\n", "a.f"), "base.ttp")
    assert front.points.tolist() == [[pytest.approx(195.5704479), 2100]]


def test_a_front_that_the_competition_would_reject_passes_with_a_warning(tmp_path, capsys):
    name, prefix = "a280-n279", str(tmp_path / "front")
    assert ttpkit.load_instance(name).name == "a280_n279_bounded-strongly-corr_01"
    front = ttpkit.front(name, "wsm", iterations=4)

    def complaint(kept, error):
        (part := front[:kept]).points[0, 0] += error
        ttpkit.write_front(prefix, part)
        assert run(["evaluate", name, f"{prefix}.x"]) == 0
        return capsys.readouterr().err

    assert complaint(100, 9e-5) == ""
    assert "verifier would reject it: solution 1" in complaint(100, 2e-4)
    assert "allowed 100 solutions on this instance, not 101" in complaint(101, 0)


SCENARIOS = "p;item 1;item 2;item 3;item 4\n0.75;400;1300;600;200\n0.25;500;1500;900;600\n"


@pytest.mark.parametrize(
    "content",
    [
        f"```csv\n{SCENARIOS}```\n",
        SCENARIOS.replace("0.75", "\x1b[1;32m0.75\x1b[0m"),
        SCENARIOS.replace("0.75", "\uff10\uff0e\uff17\uff15"),
    ],
)
def test_pasted_text_is_read_without_its_decoration(content, file):
    rule = ttpkit.load_scenarios("base.ttp", file(content))
    found = ttpkit.evaluate("base.ttp", SOLUTION, rule=rule)
    assert found.objective == pytest.approx(1155.091, abs=1e-3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SCENARIOS.replace("0.75", "#DIV/0!"), "line 2: '#DIV/0!' is not a number"),
        (SCENARIOS.replace("0.75", "#N/A"), "line 2: '#N/A' is not a number"),
        (SCENARIOS.replace("1300", "1 300").replace("1500", "1 500"), "groups its thousands"),
    ],
)
def test_a_spreadsheets_faults_are_named(content, cause, file):
    with pytest.raises(InputError, match=cause):
        ttpkit.load_scenarios("base.ttp", file(content))


@pytest.mark.parametrize(
    "content",
    [
        "tour: [1,2,3,4,5]\nitems:\n[2,4]",
        "tour: 1 2 3 4 5\nitems:\n2 4",
        "tour: 1 2 3\n4 5\nitems: 2\n4",
        "tour: [1,2,3,4,5]\nitems:\n- 2\n- 4",
        "Items:\n2 4\nTour:\n1 2 3 4 5",
        "Tour: 124\n1 2 3 4 5\nItems: 2\n2 4",
        "items: 4\ncities: 5\n1 2 3 4 5\n2 4",
        "items: 4\ntour: [1,2,3,4,5]\npicked: [2,4]\nitems: 2",
        "tour: [1,5,4,3,2]\nitems: [1]\ntour: [1,2,3,4,5]\nitems: [2,4]",
        "Tour: 1 -> 2 -> 3 -> 4 -> 5 -> 1\nItems: {2, 4}",
        "TOUR_SECTION\n1\n2\n3\n4\n5\nPP_SECTION\n0\n3\n0\n5",
        "[1,2,3,4,5] [2,4]",
        "[1,2,3,4,5]\n[False, True, False, True]",
        "1 2 3 4 5\n0101",
        "1219.93\n[1,2,3,4,5]\n[2,4]",
        "2026-01-01 12:00 start\n1 2 3 4 5\n2 4\n12 iterations",
    ],
)
def test_lists_are_found_wherever_they_start_and_end(content, file, capsys):
    assert run(["evaluate", "base.ttp", file(content + "\n"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == pytest.approx(1219.933, abs=1e-3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("tour: [1,2,3,4,5]\nitems: [2,4]\ntour: [1,5,4,3,2]\n", "tour with no packing"),
        ("tour: [1,2,3,4,5]\nPicked items: 2\n", "tour with no packing"),
        ("tour: [1,2,3,4,5]\nitems: [2,4]\nplan: [1,3]\n", "line 3: this is a second list"),
    ],
)
def test_lists_that_do_not_belong_together_are_refused(content, cause, file):
    with pytest.raises(InputError, match=cause):
        ttpkit.read_solution(file(content), "base.ttp")


@pytest.mark.parametrize(
    "titles",
    [
        "\nINDEX WEIGHT PROFIT ASSIGNED NODE NUMBER",
        "\tINDEX\tWEIGHT\tPROFIT\tNODE",
        "[INDEX, WEIGHT, PROFIT, NODE]:",
        "\nitem_id,weight_kg,profit_eur,city_id",
        "\n# columns: id wt val node",
    ],
)
def test_the_weights_may_come_first_under_any_titles(titles, file):
    rows = "\n1 400 900 2\n2 1300 1700 3\n3 600 1200 4\n4 200 400 5\n"
    loaded = ttpkit.load_instance(file(BASE.partition(TITLES)[0] + titles + rows))
    assert loaded.weights.tolist() == [400, 1300, 600, 200]


def test_titles_that_leave_the_order_in_doubt(file):
    with pytest.raises(InputError, match="different orders"):
        ttpkit.load_instance(file(BASE.replace(TITLES, f"{TITLES}\nindex weight profit node")))
    with refusal("not understood"):
        ttpkit.load_instance(file(BASE.replace(TITLES, "\nfirst the weight, then the profit")))


@pytest.mark.parametrize("line", ["DUE DATE: 150", "SOURCE NODE: 3", "TYPE: TTPTW"])
def test_a_constraint_does_not_pass_for_a_description(line, file):
    with refusal("is no part of the TTP"):
        ttpkit.load_instance(file(f"{line}\n{BASE}"))


@pytest.mark.parametrize(
    "header",
    [
        "p,w[4],w[2],w[1],w[3]",
        "p (0-1),weight (item 4),weight (item 2),weight (item 1),weight (item 3)",
        "p,item 4,item 2,item 1,item 3\n-,kg,kg,kg,kg",
    ],
)
def test_an_items_number_is_not_taken_for_a_unit(header, file):
    path = file(f"{header}\n0.75,200,1300,400,600\n0.25,600,1500,500,900\n")
    assert ttpkit.load_scenarios("base.ttp", path).weights[0].tolist() == [400, 1300, 600, 200]


def test_no_other_column_stands_in_for_a_missing_item(file):
    with pytest.raises(InputError, match="found 4 values"):
        ttpkit.load_scenarios("base.ttp", file(",p,item 1,item 2,item 3\n0,1,400,1300,600\n"))
    with refusal("'capacity' names no item"):
        ttpkit.load_scenarios("base.ttp", file("p,item 1,item 2,item 3,capacity\n1,4,3,6,20\n"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x,y,demand\n0,0,3\n300,0,1\n0,400,2\n", None),
        ("name,y,x\nSan Jose,0,0\nB,0,300\nC,400,0\n", None),
    ],
)
def test_cities_are_taken_from_the_columns_x_and_y(content, words, file):
    with warning(words):
        made = ttpkit.generate(file(content), category=10, items_per_city=3)
    assert made.coordinates.tolist() == [[0, 0], [300, 0], [0, 400]]


def test_a_new_instance_keeps_unrounded_distances():
    for source in ("unrounded.ttp", ttpkit.load_instance("unrounded.ttp")):
        assert ttpkit.generate(source, category=9).edge_weight_type == "EXACT_2D"
    assert ttpkit.generate("base.ttp", category=9).edge_weight_type == "CEIL_2D"
