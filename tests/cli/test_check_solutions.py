"""`ttpkit check` on solution files and their folders."""

import gzip
from pathlib import Path

import numpy as np
import pytest

import ttpkit
from ttpkit.checking.paths import instance_of
from ttpkit.cli.main import run

OPEN = "a280_n279_bounded-strongly-corr_01"


def write_the_best(path):
    ttpkit.write_solution(path, ttpkit.best_known(OPEN).solution)
    Path(path).write_bytes(gzip.compress(Path(path).read_bytes()))


def test_a_folder_of_solutions(check, tmp_path):
    instance = ttpkit.load_instance(OPEN)
    (tmp_path / OPEN).mkdir()
    write_the_best(tmp_path / OPEN / "1.gz")
    for name, full in (("2.txt", False), ("3.txt", True)):
        solution = ttpkit.Solution(np.arange(280), np.full(279, full))
        ttpkit.write_solution(tmp_path / OPEN / name, solution)
    (tmp_path / OPEN / "4.txt").write_text("[1,2,2]\n[]\n")
    ttpkit.write_instance(tmp_path / f"{OPEN}.ttp", OPEN)
    (tmp_path / "notes.txt").write_text("Ten runs.")
    record, empty, overloaded, broken = check(".", status=1)
    assert (record["gap"], record["flag"]) == (0, None)
    assert empty["value"] == pytest.approx(
        -instance.renting_ratio * instance.tour_length(np.arange(280))
    )
    assert (overloaded["flag"], broken["flag"], overloaded["value"]) == ("infeasible",) * 2 + (
        None,
    )
    assert check.read[0]["skipped_files"] == ["notes.txt"]
    (tmp_path / OPEN / "5.txt").write_text("[1,2")
    assert [bool(one["error"]) for one in check(".", status=2)] == [False] * 4 + [True]


def test_one_solution_whose_name_says_nothing(check, capsys):
    write_the_best("mine.sol.gz")
    check("mine.sol.gz", status=2)
    assert "--instance" in check.told
    assert run(["check", "mine.sol.gz", "--instance", OPEN]) == 0
    assert "1 checked. Flagged: none." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("a280_n279/uncorr_05/run1.sol", "a280_n279_uncorr_05"),
        ("a280/n279_uncorr_05.sol", "a280_n279_uncorr_05"),
        ("a280_n279_05_unc.sol", "None"),
        (f"{OPEN}/a280_n297_uncorr_01.sol", "None"),
        ("team/a280-n279.x", OPEN),
        ("a280_n279_run_3.sol", OPEN),
        ("a280_n279_u_01.sol", "None"),
        ("eil51_01_unc_01_01.thop.sol", "None"),
    ],
)
def test_a_solutions_instance_is_never_guessed(path, name):
    assert str(instance_of(Path("/", path))) == name


def test_a_solution_that_misstates_its_value_is_flagged(check):
    text = f"{list(range(1, 281))}\n[3]\nobjective: 99999\n"
    (one,) = check(f"{OPEN}.sol", text=text, status=1)
    assert one["flag"] == "misstated" and "99999" in one["reason"] and one["value"] < 0
