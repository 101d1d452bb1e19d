"""A copy of the project that a test may edit and run the workflow in."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


class Project:
    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "config", "workflow", "profiles", "docs/examples"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copytree(ROOT / "paper", folder / "paper", ignore=shutil.ignore_patterns("*.pdf"))
        shutil.copy(ROOT / "Snakefile", folder)

    def start(self, *arguments, cores=2, **options):
        """Snakemake is given no path to this copy's code, as the workflow must find that itself."""
        command = [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=self.folder, **pipes, **options)

    def python(self, *arguments):
        command, path = [sys.executable, *arguments], {"PYTHONPATH": str(self.folder / "src")}
        return subprocess.check_output(command, cwd=self.folder, env=os.environ | path, text=True)

    def git(self, *words):
        who = ("-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=no")
        return subprocess.check_output(["git", *who, *words], cwd=self.folder, text=True).strip()

    def commit(self):
        (self.folder / ".gitignore").write_text("__pycache__\n")
        self.git("init", "--quiet"), self.git("add", "src"), self.git("commit", "-qm", "Start")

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
        return {path: path.stat().st_mtime_ns for path in self.folder.glob("runs/**/*.npz")}

    def files(self):
        """All but Snakemake's and Python's own."""
        paths = (
            p for p in self.folder.rglob("*") if not {".snakemake", "__pycache__"} & {*p.parts}
        )
        return {path: path.stat().st_mtime_ns for path in paths if path.is_file()}


def around_the_first_error(printed):
    """The workflow keeps going after a failure, so the end of its output seldom names it."""
    error = re.search("Error in rule|RuleException", printed)
    at = error.start() if error else len(printed)
    return printed[max(0, at - 3000) : at + 3000]


def due(printed):
    """Return the number of jobs of each rule, from Snakemake's first table."""
    table = printed.partition("Job stats:")[2].partition("total")[0]
    return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", table, re.M)}
