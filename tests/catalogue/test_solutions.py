"""The files of solutions, and the solutions that the package holds."""

from pathlib import Path

import numpy as np
import pytest

import ttpkit
from ttpkit.catalogue import solutions
from ttpkit.catalogue.names import bases, names_of
from ttpkit.catalogue.solutions import Stored, load, save, stored_values
from ttpkit.catalogue.tables import rows
from ttpkit.model.solution import checksum
from ttpkit.verify.solutions import solution_faults, verify_solutions

IN_WHEEL = [row["base"] for row in rows("coordinate_sha256") if row["in_wheel"] == "yes"]


def made_up(base, count, reversals):
    """Tours that are a few reversals away from one, with random packings."""
    rng, made = np.random.default_rng(0), {}
    common = np.append(0, 1 + rng.permutation(names_of(base)[0].n_cities - 1))
    for k, name in enumerate(names_of(base)[:: -120 // count]):
        tour = common.copy()
        for a, b in np.sort(rng.integers(1, len(tour) + 1, (reversals, 2))):
            tour[a:b] = tour[a:b][::-1]
        solution = ttpkit.Solution(tour, rng.random(name.n_items) < k / max(count - 1, 1))
        made[str(name)] = Stored(k / 3 - 1, f"Größe, {k}", solution)
    return made


@pytest.mark.parametrize("base", ["eil51", "a280"])
@pytest.mark.parametrize(("count", "reversals"), [(1, 0), (2, 0), (12, 5), (120, 100)])
def test_any_solutions_come_back_exactly(store, base, count, reversals):
    save(base, made := made_up(base, count, reversals))
    assert load(base) == made
    assert load(base, [last := max(made)]) == {last: made[last]}
    assert stored_values(base) == {name: one[:2] for name, one in made.items()}


def test_the_same_solutions_give_the_same_bytes(store):
    save("eil51", made := made_up("eil51", 12, 5))
    first = (store / "eil51.npz").read_bytes()
    save("eil51", dict(reversed(made.items())))
    assert (store / "eil51.npz").read_bytes() == first


def test_a_file_of_the_first_format_opens(monkeypatch):
    monkeypatch.setattr(solutions, "FOLDER", Path(__file__).with_name("solutions-format-1"))
    stored = load("eil51")
    assert (
        len(stored) == 12
        and checksum(one.solution for one in stored.values()) == "b0be9f6c6ad5697c"
    )


def test_a_newer_or_a_damaged_file_is_refused(store, monkeypatch):
    assert load("eil51") == stored_values("eil51") == {}
    save("eil51", made_up("eil51", 12, 5))
    whole = (path := store / "eil51.npz").read_bytes()
    for content in (b"", b"text", whole[:-30], whole[:-900] + bytes(9) + whole[-891:]):
        path.write_bytes(content)
        with pytest.raises(ttpkit.InputError, match=r"eil51\.npz: is damaged"):
            load("eil51")
    path.write_bytes(whole)
    monkeypatch.setattr(solutions, "FORMAT", 0)
    with pytest.raises(ttpkit.InputError, match="needs a newer ttpkit"):
        load("eil51")


def test_a_solution_must_have_the_tables_value_and_needs_no_coordinates(store, monkeypatch):
    monkeypatch.delenv("TTPKIT_DATA", raising=False)
    [(name, one)] = made_up("pla85900", 1, 3).items()
    known = ttpkit.best_known(name)
    with pytest.raises(ttpkit.InputError, match="no solution is stored"):
        _ = known.solution
    save("pla85900", {name: one._replace(value=known.ours)})
    assert known.solution == one.solution
    save("pla85900", {name: one._replace(value=known.ours + 1)})
    with pytest.raises(ttpkit.InputError, match="make table"):
        _ = known.solution


def test_verifying_evaluates_a_solution_whatever_its_file_and_the_table_say(store):
    name = "eil51_n50_uncorr_01"
    empty = ttpkit.Solution(np.arange(51), np.zeros(50, bool))
    save("eil51", {name: Stored(ttpkit.best_known(name).ours, "x", empty)})
    faults = list(solution_faults("eil51"))
    assert sum("no solution is stored" in fault for fault in faults) == 119
    assert [fault.split(" has ")[0] for fault in faults if name in fault] == [
        f"{name}: its file",
        f"{name}: the table",
    ]


def test_verifying_counts_those_that_lack_their_coordinates(store, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("ttpkit.verify.solutions.bases", lambda: ["pla85900"])
    monkeypatch.setattr("ttpkit.catalogue.downloads.cache_folders", lambda: [tmp_path])
    monkeypatch.delenv("TTPKIT_DATA", raising=False)
    assert verify_solutions() == [] and "120 lack their coordinates" in capsys.readouterr().out


def test_the_package_has_a_solution_of_every_instance_in_at_most_20_mb():
    for base in bases():
        assert stored_values(base).keys() == set(map(str, names_of(base))), base
    assert sum(path.stat().st_size for path in solutions.FOLDER.glob("*.npz")) <= 20e6


@pytest.mark.parametrize("base", IN_WHEEL[::12])
def test_a_sample_of_the_packages_solutions_has_the_tables_values(base):
    assert not list(solution_faults(base))


def test_the_packages_largest_solution_has_the_tables_value(data):
    known = ttpkit.best_known("pla85900_n858990_uncorr_10")
    found = ttpkit.evaluate(known.instance, known.solution)
    assert found.feasible and found.objective == pytest.approx(known.ours, rel=1e-11)
