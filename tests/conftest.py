import gc
import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
os.environ["TTPKIT_MIRRORS"] = ""  # No test may reach for the web.
gc.set_threshold(100_000)  # The compiler makes many objects, and little garbage.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle BLAS threads spin in each new process.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, (os.environ.get("PYTHONPATH"), str(Path(__file__).with_name("site"))))
)

LONGEST = ("test_smoke", "test_replay", "test_committed_results", "test_reruns", "test_guest")


def pytest_collection_modifyitems(items):
    """Start with the longest files, so that pytest's processes end together."""
    places = {name: place for place, name in enumerate(LONGEST)}
    items.sort(key=lambda item: places.get(item.path.stem, len(places)))


@pytest.fixture
def data():
    """The folder of other people's files: TSPLIB, samples, linkern's tours, competition fronts."""
    folder = Path(os.environ.get("TTPKIT_DATA") or "/nowhere")
    if not (folder / "samples").is_dir():
        pytest.skip("TTPKIT_DATA does not name a folder with the reference files")
    return folder


@pytest.fixture
def store(tmp_path, monkeypatch):
    """An empty folder in place of the package's solutions."""
    monkeypatch.setattr("ttpkit.catalogue.solutions.FOLDER", folder := tmp_path / "solutions")
    return folder


@pytest.fixture
def short_searches(monkeypatch):
    """Cut the stages that take seconds even on a toy: the annealing, and Inver-over's wait."""
    monkeypatch.setattr("ttpkit.packing.annealing.trials_per_temperature", lambda items: 50 * items)
    monkeypatch.setattr("ttpkit.tours.inver_over._PATIENCE", 100)


@pytest.fixture
def check(capsys, tmp_path, monkeypatch):
    """Run `ttpkit check --json` in a new folder."""
    from ttpkit.cli.main import run

    monkeypatch.chdir(tmp_path)

    def call(*words, text=None, status=0):
        if text is not None:
            Path(words[0]).write_text(text)
        assert run(["check", *map(str, words), "--json"]) == status
        printed = capsys.readouterr()
        call.told = printed.err
        call.read = json.loads(printed.out)["readings"] if printed.out else None
        return json.loads(printed.out)["results"] if printed.out else None

    return call
