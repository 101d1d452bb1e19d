"""Runs other people's programs, already built, and reads what they find.

Each wants its files laid out in its own way. As a command, this makes CoCo or the Java S5 fit
the comparison study's template:  python peers.py coco PATH {instance} {seconds} {output}
"""

import dataclasses
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import ttpkit
from ttpkit.arrays import Floats
from ttpkit.formats.front import read_points


def _stage(folder: str, instance: str, place: str) -> None:
    ttpkit.write_instance(Path(folder, place), instance)


def _link(folder: str, name: str, target: Path) -> None:
    Path(folder, name).symlink_to(target.absolute())


def _run(folder: str, *command: object) -> str:
    """The exit status is ignored, since CoCo crashes after it has printed its solution."""
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False).stdout


def coco_solution(printed: str) -> ttpkit.Solution:
    """Read the tour and the plan that CoCo prints last."""
    tour, plan = (
        np.array(re.findall(rf"{title}:\s*([\d ]+)", printed)[-1].split(), int)
        for title in ("Tour", "Plan")
    )
    return ttpkit.Solution(tour[:-1] if tour[-1] == 0 else tour, plan == 1)


def coco(program: str, instance: str, seconds: float) -> ttpkit.Solution:
    """Run CoCo (Namazi et al. 2023), whose seed is the clock."""
    with tempfile.TemporaryDirectory() as folder:
        _stage(folder, instance, "data/given-ttp/given_instance.ttp")
        printed = _run(folder, Path(program).absolute(), "given_instance", max(1, round(seconds)))
    return coco_solution(printed)


def java_s5(home: str, instance: str, seconds: float) -> ttpkit.Solution:
    """Run Faulkner et al.'s S5 from a folder that holds `classes` and `linkern-linux`. It must
    be a build that writes its solution to a file."""
    with tempfile.TemporaryDirectory() as folder:
        _stage(folder, instance, "given/given_instance.ttp")
        _link(folder, "linkern-linux", Path(home, "linkern-linux"))
        Path(folder, "results").mkdir()
        java = ("java", "-XX:ActiveProcessorCount=1", "-cp", Path(home, "classes").absolute())
        _run(
            folder,
            *java,
            "Driver",
            "given",
            "given_instance.ttp",
            24,
            10000,
            round(1000 * seconds),
            1,
        )
        return ttpkit.read_solution(
            next(Path(folder).rglob("*.rt3*")), ttpkit.load_instance(instance)
        )


def java_wsm(home: str, instance: str, seconds: float) -> Floats:
    """Run Chagas and Wagner's WSM, with the paper's general parameters, from a folder that
    holds `wsm.jar` and `tools`; return the points of its whole front."""
    with tempfile.TemporaryDirectory() as folder:
        _stage(folder, instance, "given.ttp")
        _link(folder, "tools", Path(home, "tools"))
        java = ("java", "-XX:ActiveProcessorCount=1", "-jar", Path(home, "wsm.jar").absolute())
        settings = ("-e", 117, "-r", 12, "-g", 41, "-b", 0.001, "-l", 0.22, "-t", round(seconds))
        _run(folder, *java, "-i", "given.ttp", *settings, "-o", "found", "--donotsavex")
        return read_points(Path(folder, "found.bittp.f"))


def ndsbrkga(
    program: str, instance: str, seconds: float, seed: int, tuned: dict
) -> tuple[Floats, int, float]:
    """Run Chagas et al.'s NDS-BRKGA; return the points of all time, the number of generations,
    which the program must print, and its CPU time. It is given our tour and our optimal knapsack,
    in the files that its own preprocessing would write."""
    loaded = ttpkit.load_instance(instance)
    tour = ttpkit.tour(loaded, seed=seed)
    best = ttpkit.pack(dataclasses.replace(loaded, renting_ratio=0), tour, "exact")
    with tempfile.TemporaryDirectory() as folder:
        _stage(folder, instance, "given.ttp")
        cities, items = tour + 1, np.flatnonzero(best.solution.picked) + 1
        Path(folder, "tour").write_text("header\n" * 6 + "\n".join(map(str, (*cities, -1))))
        Path(folder, "items").write_text(" ".join(map(str, (round(best.profit), *items))))
        limits = (seed + 1, seconds / 3600, "tour", "items", 0)
        command = (Path(program).absolute(), "given.ttp", "found", *tuned.values(), *limits)
        began = sum(os.times()[2:4])
        generations = int(_run(folder, *command))
        cpu = sum(os.times()[2:4]) - began
        return read_points(Path(folder, "found.f.allnds")), generations, cpu


if __name__ == "__main__":
    peer, path, source, limit, output = sys.argv[1:]
    ttpkit.write_solution(output, {"coco": coco, "s5": java_s5}[peer](path, source, float(limit)))
