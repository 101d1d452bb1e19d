import pytest

from ttpkit import InputError
from ttpkit.formats.config import read_yaml


@pytest.fixture
def read(tmp_path):
    def write_and_read(text):
        (tmp_path / "mine.yaml").write_text(text)
        return read_yaml(tmp_path / "mine.yaml")

    return write_and_read


@pytest.mark.parametrize(
    ("spelt", "value"),
    [
        ("1e3", 1000),
        ("2.5E3", 2500),
        ("1e-3", 0.001),
        ("1.0", 1.0),
        ("10_000", 10000),
        ("'1e3'", "1e3"),
        ("no", False),
        ("Yes", True),
        ("'no'", "no"),
        ("n", "n"),
        ("[1e2, {b: off}]", [100, {"b": False}]),
    ],
)
def test_a_value_has_the_plain_type_that_was_meant(read, spelt, value):
    assert repr(read(f"a: {spelt}")) == repr({"a": value})


def test_a_section_may_override_what_it_merges(read):
    found = read("a: &a {x: 1, y: 2}\nb: &b {<<: *a, x: 3}\nc: {<<: *b, y: 4}")
    assert found["c"] == {"x": 3, "y": 4}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: {x: 1}\nb: 2\na: {y: 1}", 'line 3: found duplicate key "a"$'),
        ("a:\n- x: 1\n  x: 2", 'line 3: found duplicate key "x"'),
        ("a: &a {x: 1}\nb:\n  <<: *a\n  y: 1\n  y: 2", 'line 5: found duplicate key "y"'),
        ("a: [\n", "line 2"),
        ("- a", "expected lines of `key: value`"),
    ],
)
def test_a_fault_is_named(read, text, cause):
    with pytest.raises(InputError, match=f"mine.yaml.*{cause}"):
        read(text)
