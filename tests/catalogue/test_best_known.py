"""The table of best known values, and its look-up."""

import gzip
import math
import statistics
from dataclasses import replace
from pathlib import Path

import pytest

import ttpkit
from ttpkit.catalogue.best_known import Printed, everything, from_line
from ttpkit.catalogue.names import instances
from ttpkit.catalogue.tables import DATA, rows
from ttpkit.model.instance import fingerprint
from ttpkit.pipeline import best_known as making
from ttpkit.pipeline.best_known import highest_published, least_bounds, line_of, table_text

ROOT = Path(__file__).parents[2]
NAME = "eil51_n50_uncorr_01"


def entry(published, ours=None, bound=None):
    stored = None if ours is None else (ours, "tandem")
    return from_line(line_of(NAME, published, "someone", stored, bound))


def test_every_instance_has_a_value_of_ours():
    table = everything()
    assert [one.instance for one in table] == list(map(str, instances()))
    assert (DATA / "best_known.csv").stat().st_size < 2e6
    for one in table:
        assert one.value in (one.ours, one.published) and not one.is_beaten_by(one.ours), one
        assert not one.rules_out(one.value), one
        assert not one.optimal or one.gap(one.upper_bound) == 0, one


def test_the_table_follows_from_the_stored_solutions_and_the_proofs():
    same = (DATA / "best_known.csv").read_text() == table_text()
    assert same, "run `make table`"


def test_the_hashes_are_those_of_the_rebuilt_instances():
    hashes = {row["instance"]: row["instance_hash"] for row in rows("instance_hashes")}
    assert list(hashes) == instances() and len(set(hashes.values())) == len(hashes)
    for name in instances(cities=(None, 300))[::97]:
        assert hashes[name] == fingerprint(ttpkit.load_instance(name)), name


def test_the_least_of_an_instances_bounds_counts(monkeypatch):
    proved = [("a", "9"), ("a", "7"), ("a", "10"), ("b", "5")]
    table = [{"instance_hash": name, "upper_bound": bound} for name, bound in proved]
    monkeypatch.setattr(making, "rows", lambda name: table)
    assert least_bounds() == {"a": 7, "b": 5}


def test_each_bound_of_the_table_has_its_proof_with_the_seconds_and_the_commit():
    hashes = {row["instance"]: row["instance_hash"] for row in rows("instance_hashes")}
    for row in rows("proved_bounds"):
        assert row["instance_hash"] == hashes[row["instance"]]
        assert float(row["seconds"]) > 0 and row["commit"]
    bounds = {hashes[one.instance]: one.upper_bound for one in everything()}
    stated = {name: bound for name, bound in bounds.items() if bound is not None}
    assert stated == pytest.approx(least_bounds(), rel=1e-11)


def test_the_papers_values_count_with_their_digits_under_the_fixed_capacity_only(monkeypatch):
    tables = {
        "published_values": [{"instance": name, "value": "10", "source": "x"} for name in "ab"],
        "greedy_published": [
            {"instance": "a", "alpha": "", "mean": "11.50"},
            {"instance": "b", "alpha": "", "mean": "9.00"},
            {"instance": "b", "alpha": "0.9", "mean": "12.00"},
        ],
    }
    monkeypatch.setattr(making, "rows", lambda table: tables.get(table, []))
    assert highest_published() == {"a": ("11.50", "pathiragedon2026-mean"), "b": ("10", "x")}


def test_no_published_value_is_above_a_proved_bound_and_each_has_its_credit():
    table, manual = everything(), (ROOT / "docs/best-known.md").read_text()
    assert not [one for one in table if one.rules_out(one.published, one.published_rounding)]
    assert not {one.published_source for one in table} - set(manual.split("`"))


def test_the_readme_counts_our_values_as_the_table_does():
    leads = [one.lead for one in everything()]
    above, below = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
    readme = " ".join((ROOT / "README.md").read_text().split())
    assert f"{above:,} instances, level with it on {leads.count(0):,}" in readme
    assert f"below it on {below:,}. The median lead is {statistics.median(leads):.2f}%" in readme


@pytest.mark.parametrize(
    ("published", "found", "value", "source"),
    [
        ("100", [], 100, "published: someone"),
        ("100", [99.4], 100, "published: someone"),
        ("100", [99.6], 99.6, "tandem"),
        ("100.0", [99.6], 100, "published: someone"),
        ("100", [101], 101, "tandem"),
        ("100", [90, 99.4], 90, "tandem"),
        ("100", [90, 99.6], 100, "published: someone"),
        ("-100", [-90], -90, "tandem"),
    ],
)
def test_the_best_is_the_higher_value_unless_a_bound_rules_it_out(published, found, value, source):
    known = entry(published, *found)
    assert (known.value, known.source, known.published) == (value, source, float(published))


def test_only_a_solution_that_reaches_the_bound_is_optimal_and_one_above_it_stops_the_table():
    assert [entry("90", ours, 95).optimal for ours in (95, 95 - 1e-11, 94.999, None)] == [
        1,
        1,
        0,
        0,
    ]
    with pytest.raises(AssertionError, match="above the proved bound"):
        entry("90", 96, 95)


def test_a_new_best_must_clear_the_published_values_rounding_and_stay_below_the_bound():
    known = entry("100", 99.6, 110)
    assert [known.is_beaten_by(v) for v in (99.6, 100.4, 100.6, 110.1)] == [0, 0, 1, 0]
    assert not known.is_beaten_by(*Printed.of("1.0e2"))
    assert known.lead == 0 and entry("100", 105).lead == pytest.approx(5)


def test_a_gap_is_positive_below_the_best_whatever_its_sign():
    assert entry("100", 200).gap(150) == 25
    assert entry("-300", -200).gap(-250) == 25
    assert entry("100", 200).gap(210) == -5
    assert math.isnan(entry("100").gap(math.nan))


def test_a_copy_is_recognised_by_its_content_and_not_by_its_name(tmp_path):
    instance, known = ttpkit.load_instance(NAME), ttpkit.best_known(NAME)
    ttpkit.write_instance(copy := tmp_path / "mine.ttp", instance)
    (zipped := tmp_path / "a.ttp.gz").write_bytes(gzip.compress(copy.read_bytes()))
    (unix := tmp_path / "b.ttp").write_text(copy.read_text())
    copies = (copy, str(copy), zipped, unix, instance, replace(instance, name="other"))
    assert [ttpkit.best_known(one) for one in copies] == [known] * len(copies)
    for change in (
        {"renting_ratio": instance.renting_ratio + 0.01},
        {"capacity": instance.capacity - 1},
        {"profits": instance.profits[::-1]},
        {"coordinates": instance.coordinates * 2},
    ):
        ttpkit.write_instance(forged := tmp_path / f"{NAME}.ttp", replace(instance, **change))
        assert ttpkit.best_known(forged) is None, change


def test_a_name_needs_no_coordinates(monkeypatch, tmp_path):
    monkeypatch.delenv("TTPKIT_DATA", raising=False)
    monkeypatch.setenv("TTPKIT_MIRRORS", "")
    assert ttpkit.best_known("pla85900_n858990_uncorr_10").value > 1.3e8
    for misspelt in ("eil51_n50_uncor_01", "eil51_n50_uncorr_1"):
        with pytest.raises(ttpkit.InputError, match=NAME):
            ttpkit.best_known(misspelt)
