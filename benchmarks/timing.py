"""The CPU time and memory of each public function, algorithm and command, on Linux.

timing.py [--linkern PROGRAM] [PATTERN]

Each case runs on a small and a large instance, beside an estimate of what its work needs, or
beside its authors' program. The `gap` is the time over that. The `growth` is the power of the
number of cities and items with which a figure rises from the one instance to the other.

An estimate counts plain operations, whose rates are measured here without ttpkit. It follows from
the method, and is never fitted to a time. Run `make kernels` first, or compilation is timed too.
"""

import argparse
import contextlib
import ctypes
import io
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
import pandas as pd
from ledger import Ledger, Row
from matplotlib.figure import Figure

import ttpkit
from ttpkit import kernels
from ttpkit.catalogue.tables import rows_by
from ttpkit.cli.main import ttpkit as command_line
from ttpkit.control.budget import Deadline

TINY, SMALL = "eil51_n50_uncorr_01", "a280_n2790_uncorr_10"
FEW_ITEMS, THOUSAND = "a280_n279_uncorr_05", "pr1002_n1001_uncorr_05"
HUNDRED = "kroA100_n99_uncorr_05"
MEDIUM, LARGE = "fnl4461_n44600_uncorr_10", "pla33810_n338090_uncorr_10"
NOT_TIMED = {
    *("InputError", "InputWarning", "Interrupted", "ReplayError"),
    *("BestKnown", "Evaluation", "Experiment", "Front", "Result", "kernels.Problem"),
    *("FrontSearch", "Search", "kernels", "kernels.Trip"),
}
"""Exceptions, a module, and classes whose objects only the timed functions make."""
NUMBERS_HELD = 16
"""The estimate of memory is so many numbers for each city and item, and a command's bare start."""
BATCH, SCENARIOS, FRONT, RUNS, MUTATIONS, CALLS = 100, 5, 20, 200, 10, 1000
ENOUGH_SECONDS, MOST_REPEATS = 0.3, 5
AT_EXIT = """import atexit, sys
atexit.register(lambda: print(open("/proc/self/status").read(), file=sys.stderr))
"""
COMMAND = "from ttpkit.cli.main import main; main()"
STARTS = {
    "processes": "import numpy",
    "compilers": "import numba, scipy.spatial; numba.njit(lambda: 0)()",
    "libraries": "import pandas, scipy.stats, matplotlib.figure",
}
"""What a command cannot do without, before it begins its work."""


def cpu() -> float:
    """Return the CPU time of this process and of its children that have ended."""
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(one.ru_utime + one.ru_stime for one in used)


def least_seconds(call: Callable[[], object]) -> float:
    """Return the least CPU time of some calls. A slow one is not repeated."""
    times: list[float] = []
    while len(times) < MOST_REPEATS and sum(times) < ENOUGH_SECONDS:
        began = cpu()
        call()
        times.append(cpu() - began)
    return min(times)


def megabytes(status: str, field: str = "VmHWM") -> float:
    """Read a figure in a process's status; by default, its peak of memory."""
    return int(status.partition(f"{field}:")[2].split()[0]) / 1024


def python(code: str, *words: str) -> float:
    """Run a new interpreter, and return its peak in megabytes."""
    command = [sys.executable, "-c", AT_EXIT + code, *words]
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=settings)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return megabytes(done.stderr)


bare_megabytes = cache(python)


def _picture(points: np.ndarray) -> None:
    figure = Figure(figsize=(8, 7), layout="constrained")
    for panel in figure.subplots(2):
        panel.plot(points, np.sin(points))
    figure.savefig(io.BytesIO(), format="png", dpi=130)


@cache
def rates() -> dict[str, float]:
    """Return the seconds of each plain operation."""
    size, rng = 300_000, np.random.default_rng(0)
    numbers, order = rng.random(size), rng.permutation(size)
    text, few = " ".join(map(str, order)), numbers[:10]
    for_each = {
        "visits": lambda: numbers[order] + numbers,  # Look a number up, and add it.
        "sorted": lambda: np.argsort(numbers, kind="stable"),
        "parsed": lambda: np.array(text.split(), float),
        "printed": lambda: " ".join(map(str, order.tolist())),
        "calls": lambda: [few.sum() for _ in range(size)],  # Of NumPy, from Python.
    }
    once: dict[str, Callable[[], object]] = {k: partial(python, code) for k, code in STARTS.items()}
    once["pictures"] = partial(_picture, np.arange(1000.0))
    found = {name: least_seconds(call) / size for name, call in for_each.items()}
    return found | {name: least_seconds(call) for name, call in once.items()}


def work(**counts: float) -> float:
    """Return the seconds that so many plain operations take."""
    return sum(count * rates()[name] for name, count in counts.items())


class Given:
    """An instance of `n` cities and `m` items, with inputs that are made when first asked for, and
    the estimates that several cases share."""

    def __init__(self, name: str) -> None:
        self.name, self.instance = name, ttpkit.load_instance(name)
        self.n, self.m = n, m = self.instance.n_cities, self.instance.n_items
        self.check = work(visits=4 * (n + m), calls=50)
        self.evaluation = work(visits=10 * n + 4 * m, calls=50)
        self.set_up = work(sorted=m, calls=500) + 2 * self.evaluation
        self.bisection = work(visits=40 * (n + m))
        self.neighbours = work(sorted=20 * n, calls=100)
        # Both sides of a kick's 8 cities, 25 steps deep, with 8 neighbours and 4 numbers for each.
        self.kick = work(visits=2 * 8 * 25 * 8 * 4)
        self.short_tour = self.neighbours + n * self.kick
        self.pack_iterative = 40 * work(sorted=m, visits=m + 100 * n)

    @cached_property
    def tour(self) -> np.ndarray:
        """A fairly short tour."""
        return ttpkit.tour(self.instance, iterations=1)

    @cached_property
    def result(self) -> ttpkit.Result:
        """That tour, well packed."""
        return ttpkit.pack(self.instance, self.tour)

    @cached_property
    def solutions(self) -> list[ttpkit.Solution]:
        """Ever more of that packing."""
        order, picked = np.random.default_rng(0).random(self.m), self.result.picked
        return [ttpkit.Solution(self.tour, picked & (order < k / FRONT)) for k in range(FRONT)]

    @cached_property
    def front(self) -> ttpkit.Front:
        """The front of those solutions."""
        return ttpkit.make_front(self.instance, self.solutions)

    @cached_property
    def scenarios(self) -> ttpkit.Scenarios:
        """The scenario paper's first set."""
        return ttpkit.load_scenarios(self.instance, "A")

    @cached_property
    def problem(self) -> kernels.Problem:
        """What the public kernels take."""
        return kernels.prepare(self.instance)

    @cached_property
    def files(self) -> str:
        """Write a file of each kind, and return what their names start with."""
        ttpkit.write_instance(f"{self.name}.ttp", self.name)
        ttpkit.write_tour(f"{self.name}.tour", self.instance, self.tour)
        ttpkit.write_solution(f"{self.name}.sol", self.result)
        ttpkit.write_front(self.name, self.front)
        ttpkit.write_scenarios(f"{self.name}.csv", self.scenarios)
        design = f"{{algorithms: [r1, r3], command: pack, instances: [{self.name}], runs: 2}}"
        Path(f"{self.name}.yaml").write_text(design)
        return self.name


class Case(NamedTuple):
    """`name` starts with the public name. `ready` makes the inputs, and returns the call to time
    and its estimate. Where a `peer` gives the seconds of the authors' program, those count. A
    command has the code of its bare `start`."""

    name: str
    ready: Callable[[Given], tuple[Callable[[], object], float]]
    instances: tuple[str, ...] = (SMALL, LARGE)
    peer: Callable[[Given], float] | None = None
    start: str = ""


def _model_cases() -> Iterator[Case]:
    def instance(g: Given) -> Any:
        return partial(ttpkit.Instance, **vars(g.instance)), 3 * g.check

    def many(g: Given) -> Any:
        tours, packings = np.tile(g.tour, (BATCH, 1)), np.tile(g.result.picked, (BATCH, 1))
        estimate = work(visits=BATCH * (4 * g.n + g.m), calls=100)
        return partial(ttpkit.evaluate_many, g.instance, tours, packings), estimate

    def hypervolume(g: Given) -> Any:
        points = np.sort(np.random.default_rng(0).random((g.m, 2)), axis=0)
        return partial(ttpkit.hypervolume, points, (1, 0)), work(sorted=g.m, calls=50)

    def scenarios(g: Given) -> Any:
        return partial(ttpkit.Scenarios, **vars(g.scenarios)), SCENARIOS * g.check

    def make_front(g: Given) -> Any:
        return partial(ttpkit.make_front, g.instance, g.solutions), FRONT * g.evaluation

    def generate(g: Given) -> Any:
        call = partial(ttpkit.generate, g.n, items_per_city=10, category=5)
        return call, g.short_tour + g.set_up + 3 * g.bisection

    def plot(g: Given) -> Any:
        # Each city is a leg, a dot and a step of the speed, of some 30 pixels each.
        estimate = work(pictures=1, visits=3 * 30 * g.n)
        return partial(ttpkit.plot, g.instance, g.result, "tour.png"), estimate

    yield Case("Instance", instance)
    yield Case("Solution", lambda g: (partial(ttpkit.Solution, g.tour, g.result.picked), g.check))
    yield Case("Scenarios", scenarios)
    yield Case("evaluate", lambda g: (partial(ttpkit.evaluate, g.instance, g.result), g.evaluation))
    yield Case("evaluate_many", many)
    yield Case("hypervolume", hypervolume)
    yield Case("make_front", make_front)
    yield Case("generate", generate, (SMALL, "d15112_n151110_uncorr_10"))
    yield Case("plot", plot)


def _look_up_cases() -> Iterator[Case]:
    """These do not grow with an instance."""
    calls: dict[str, tuple[Callable[[], object], dict[str, float]]] = {
        "TailBound": (partial(ttpkit.TailBound, 0.9), {"calls": 10}),
        "algorithms": (ttpkit.algorithms, {"calls": 30}),
        "grid": (partial(ttpkit.grid, "rws", exponent=range(100)), {"calls": 10 * 100}),
        "instances": (ttpkit.instances, {"calls": 9720}),
        "best_known": (partial(ttpkit.best_known, SMALL), {"calls": 100}),
        # The archive has about 10,000 rows of a study, with 50 fields each.
        "load_study": (lambda: ttpkit.load_study("rws").runs, {"parsed": 10_000 * 50}),
    }
    for name, (call, counts) in calls.items():
        yield Case(name, partial(lambda c, k, _: (c, work(**k)), call, counts), (SMALL,))


def _file_cases() -> Iterator[Case]:
    def case(name: str, arguments: Callable[[Given], tuple], numbers: Callable[..., int]) -> Case:
        """A file takes the conversion of its numbers, and a check."""

        def ready(g: Given) -> Any:
            kind = "printed" if name.startswith("write") else "parsed"
            call = partial(getattr(ttpkit, name.split()[0]), *arguments(g))
            return call, work(**{kind: numbers(g.n, g.m)}, calls=200) + g.check

        return Case(name, ready)

    def by_name(g: Given) -> Any:
        estimate = work(parsed=3 * g.n, visits=10 * g.m, calls=200) + 3 * g.check
        return partial(ttpkit.load_instance, g.name), estimate

    def read_run(g: Given) -> Any:
        folder = Path(tempfile.mkdtemp(dir="."))
        _compare(g, 1, folder)
        call = partial(ttpkit.read_run, min(folder.rglob("*.npz")))
        return call, work(calls=500) + g.check

    def whole(n: int, m: int) -> int:
        return 3 * n + 4 * m

    def front(n: int, m: int) -> int:
        return FRONT * (n + m)

    yield Case("load_instance by name", by_name)
    yield case("load_instance from a file", lambda g: (f"{g.files}.ttp",), whole)
    yield case("write_instance", lambda g: ("out.ttp", g.instance), whole)
    yield case("read_tour", lambda g: (f"{g.files}.tour", g.instance), lambda n, m: n)
    yield case("write_tour", lambda g: ("out.tour", g.instance, g.tour), lambda n, m: n)
    yield case("read_solution", lambda g: (f"{g.files}.sol", g.instance), lambda n, m: n + m)
    yield case("write_solution", lambda g: ("out.sol", g.result), lambda n, m: n + m)
    yield case("read_front", lambda g: (g.files, g.instance), front)
    yield case("write_front", lambda g: ("out", g.front), front)
    yield case("load_scenarios", lambda g: (g.instance, f"{g.files}.csv"), lambda n, m: 5 * m)
    yield case("write_scenarios", lambda g: ("out.csv", g.scenarios), lambda n, m: 5 * m)
    yield Case("read_run", read_run)


def _compare(g: Given, runs: int, folder: Path | None = None) -> None:
    """A user's function runs in other processes, so workbench.py times that on the wall."""
    folder = folder or Path(tempfile.mkdtemp(dir="."))
    options: dict = {"runs": runs, "tours": [g.tour] * runs, "cores": 1, "progress": False}
    ttpkit.compare("threshold", g.instance, command="pack", folder=folder, **options)


def _packing_cases() -> Iterator[Case]:
    def packer(algorithm: Any, estimate: Callable[[Given], float], **options: Any) -> Any:
        return lambda g: (
            partial(ttpkit.pack, g.instance, g.tour, algorithm, **options),
            g.set_up + estimate(g),
        )

    def greedy(g: Given, changing: bool = False) -> float:
        """Sort, and look up each item's load in a tree. Changing scores need a heap as well."""
        return work(sorted=g.m * (1 + 2 * changing), visits=g.m * (10 + 2 * math.log2(g.n)))

    def whole_front(g: Given) -> Any:
        # Each item merges two lists, half as long on average as the last, of three numbers each.
        call = partial(ttpkit.packing_front, g.instance, g.tour)
        return call, g.set_up + work(visits=3 * g.m * len(call().weights))

    def compare(g: Given) -> Any:
        runs = RUNS if g.name == TINY else RUNS // 10
        each = g.set_up + 2 * g.bisection + work(calls=1000, printed=g.n)
        return partial(_compare, g, runs), runs * each

    yield Case("pack threshold", packer("threshold", lambda g: 2 * g.bisection))
    yield Case("pack exact", packer("exact", lambda g: 4 * g.bisection))
    for k in range(1, 8):
        rule = ttpkit.TailBound(0.9) if k > 5 else None
        yield Case(f"pack r{k}", packer(f"r{k}", partial(greedy, changing=k > 3), rule=rule))
    for k in range(1, 7):
        rule = ttpkit.TailBound(0.9) if k > 4 else None
        packings = partial(lambda k, g: (MUTATIONS + 3) * greedy(g, k > 2), k)
        ready = packer(f"hh{k}", packings, rule=rule, iterations=MUTATIONS)
        yield Case(f"pack hh{k}", ready, (SMALL, MEDIUM))
    yield Case("by_reward", packer(ttpkit.by_reward(lambda items: items.profit), greedy))
    yield Case("packing_front", whole_front, (TINY, THOUSAND))
    yield Case("compare", compare, (TINY, MEDIUM))


def _search_cases(linkern: str | None) -> Iterator[Case]:
    def case(
        name: str, count: int, each: Callable[[Given], float], *sizes: str, tours: int = 0
    ) -> Case:
        """Some iterations, after a number of `tours`."""
        command, algorithm = name.split()

        def ready(g: Given) -> Any:
            call = partial(getattr(ttpkit, command), g.instance, algorithm, iterations=count)
            return call, g.set_up + tours * g.short_tour + count * each(g)

        return Case(name, ready, sizes or (FEW_ITEMS, THOUSAND))

    def counted(name: str, count: int, units: int, *sizes: str) -> Case:
        """The authors' program does `units` of what the catalogue counts in an iteration."""
        counts = rows_by(f"counts_{name.split()[1]}", "instance")
        plain = case(name, count, lambda _: math.nan, *sizes)
        return plain._replace(peer=lambda g: 600 * count * units / float(counts[g.name]["count"]))

    def deadline(command: str, algorithm: str, g: Given) -> Any:
        seconds = 1.5 if g.name == LARGE else 0.1
        search = getattr(ttpkit, command)
        return partial(search, g.instance, algorithm, seconds=Deadline(seconds, cpu=True)), seconds

    def concorde(g: Given) -> float:
        return least_seconds(partial(ttpkit.tour, g.instance, linkern=linkern))

    def flips(g: Given, passes: int) -> float:
        """Each item's flip is evaluated along half of the tour."""
        return work(visits=passes * g.m * g.n / 2)

    def proof(g: Given) -> Any:
        # Held and Karp's states, each with a step to every city.
        small = ttpkit.generate(n := 12 if g.name == TINY else 18, category=5)
        return partial(ttpkit.solve, small, "exact"), work(visits=2**n * n * n) + n**3 * g.kick

    peer = concorde if linkern else None
    yield Case("tour", lambda g: (partial(ttpkit.tour, g.instance), g.short_tour), peer=peer)
    yield case("solve tandem", 20, lambda g: 1000 * g.kick + g.bisection, SMALL, LARGE)
    yield case("front tandem", 20, lambda g: 1000 * g.kick + 100 * g.evaluation, SMALL, MEDIUM)
    yield Case("solve exact, on 12 and 18 cities", proof, (TINY, FEW_ITEMS))
    yield case("solve ea", 100_000, lambda g: work(visits=10 + g.n / 2), tours=1)
    yield case("solve c5", 2, lambda g: g.short_tour + g.pack_iterative + flips(g, 10))
    yield case("solve cs2sa", 1, lambda g: flips(g, 10_000), TINY, FEW_ITEMS, tours=1)
    yield case("solve matls", 100, lambda g: work(sorted=g.m, visits=1000 * g.n), tours=10)
    yield case("solve ma2b", 2, lambda g: 30 * flips(g, 50), tours=3)
    yield case("front wsm", 2, lambda g: g.short_tour + 117 * 12 / 40 * g.pack_iterative)
    yield case("front ibea", 100, lambda g: work(visits=3 * 1000 * g.m), TINY, HUNDRED, tours=50)
    yield counted("solve s5", 3, 1, TINY, "rl1304_n13030_uncorr_10")
    yield counted("solve rws", 1, 1, "u574_n5730_uncorr_10", "d2103_n21020_uncorr_10")
    yield counted("front ndsbrkga", 50, 1000, "eil51_n150_uncorr_05", "fnl4461_n4460_uncorr_01")
    for command in ("solve", "front"):
        for algorithm in ttpkit.algorithms()[command]:
            if algorithm not in ("exact", "ibea"):  # These suit only small instances.
                ready = partial(deadline, command, algorithm)
                yield Case(f"{command} {algorithm} to a deadline", ready, (LARGE,))


def _kernel_cases() -> Iterator[Case]:
    """Compiled code calls the kernels that take microseconds. Python calls the others."""

    def looped(name: str, arguments: str, visits: Callable[[Given], float]) -> Case:
        def ready(g: Given) -> Any:
            trip = kernels.make_trip(g.problem, g.tour, g.result.picked)
            return partial(_loop(name, arguments), g.problem, trip), CALLS * work(visits=visits(g))

        return Case(f"kernels.{name}, {CALLS} times", ready)

    def on_trip(name: str, estimate: Callable[[Given], float]) -> Case:
        def ready(g: Given) -> Any:
            problem, tour, picked = g.problem, g.tour, g.solutions[FRONT // 2].picked

            def call() -> None:
                getattr(kernels, name)(problem, kernels.make_trip(problem, tour, picked))

            return call, g.evaluation + estimate(g)

        return Case(f"kernels.{name}", ready, (SMALL, MEDIUM))

    def on_tours(name: str, count: int, g: Given) -> Any:
        tours, rng = (g.tour, np.arange(g.n))[:count], np.random.default_rng(0)
        return partial(getattr(kernels, name), *tours, rng), work(visits=8 * count * g.n, calls=50)

    def prepare(g: Given) -> Any:
        return partial(kernels.prepare, g.instance), g.set_up + g.neighbours

    def make_trip(g: Given) -> Any:
        return partial(kernels.make_trip, g.problem, g.tour, g.result.picked), g.evaluation

    yield Case("kernels.prepare", prepare)
    yield Case("kernels.make_trip", make_trip)
    yield looped("spent", "problem", lambda _: 30)
    yield looped("distance", "problem, i, j", lambda _: 10)
    yield looped("neighbours", "problem, i", lambda _: 30)
    yield looped("objective", "problem, trip", lambda _: 10)
    yield looped("flip_gain", "problem, trip, i", lambda g: g.n)
    yield looped("flip", "problem, trip, i", lambda g: 2 * g.n)
    yield looped("reversal_gain", "problem, trip, i, j", lambda g: g.n)
    yield looped("reverse", "problem, trip, i, j", lambda g: 4 * g.n)
    # One city in ten moves, after ten looks at each. Half of the items are flipped.
    yield on_trip("two_opt", lambda g: work(visits=10 * 8 * 10 * g.n + g.n / 10 * g.n))
    yield on_trip("bit_flip", lambda g: work(visits=10 * 10 * g.m + g.m / 2 * g.n))
    yield on_trip("threshold_pack", lambda g: g.bisection)
    yield Case("kernels.double_bridge", partial(on_tours, "double_bridge", 1))
    for name in ("ordered_crossover", "mapped_crossover", "preserving_crossover"):
        yield Case(f"kernels.{name}", partial(on_tours, name, 2))


@cache
def _loop(name: str, arguments: str) -> Any:
    """Compile a loop that calls a kernel. It keeps the last result, and a sum of any numbers."""
    adds = name not in ("neighbours", "flip", "reverse")
    source = f"""def loop(problem, trip):
    total, half = 0.0, problem.n_cities // 2
    for k in range({CALLS}):
        i = 1 + k // 2 * 7919 % (half - 1)
        j = i + half
        last = kernel({arguments})
        {"total += last" if adds else "pass"}
    return total, last"""
    exec(source, names := {"kernel": getattr(kernels, name)})
    return numba.njit(names["loop"])


def _command_cases() -> Iterator[Case]:
    """Each is a whole process. `{0}` is the instance's name, and the start of its files' names."""

    def case(words: str, estimate: Callable[[Given], float], *sizes: str, **starts: int) -> Case:
        def ready(g: Given) -> Any:
            call = partial(python, COMMAND, *words.format(g.files).split())
            return call, work(**starts) + estimate(g)

        start = "; ".join(code for name, code in STARTS.items() if name in starts)
        return Case(f"ttpkit {words.split()[0]}", ready, sizes or (SMALL, LARGE), start=start)

    def read(g: Given) -> float:
        return work(parsed=4 * g.n + g.m, visits=20 * g.m) + g.set_up

    def written(g: Given) -> float:
        return read(g) + work(printed=3 * g.n + 4 * g.m)

    def searched(g: Given) -> float:
        return read(g) + g.neighbours + 1000 * g.kick + g.bisection

    two = (SMALL, MEDIUM)
    yield case("solve {0} --iterations 1", searched, compilers=1)
    yield case("front {0} --iterations 1", searched, *two, compilers=1)
    yield case("tour {0} --iterations 1000", searched, compilers=1)
    yield case("pack {0} --tour {0}.tour", lambda g: read(g) + 2 * g.bisection, compilers=1)
    yield case("evaluate {0} {0}.sol", read, processes=1)
    yield case("check {0}.sol", read, processes=1)
    yield case("plot {0} {0}.sol --output out.png", read, libraries=1, pictures=1)
    yield case("instance {0} --output out.ttp", written, processes=1)
    generated = "generate {0}.ttp --output out.ttp"
    yield case(generated, lambda g: written(g) + g.short_tour, *two, compilers=1)
    compared = "compare {0}.yaml --cores 1"
    yield case(compared, lambda g: 2 * g.short_tour, *two, compilers=1, libraries=1, pictures=3)
    for words in ("best {0}", "instances", "algorithms"):
        yield case(words, lambda _: work(calls=9720), SMALL, processes=1)


def all_cases(linkern: str | None = None) -> list[Case]:
    """Return the cases, or fail if a public name has none."""
    cases = [
        *(*_model_cases(), *_look_up_cases(), *_file_cases(), *_packing_cases()),
        *(*_search_cases(linkern), *_kernel_cases(), *_command_cases()),
    ]
    public = {*vars(ttpkit)["__all__"], *(f"kernels.{name}" for name in kernels.__all__)}
    public |= {f"{verb} {name}" for verb, names in ttpkit.algorithms().items() for name in names}
    public |= {f"ttpkit {name}" for name in command_line.commands}
    starts = [re.split("[ ,]+", case.name) for case in cases]
    covered = {" ".join(words[:count]) for words in starts for count in (1, 2)}
    if missing := public - covered - NOT_TIMED:
        raise SystemExit(f"timing.py has no case for {', '.join(sorted(missing))}")
    return cases


def measure(cases: dict[str, Case], given: Callable[[str], Given], case: str, instance: str) -> Row:
    """The memory of a function is the rise of this process's peak. A command's is its whole."""
    one, g, status = cases[case], given(instance), Path("/proc/self/status")
    call, estimate = one.ready(g)
    peaks: list = []
    bare = bare_megabytes(one.start) if one.start else 0
    if one.start:
        seconds = least_seconds(lambda: peaks.append(call()))
    else:
        if instance == one.instances[0] and instance != LARGE:
            call()  # This loads what the call needs.
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")  # This resets the peak.
        before = megabytes(status.read_text(), "VmRSS")
        seconds = least_seconds(call)
        peaks.append(megabytes(status.read_text()) - before)
    figures = {
        "seconds": seconds,
        "estimate": one.peer(g) if one.peer else estimate,
        "megabytes": max(0, *peaks),
        "estimated_megabytes": bare + NUMBERS_HELD * 8 * (g.n + g.m) / 2**20,
    }
    rounded = {name: float(f"{figure:.3g}") for name, figure in figures.items()}
    return {"size": g.n + g.m, "beside": "authors" if one.peer else "estimate", **rounded}


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """Return a line for each case, the worst gap first. Most figures are the large instance's."""
    by_case = rows.assign(gap=rows.seconds / rows.estimate).sort_values("size").groupby("case")
    small, large = by_case.first(), by_case.last()
    span = np.log(large["size"] / small["size"]).replace(0, np.nan)
    large = large.assign(
        small_seconds=small.seconds,
        small_gap=small.gap,
        growth=np.log(large.seconds / small.seconds) / span,
        memory_growth=np.log(large.megabytes.clip(0.1) / small.megabytes.clip(0.1)) / span,
    )
    return large.drop(columns=["size", "instance"]).sort_values("gap", ascending=False)


def main() -> None:
    """Measure the cases that are asked for, in a temporary folder."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only the cases that match")
    parser.add_argument("--linkern", type=os.path.abspath, help="to set `tour` beside")
    asked = parser.parse_args()
    cases = {case.name: case for case in all_cases(asked.linkern)}
    ledger, measured = Ledger("timing", asked.linkern), partial(measure, cases, cache(Given))
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for case in cases.values():
            for instance in case.instances if re.search(asked.pattern, case.name) else ():
                ledger.row(measured, case=case.name, instance=instance)
    print(summary(ledger.table()).to_string(float_format="{:.3g}".format))


if __name__ == "__main__":
    main()
