"""Whether `make adopt` takes harmless edits and refuses harmful ones.

adoption.py [CORES]   makes each edit in a copy of the checkout, and adopts one algorithm there

Set TTPKIT_DATA, as some of the edits matter only on the large bases.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from ledger import Ledger, Row, timed

from ttpkit.verify.kept import committed, in_force

ROOT, SEED = Path(__file__).parents[1], 1


class Edit(NamedTuple):
    """Text of a module under ttpkit, what replaces it, and an algorithm that uses the module."""

    algorithm: str
    module: str
    old: str
    new: str


BUDGET, HYPER, ANNEALING = "control/budget.py", "packing/hyper.py", "packing/annealing.py"
HARMLESS = {
    "a word of a message": Edit("r1", BUDGET, "iterations, not both", "iterations, never both"),
    "an annotation": Edit("r1", BUDGET, "self.spent = 0.0", "self.spent: float = 0.0"),
    "a stricter check of input": Edit(
        "r5", BUDGET, '"seconds", seconds)', '"seconds", seconds, 1e9)'
    ),
    "a new function": Edit("r7", "model/objective.py", "def speeds(", "def f(): ...\ndef speeds("),
    "a renamed variable": Edit("hh1", HYPER, "wins_ties", "takes_ties"),
    "a comparison turned round": Edit("hh6", HYPER, "value(trip) > best", "best < value(trip)"),
    "a list made first": Edit(
        "exact", "solvers/best_packing.py", "best.picked,", "list(best.picked),"
    ),
    "a constant spelt otherwise": Edit("c5", "packing/pack.py", "_CHECKS = 100", "_CHECKS = 10**2"),
    "another way to allocate": Edit("ea", "solvers/ea.py", "np.empty(", "np.zeros("),
    "a kernel's sum turned round": Edit("cs2sa", ANNEALING, "gained + gain", "gain + gained"),
    "a new parameter": Edit("matls", "solvers/matls.py", "int = 30)", "int = 30, unused: int = 0)"),
    "another hash in a set": Edit("ma2b", "search/fresh_tours.py", "sha256", "blake2b"),
}
HARMFUL = {
    "another rate": Edit("hh1", HYPER, "MUTATION_RATE = 0.1", "MUTATION_RATE = 0.101"),
    "ties lose": Edit("hh3", HYPER, "yield child, True", "yield child, False"),
    "another seed": Edit("ea", "api/solve.py", "generator(seed)", "generator(seed + 1)"),
    "a looser tolerance": Edit("s5", "packing/pack.py", "2.5, 20, 0.1", "2.5, 20, 1.0"),
    "one rule only": Edit("r6", "model/capacity.py", "math.sqrt(-2 *", "math.sqrt(-2.01 *"),
    "one parameter's value only": Edit("wsm", "solvers/wsm.py", "(1.5, 3)", "(1.5, 3.1)"),
    "above 10,000 cities only": Edit(
        "rws", "search/fresh_tours.py", "(10_000, 500)", "(10_000, 499)"
    ),
    "above 30,000 cities only": Edit("cs2sa", "solvers/cs2sa.py", "= 30_000", "= 40_000"),
    "above 169,046 items only": Edit("cs2sa", ANNEALING, "0.0493, 0.03)", "0.0493, 0.031)"),
    "late: the last temperature": Edit("cs2sa", ANNEALING, "] * 106])", "] * 105, 0.5])"),
    "late: the last 50 of 1,000 iterations": Edit(
        "hh5", HYPER, "for _ in iterations:", "for _ in (k for k in iterations if k < 950):"
    ),
    "late: after 15,000 generations": Edit(
        "ibea",
        "solvers/ibea.py",
        "select(selection,",
        'select("uar" if generation > 15_000 else selection,',
    ),
    "one base of twenty only": Edit(
        "cs2sa", "solvers/cs2sa.py", "n_cities >= _LARGE", "n_cities in (1304, 33810)"
    ),
}


def adopted(edit: Edit, cores: str) -> Row:
    """Return what `make adopt` makes of one edit."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("src", "config", "results/standard"):
            shutil.copytree(ROOT / name, Path(folder, name))
        text = (path := Path(folder, "src/ttpkit", edit.module)).read_text()
        if edit.old not in text:
            sys.exit(f"{edit.module} no longer has {edit.old!r}")
        path.write_text(text.replace(edit.old, edit.new))
        options = ["--algorithm", edit.algorithm, "--seed", str(SEED), "--cores", cores]
        done, seconds = timed(
            subprocess.run,
            [sys.executable, "-m", "ttpkit.verify.adopt", *options],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": f"{folder}/src"},
            capture_output=True,
            text=True,
        )
    # A replay that breaks is refused too, but says nothing of what a sample can see.
    if done.returncode > 1 or "stay outdated" in done.stdout or "fails with" in done.stdout:
        sys.exit(done.stdout + done.stderr)
    outcomes = {"NOT ADOPTED": "refused", ": adopted": "adopted", "is outdated": "never outdated"}
    outcome = next(one for words, one in outcomes.items() if words in done.stdout)
    differing = done.stdout.partition("differs: ")[2].partition(", key")[0]
    return {
        "algorithm": edit.algorithm,
        "outcome": outcome,
        "differing": differing,
        "seconds": round(seconds),
    }


def main(cores: str = "1") -> None:
    """Try every edit, and count the outcomes."""
    ledger, rows = Ledger("adoption"), in_force(committed(ROOT / "results/standard"))
    changed = {one.record.algorithm for one in rows if not one.current}
    for kind, edits in (("harmful", HARMFUL), ("harmless", HARMLESS)):
        for name, edit in edits.items():
            if edit.algorithm in changed:
                print(f"{name}: left out, as the committed runs of {edit.algorithm} are outdated")
                continue
            ledger.row(lambda one=edit, **_: adopted(one, cores), kind=kind, edit=name)
    print(ledger.table().groupby(["kind", "outcome"]).size().to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
