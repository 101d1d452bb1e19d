import gzip
import re

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ttpkit
from ttpkit import InputError
from ttpkit.formats.text import read_text, unpacked
from ttpkit.model.instance import fingerprint

INSTANCE = """PROBLEM NAME: \tcafé
DIMENSION:\t4
NUMBER OF ITEMS: \t3
CAPACITY OF KNAPSACK: \t80
MIN SPEED: \t0.1
MAX SPEED: \t1
RENTING RATIO: \t1.5
EDGE_WEIGHT_TYPE:\tCEIL_2D
NODE_COORD_SECTION\t(INDEX, X, Y):
1\t0\t0
2\t40\t0
3\t8\t3.5
4\t0\t3
ITEMS SECTION\t(INDEX, PROFIT, WEIGHT, ASSIGNED NODE NUMBER):
1\t34\t30\t2
2\t40\t40\t4
3\t25\t21\t4
"""
TOY = ttpkit.Instance(
    coordinates=[(0, 0), (40, 0), (8, 3.5), (0, 3)],
    profits=[34, 40, 25],
    weights=[30, 40, 21],
    item_cities=[1, 3, 3],
    capacity=80,
    renting_ratio=1.5,
)


def scenario_table(path):
    rule = ttpkit.load_scenarios(TOY, path)
    return rule.probabilities.tolist(), rule.weights.tolist()


KINDS = {
    "instance": (INSTANCE, lambda path: fingerprint(ttpkit.load_instance(path)), fingerprint(TOY)),
    "tour": (
        "NAME : é\nDIMENSION : 4\nTOUR_SECTION\n1\n3\n4\n2\n-1\n",
        lambda path: ttpkit.read_tour(path, TOY).tolist(),
        [0, 2, 3, 1],
    ),
    "solution": (
        "[1,3,4,2]\n[1,3]\n",
        lambda path: ttpkit.read_solution(path, TOY),
        ttpkit.Solution([0, 2, 3, 1], [1, 0, 1]),
    ),
    "front": (
        "1 3 4 2\n1 0 1\n\n1 2 3 4\n0 0 0\n",
        lambda path: ttpkit.read_front(path, TOY).points[:, 1].tolist(),
        [59, 0],
    ),
    "scenarios": (
        "probability,a,b,c\n0.25,1,2.5,3\n0.75,4,5,6\n",
        scenario_table,
        ([0.25, 0.75], [[1, 2.5, 3], [4, 5, 6]]),
    ),
}
EDITS = [
    str.lower,
    str.upper,
    lambda text: text.replace("\t", "   "),
    lambda text: text.replace(":", " : "),
    lambda text: text.replace("\n", " \n\n"),
    lambda text: "# saved by hand, 2026\nCOMMENT : 3 things\n" + text,
    lambda text: text.replace("\t40", "\t4.0e+01"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "my file.dat"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize("kind", KINDS)
@given(
    edits=st.lists(st.sampled_from(EDITS), unique=True),
    ending=st.sampled_from(["\n", "", "\nEOF", "\neof\n\n"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(ENCODINGS),
    zipped=st.booleans(),
)
def test_a_file_reads_the_same_however_it_was_saved(
    saved, kind, edits, ending, newline, encoding, zipped
):
    text, read, expected = KINDS[kind]
    for edit in edits:
        text = edit(text)
    content = (text.rstrip() + ending).replace("\n", newline).encode(encoding)
    assert read(saved(gzip.compress(content) if zipped else content)) == expected


@pytest.mark.parametrize("encoding", [*ENCODINGS, "utf-32"])
@pytest.mark.parametrize("text", ["[1,3,4,2]±[1,3]\n", "2.5±1†‡\n", "Müller;3 €\n", "{[1],[2]}\n"])
def test_short_texts_of_numbers_and_signs_keep_every_character(saved, text, encoding):
    assert read_text(saved(text.encode(encoding))) == text


def test_letters_that_windows_1252_lacks_leave_the_numbers_alone(saved):
    assert read_text(saved("Ť[1,2]\n".encode("cp1250"))).endswith("[1,2]\n")


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_damage_gives_a_value_or_one_line_and_never_a_crash(saved, kind, data):
    text, read, _ = KINDS[kind]
    start = data.draw(st.integers(0, len(text)))
    junk = data.draw(
        st.sampled_from(
            ["", "-", "9" * 30, "nan", "1e999", "\n", "[", ",", '"', "\0", "x", ":", "0"]
        )
    )
    try:
        read(
            saved(text[:start] + junk + text[start + data.draw(st.sampled_from([0, 1, 3, 999])) :])
        )
    except InputError as error:
        assert re.fullmatch(r".*my file.dat.*", str(error))


@pytest.mark.parametrize("instance", naive.awkward_instances().values())
def test_any_instance_is_written_and_read_back_exactly(tmp_path, instance):
    ttpkit.write_instance(tmp_path / "a", instance)
    assert fingerprint(ttpkit.load_instance(tmp_path / "a")) == fingerprint(instance)


def test_no_cut_of_a_benchmark_file_goes_unnoticed(saved, tmp_path):
    ttpkit.write_instance(tmp_path / "whole", "eil51_n50_uncorr_01")
    content = (tmp_path / "whole").read_bytes().rstrip()
    for length in range(len(content)):
        with pytest.raises(InputError):
            ttpkit.load_instance(saved(content[:length]))


def test_cities_go_by_number_and_items_by_order(saved):
    text = INSTANCE.replace("1\t0\t0\n2\t40\t0\n", "2\t40\t0\n1\t0\t0\n").replace("1\t34", "4\t34")
    assert fingerprint(ttpkit.load_instance(saved(text))) == fingerprint(TOY)


def test_the_edge_weight_type_is_honoured(saved):
    nearest = ttpkit.load_instance(saved(INSTANCE.replace("CEIL_2D", "euc_2d")))
    assert (TOY.tour_length(range(4)), nearest.tour_length(range(4))) == (85, 83)


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("instance", "CEIL_2D", "GEO", "line 8: EDGE_WEIGHT_TYPE GEO is not supported"),
        ("instance", "\t0.1", "\t0", "line 5: MIN SPEED must be above 0"),
        ("instance", "\t0.1", "\t3", "line 6: MIN SPEED exceeds"),
        ("instance", "DIMENSION:\t4", "DIMENSION:\t5", "line 13: DIMENSION is 5, but 4"),
        ("instance", "ITEMS: \t3", "ITEMS: \t2", "line 17: NUMBER OF ITEMS is 2, but 3"),
        (
            "instance",
            "DIMENSION:\t4",
            "DIMENSION:\t9e12",
            "line 2: DIMENSION must be at most 2,000,000",
        ),
        ("instance", "21\t4", "21\t5", "line 17: the item lies in city 5, which does not exist"),
        ("instance", "3.5", "inf", "line 12: 'inf' is not a finite number"),
        ("instance", "\t34", "\t-34", "line 15: the profit -34"),
        ("instance", "\t80", "\t80,000", "line 4: '80,000' is ambiguous"),
        ("instance", "3\t8\t", "2\t8\t", "line 12: city 2 is listed twice"),
        ("instance", "RENTING", "RANTING", "lacks RENTING RATIO"),
        ("tour", "\n4\n2", "\n3\n2", "line 6: the tour visits city 3 more than once"),
        ("tour", ": 4", ": 5", "line 2: the tour has 5 cities, the instance 4"),
        ("tour", "2\n-1\n", "", "line 6: the tour has 3 of the 4 cities"),
        ("solution", "[1,3]", "[1,4]", "line 2: there is no item 4"),
        ("solution", "[1,3]", "[1,1]", "line 2: item 1 is listed twice"),
        ("solution", "[1,3]", "[1,3", "line 2: the list has no closing bracket"),
        ("front", "1 0 1", "1 0", "line 2: expected 3 flags"),
        ("scenarios", "0.75", "0.7", "line 3: the probabilities sum to 0.95"),
        ("scenarios", ",2.5", ",x", "line 2: 'x' is not a number"),
        ("scenarios", ",6", "", "line 3: expected a probability and 3 weights"),
    ],
)
def test_a_fault_is_named_with_its_line(saved, kind, old, new, message):
    text, read, _ = KINDS[kind]
    with pytest.raises(InputError, match=f"my file.dat.*{re.escape(message)}"):
        read(saved(text.replace(old, new)))


@pytest.mark.parametrize(
    "text",
    [
        "0 2 3 1",
        "3,4,2,1",
        "4\n2\n1\n3\n4\n",
        "4\n0 2\n3 1\n",
        "4 4\n2 3 9\n3 1 9\n1 0 9\n0 2 9\n",
        "[1,3,4,2]\n[2]",
    ],
)
def test_a_tour_may_count_from_0_or_1_and_start_anywhere(saved, text):
    assert ttpkit.read_tour(saved(text), TOY).tolist() == [0, 2, 3, 1]


@pytest.mark.parametrize(
    "text",
    [
        "My scenarios;;;\n;;;\nprobability;1;2;3\n0,25;1;2,5;3\n0,75;4;5;6\n",
        "name\tProbability\tw1\tw2\tw3\ndry\t25%\t1\t2.5\t3\nwet\t75%\t4\t5\t6\n",
        'scenario,probability,a,b,c\n1,"0,25",1,"2,5",3\n2,"0,75",4,5,6\n',
        "0.25 1 2.5 3\n0.75 4 5 6",
        "item 3,item 1,item 2,,Probability,note\n3,1,2.5,,0.25,dry\n6,4,5,,0.75,\n",
    ],
)
def test_a_scenario_table_may_come_from_a_spreadsheet(saved, text):
    assert scenario_table(saved(text)) == KINDS["scenarios"][2]


def test_scenarios_are_written_and_read_back(tmp_path):
    rule = ttpkit.load_scenarios(TOY, "B", delta=25)
    assert rule.weights[:, 2].tolist() == [21, 8.5, 21, 33.5, 46]
    ttpkit.write_scenarios(tmp_path / "b.csv", rule)
    np.testing.assert_array_equal(
        ttpkit.load_scenarios(TOY, tmp_path / "b.csv").weights, rule.weights
    )


def test_an_archive_beyond_the_limit_is_refused(saved):
    with (
        open(saved(gzip.compress(bytes(10**7))), "rb") as stream,
        pytest.raises(InputError, match="limit"),
    ):
        unpacked(stream, "bomb", 10**6)
    with pytest.raises(InputError, match="cut short or corrupt"):
        ttpkit.load_instance(saved(gzip.compress(INSTANCE.encode())[:-9]))
