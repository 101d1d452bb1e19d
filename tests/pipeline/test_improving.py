"""Adding solutions, and the search for better ones."""

import itertools
import json
import threading
from dataclasses import replace

import numpy as np
import pytest

import ttpkit
from ttpkit.catalogue import best_known
from ttpkit.catalogue.names import names_of
from ttpkit.catalogue.solutions import load, stored_values
from ttpkit.pipeline import visits
from ttpkit.pipeline.adding import add_solutions, solutions_in
from ttpkit.pipeline.improving import read_plan, seconds_of

NAME, OTHER = "eil51_n50_uncorr_01", "berlin52_n51_uncorr_01"
EMPTY = ttpkit.Solution(np.arange(51), np.zeros(50, bool))
FULL = replace(EMPTY, picked=np.ones(50, bool))


def packed(name):
    return ttpkit.pack(name, range(ttpkit.load_instance(name).n_cities))


def table_says(monkeypatch, name, **fields):
    lines = best_known.rows_by(best_known.TABLE, "instance")
    monkeypatch.setitem(lines, name, lines[name] | fields)


def test_adding_only_raises_a_value_and_a_tie_keeps_its_source(store):
    better = packed(NAME)
    assert add_solutions([(NAME, EMPTY)], "first") == [NAME]
    assert add_solutions([(NAME, better.solution), (NAME, EMPTY)], "second") == [NAME]
    assert add_solutions([(NAME, EMPTY), (NAME, better.solution)], "third") == []
    assert load("eil51") == {NAME: (better.objective, "second", better.solution)}


@pytest.mark.parametrize(
    ("name", "solution", "source", "cause"),
    [
        (NAME, FULL, "x", "exceeds the capacity"),
        (NAME, replace(EMPTY, tour=np.arange(50)), "x", "misses city 51"),
        (NAME, EMPTY, "x", "above the bound"),
        ("eil51_n150_uncorr_01", EMPTY, "x", "has 50 items"),
        ("mine", EMPTY, "x", "not a benchmark instance"),
        *((OTHER, EMPTY, source, "who found") for source in (" ", "a\nb", "published: a")),
    ],
)
def test_a_refusal_stores_nothing(store, monkeypatch, name, solution, source, cause):
    table_says(monkeypatch, NAME, upper_bound="-1e9")
    with pytest.raises(ttpkit.InputError, match=cause):
        add_solutions([(OTHER, packed(OTHER).solution), (name, solution)], source)
    assert not list(store.glob("*.npz"))


def test_those_who_add_at_once_lose_nothing(store):
    names = ttpkit.instances("eil51_n50_uncorr_")
    threads = [threading.Thread(target=add_solutions, args=([(n, EMPTY)], "x")) for n in names]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert list(stored_values("eil51")) == names


def test_a_folder_is_read_as_check_reads_it(tmp_path, capsys):
    ttpkit.write_solution(tmp_path / NAME / "run1.txt", EMPTY)
    front = ttpkit.make_front(NAME, [EMPTY, better := packed(NAME).solution])
    ttpkit.write_front(tmp_path / f"team_{NAME}", front)
    (tmp_path / "notes.txt").write_text("Ten runs.")
    assert set(solutions_in(str(tmp_path))) == {(NAME, EMPTY), (NAME, better)}
    assert "notes.txt" in capsys.readouterr().out
    ttpkit.write_solution(tmp_path / NAME / "run2.txt", FULL)
    with pytest.raises(ttpkit.InputError, match=r"run2\.txt: .* exceeds the capacity"):
        list(solutions_in(str(tmp_path)))
    with pytest.raises(ttpkit.InputError, match="expected a folder"):
        list(solutions_in(""))


@pytest.fixture
def runs(store, monkeypatch):
    """Four instances, a clock that ticks when it is read, and runs of one iteration."""
    made, ticks = [], itertools.count()

    def solve(instance, seconds, **options):
        made.append((instance.name, options["start"]))
        return ttpkit.solve(instance, iterations=1, **options)

    monkeypatch.setattr(visits, "names_of", lambda base: names_of(base)[20:24])
    monkeypatch.setattr(visits, "monotonic", lambda: next(ticks) / 100)
    monkeypatch.setattr(visits, "solve", solve)
    return made


def test_with_no_time_every_instance_gets_a_solution_from_one_run(runs):
    visits.improve("eil51", 0, 0)
    assert runs == [(NAME, None)] and len(stored_values("eil51")) == 4


def test_it_goes_on_from_the_stored_solutions_and_spares_the_optimal(runs, monkeypatch):
    visits.improve("eil51", 0, 0)
    before = stored_values("eil51")
    for name, (value, _) in before.items():
        table_says(monkeypatch, name, upper_bound=str(value) if name == NAME else "")
    runs.clear()
    promises = visits.improve("eil51", 0.6, 1)
    rises = [value - before[name][0] for name, (value, _) in stored_values("eil51").items()]
    assert min(rises) == 0 < max(rises) and any(start for _, start in runs)
    assert promises.keys() == before.keys() - {NAME} >= {name for name, _ in runs}


def test_it_saves_as_it_goes_and_when_it_is_interrupted(runs, monkeypatch):
    visit, saved = visits._visit, []

    def interrupted(name, *rest):
        saved.append(len(stored_values("eil51")))
        if len(saved) == 3:
            raise KeyboardInterrupt
        return visit(name, *rest)

    monkeypatch.setattr(visits, "_visit", interrupted)
    with pytest.raises(KeyboardInterrupt):
        visits.improve("eil51", 0, 0)
    monkeypatch.setattr(visits, "_SAVING_SECONDS", -100)
    visits.improve("eil51", 0, 0)
    assert saved == [0, 0, 0, 2, 3]


def test_a_pass_gives_its_time_by_size_and_then_to_what_has_gained(tmp_path):
    chosen, passes, seconds = read_plan({"core_hours": 1, "bases": "eil51,pla85900", "passes": 2})
    files = [tmp_path / f"{base}.json" for base in chosen]
    for file, gain in zip(files, (3, 0), strict=True):
        file.write_text(json.dumps({"one": gain}))
    first, later = ([seconds_of(b, chosen, seconds, last) for b in chosen] for last in ([], files))
    assert passes * sum(first) == pytest.approx(3600) == passes * sum(later)
    assert 0 < first[0] < first[1] and later[0] > later[1] > 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bases": "eil15"}, "eil51"),
        ({"core_hours": "two"}, "core-hours"),
        ({"core_hours": 0}, "core-hours"),
        ({"passes": 0}, "passes"),
        ({"preset": "quick"}, "preset"),
    ],
)
def test_a_wrong_setting_is_named(change, cause):
    with pytest.raises(ttpkit.InputError, match=cause):
        read_plan({"core_hours": 1} | change)
