"""Caches that cannot be written or trusted, systems that lack parts, and plain checkouts."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from ttpkit import InputError, caches
from ttpkit.control.processes import start
from ttpkit.pipeline import jobs

pytestmark = pytest.mark.skipif(os.name == "nt", reason="these need the owners and modes of Unix")
ROOT = Path(__file__).parents[1]
WITHOUT_UNIX = """
import os, signal, sys, tempfile
import platformdirs, psutil  # They have their own code for each system.
sys.modules.update(fcntl=None, resource=None, pwd=None, grp=None)
for name in ("wait4", "killpg", "waitid", "geteuid", "getuid", "setsid", "fork"):
    delattr(os, name)
del signal.SIGHUP, tempfile.TemporaryFile
import ttpkit
from ttpkit.runs.programs import run_program
from ttpkit.cli.main import run
from ttpkit.control.budget import Budget, Deadline
for name in ttpkit.__all__:
    if name not in ("compare", "grid", "Experiment"):  # loky picks its modules by the system.
        getattr(ttpkit, name)
base = sys.argv[1]
assert run(["solve", base, "--iterations", "1", "--output", "a.sol"]) == 0
assert run(["evaluate", base, "a.sol"]) == 0
words = [sys.executable, "-c", "print([1, 2, 3, 4, 5], [2, 4], sep=chr(10))"]
found = run_program(words, base, ttpkit.load_instance(base), Budget(Deadline(5, True)), 0)
print(ttpkit.evaluate(base, found).objective)
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TTPKIT_CACHE", str(tmp_path / "named"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return tmp_path / "named"


def test_a_cache_is_made_for_its_owner_alone(cache):
    before = os.umask(0)
    try:
        caches.keep("kernels/a/b", b"code")
    finally:
        os.umask(before)
    assert not [p for p in (cache, *cache.rglob("*")) if stat.S_IMODE(p.stat().st_mode) & 0o077]
    assert caches.read_trusted("kernels/a/b") == b"code"


@pytest.mark.parametrize("part", ["", "kernels", "kernels/a", "kernels/a/b"])
def test_nothing_is_loaded_that_others_could_have_written(cache, part):
    caches.keep("kernels/a/b", b"code")
    (cache / part).chmod(0o777)
    assert caches.read_trusted("kernels/a/b") is None


def test_nothing_is_loaded_that_another_user_owns(cache, monkeypatch):
    caches.keep("kernels/b", b"code")
    if os.geteuid() == 0:
        os.chown(cache / "kernels/b", 4321, -1)
    else:
        monkeypatch.setattr(os, "geteuid", lambda own=os.geteuid(): own + 1)  # noqa: B008
    assert caches.read_trusted("kernels/b") is None


def test_a_folder_that_others_can_write_to_is_reported_and_left_alone(cache, capsys):
    caches.keep("kernels/a", b"code")
    (cache / "kernels").chmod(0o777)
    caches.keep("kernels/b", b"code")
    assert stat.S_IMODE((cache / "kernels").stat().st_mode) == 0o777
    assert not (cache / "kernels/b").exists()
    assert f"other users can write to the cache {cache}" in capsys.readouterr().err


def test_the_default_cache_is_in_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("TTPKIT_CACHE", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert caches.cache_folders() == [tmp_path / ".cache/ttpkit"]


def test_a_read_only_cache_is_read_and_the_users_own_takes_what_is_new(cache, monkeypatch):
    caches.keep("old", b"one")
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path) != cache)
    caches.keep("new", b"two")
    assert [caches.read_trusted(name) for name in ("old", "new")] == [b"one", b"two"]
    assert not (cache / "new").exists()


def test_a_cache_that_cannot_be_written_fails_nothing(cache):
    cache.write_text("a file is in the way")
    caches.keep("kernels/b", b"code")
    assert cache.read_text() == "a file is in the way"


@pytest.mark.slow
def test_the_library_and_the_commands_work_without_what_windows_lacks(tmp_path):
    words = [sys.executable, "-c", WITHOUT_UNIX, str(ROOT / "tests/inputs/base.ttp")]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout.split()[-1]) == pytest.approx(1219.933, abs=1e-3)


@pytest.mark.parametrize(
    ("first_line", "cause"),
    [("#!/bin/sh\r\n", "carriage return"), ("#!/no/such\n", "/no/such, is not found")],
)
def test_a_script_whose_interpreter_is_not_found_says_why(tmp_path, first_line, cause):
    (script := tmp_path / "mine.sh").write_bytes(first_line.encode())
    script.chmod(0o755)
    with pytest.raises(InputError, match=cause):
        start([str(script)])


def test_a_checkout_needs_no_links():
    folders = ("config", "docs", "paper", "profiles", "src", "tests", "workflow")
    paths = [*map(ROOT.joinpath, folders), *(p for f in folders for p in (ROOT / f).rglob("*"))]
    assert not [path for path in paths if path.is_symlink()]


def test_work_that_resumes_is_cut_into_jobs_of_at_most_a_day():
    cuts = jobs.cuts(1000, 600)
    assert cuts[-1] == 1000
    for before, after in zip([0, *cuts], cuts, strict=False):
        assert 0 < jobs.minutes(600 * (after - before)) <= 24 * 60
