"""Which edits change the key of which runs."""

import pytest
from project import Project

import ttpkit
from ttpkit import sources
from ttpkit.api.registry import find
from ttpkit.runs import provenance

MINE = "mine.py:mine"
COMMANDS = {"s5": "solve", "ea": "solve", "wsm": "front", "r1": "pack", MINE: "solve"}
ALL = " ".join(COMMANDS)


def forget():
    sources.code_hash.cache_clear()
    provenance._algorithm_hash.cache_clear()


def hashes():
    forget()
    return {name: provenance.solver_hash(verb, name, {}, None) for name, verb in COMMANDS.items()}


@pytest.mark.parametrize(
    ("module", "changed"),
    [
        ("runs.making", ALL),
        ("api.running", ALL),
        ("compiling.jit", ALL),
        ("control.budget", ALL),
        ("api.solve", f"s5 ea {MINE}"),
        ("api.front", f"wsm {MINE}"),
        ("api.pack", f"r1 {MINE}"),
        ("solvers.best_packing", MINE),
        ("solvers.s5", f"s5 {MINE}"),
        ("api.registry", ""),
        ("compiling.descriptions", ""),
        ("api.plot", ""),
        ("formats.ttp", ""),
    ],
)
def test_an_edit_changes_the_keys_of_the_runs_that_it_can_change(
    tmp_path, monkeypatch, request, module, changed
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("import ttpkit\ndef mine(s):\n    ttpkit.pack(...)\n")
    before, source, edited = hashes(), sources._source, f"ttpkit.{module}"
    assert source(edited)
    request.addfinalizer(forget)
    monkeypatch.setattr(sources, "_source", lambda name: source(name) + b"#" * (name == edited))
    assert {name for name, _ in hashes().items() - before.items()} == set(changed.split())


def test_an_algorithms_entry_counts_but_for_its_summary():
    entry, hashed = find("solve", "ea"), provenance._algorithm_hash
    assert hashed(entry._replace(summary="other")) == hashed(entry)
    assert hashed(entry._replace(function="solvers.ea:other")) != hashed(entry)


def test_a_run_names_its_commit_in_a_checkout_and_after_an_install_from_git(tmp_path):
    project = Project(tmp_path)

    def commit():
        return project.python("-c", "from ttpkit.runs.provenance import commit; print(commit())")

    assert commit() == "None\n"
    (info := tmp_path / f"src/ttpkit-{ttpkit.__version__}.dist-info").mkdir()
    (info / "direct_url.json").write_text('{"vcs_info": {"commit_id": "abc"}}')
    assert commit() == "abc\n"
    project.commit()
    assert commit() == f"{project.git('rev-parse', 'HEAD')}\n"
    project.edit("control/budget.py", "not both", "never both")
    assert commit() == f"{project.git('rev-parse', 'HEAD')}-dirty\n"
