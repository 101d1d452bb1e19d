"""A copy of the project that a test may edit and run the workflow in."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
RUN_MODULE = (
    "import gc, runpy, sys; gc.set_threshold(100_000); "
    "runpy.run_module(sys.argv.pop(1), run_name='__main__', alter_sys=True)"
)
"""`python -m`, with less time in the garbage collector."""


class Project:
    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "config", "workflow", "profiles", "docs/examples"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copytree(ROOT / "paper", folder / "paper", ignore=shutil.ignore_patterns("*.pdf"))
        for name in ("Snakefile", "environment.yml"):
            shutil.copy(ROOT / name, folder / name)

    def start(self, *arguments, cores=2, module="snakemake", **options):
        """Snakemake is given no path to this copy's code, as the workflow must find that itself."""
        command = [sys.executable, "-c", RUN_MODULE, module, "--cores", str(cores), *arguments]
        environment = None if module == "snakemake" else self._environment()
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=self.folder, env=environment, **pipes, **options)

    def python(self, *arguments):
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=self.folder, env=self._environment(), text=True)

    def _environment(self):
        return {**os.environ, "PYTHONPATH": str(self.folder / "src")}

    def run(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        printed = process.communicate()[0]
        assert process.returncode == status, around_the_first_error(printed)
        return printed

    def edit(self, module, old, new):
        path = self.folder / "src/ttpkit" / module
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def stored(self):
        return {path: path.stat().st_mtime_ns for path in self.folder.glob("runs/*/*.npz")}


def around_the_first_error(printed):
    """The workflow keeps going after a failure, so the end of its output seldom names it."""
    error = re.search("Error in rule|RuleException", printed)
    at = error.start() if error else len(printed)
    return printed[max(0, at - 3000) : at + 3000]


def computed(printed):
    return sum(map(int, re.findall(r"computed (\d+) runs", printed)))
