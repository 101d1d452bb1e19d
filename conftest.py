"""Runs the docstrings' examples in a folder of their own, which has one stored run."""

import os
import shutil
from pathlib import Path

import pytest

STORED = min((Path(__file__).parent / "tests/runs/format-1").glob("*.npz"))


@pytest.fixture(autouse=True)
def folder_of_an_example(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder, patch = map(request.getfixturevalue, ("tmp_path", "monkeypatch"))
        (folder / "runs/00").mkdir(parents=True)
        shutil.copy(STORED, folder / "runs/00")
        if data := os.environ.get("TTPKIT_DATA"):
            patch.setenv("TTPKIT_DATA", os.path.abspath(data))
        patch.chdir(folder)
