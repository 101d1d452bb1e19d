"""The process in which one run of a user's function is made. It reports to `referee.py`."""

import builtins
import contextlib
import faulthandler
import importlib.machinery
import io
import math
import os
import pickle
import sys
import threading
import time
import traceback
import warnings
import weakref
from pathlib import Path
from typing import Any

import numpy as np

from ttpkit.api.running import generator, resolve
from ttpkit.compiling.numba_internals import LOADED, share_compiled
from ttpkit.control.budget import Budget, Deadline, Stopped
from ttpkit.control.clock import Clock, off_the_clock
from ttpkit.control.processes import ChildTime
from ttpkit.control.supervision import grace
from ttpkit.errors import SearchWarning, TooLargeError
from ttpkit.model.objective import Evaluation, evaluate
from ttpkit.model.solution import Solution
from ttpkit.runs.identity import Identity, Inputs
from ttpkit.runs.reads import UNSEEN, watch_reads
from ttpkit.runs.seeding import Seeder
from ttpkit.search.front import FrontSearch
from ttpkit.search.single import Search, begin_with
from ttpkit.search.users_code import users_function
from ttpkit.sources import is_installed, is_users

_TICK, _SHORTEST_WAIT = 0.05, 0.001
_BRIEF = 0.02
"""The seconds, up to a tenth of its limit, in which a function may hand in a series of offers."""


def new_search(run: Identity, inputs: Inputs) -> Any:
    """Return what a run's function is given. Its clock starts now."""
    budget = Budget(Deadline(run.seconds, run.on_cpu_time), run.iterations, None, run.evaluations)
    given = (inputs.instance, generator(run.seed), budget, inputs.rule)
    if run.command == "front":
        return FrontSearch(*given, max_solutions=run.keep)
    search = Search(*given)
    if run.command == "pack":
        search.start = Solution(inputs.tour, np.zeros(inputs.instance.n_items, np.bool_))
    elif inputs.start:
        begin_with(search, inputs.start)
    return search


class _Reporter:
    """Tells the referee of the run's reads, its clock, and the records that it sets in time."""

    def __init__(self, link: Any) -> None:
        self._link, self._lock = link, threading.RLock()
        if hasattr(os, "register_at_fork"):  # A process that the run forks has nothing to tell.
            os.register_at_fork(after_in_child=self._fall_silent)

    def _fall_silent(self) -> None:
        self._link, self._lock = None, threading.RLock()

    def send(self, *message: Any) -> None:
        with self._lock:
            if self._link:
                self._link.send(message)
                if message[0] == "read":  # The run may go on to change what it has read.
                    off_the_clock()(self._link.recv)()

    def follow(self, search: Any) -> None:
        self._search, self._plain_offer, search.offer = search, search.offer, self._offer
        self._late_offers, self._heeded, self._held = 1.0, False, list[Solution]()
        self._handing_in_from = search.budget.seconds or 0.0
        self._children, search.budget.clock.on_resuming = ChildTime(), self.report
        self.report()
        threading.Thread(target=self._keep_time, daemon=True).start()

    def report(self, moment: float | None = None, solution: Solution | None = None) -> None:
        search, clock = self._search, self._search.budget.clock
        with self._lock:
            if moment is None and (used := self._children.more()):
                clock.add_child_time(used if clock.cpu else 0)
                self.send("read", UNSEEN)  # Python does not audit every way to start a process.
            told = {"evaluations": search.evaluations, "logged": dict(search.logged)}
            told |= {"objectives": search.objectives} if isinstance(search, FrontSearch) else {}
            self.send("search", moment or clock.elapsed, clock.paused, told, solution)

    def _keep_time(self) -> None:
        budget = self._search.budget
        while True:
            if (left := (budget.seconds or math.inf) - budget.elapsed) <= 0:
                budget.halt()
            time.sleep(min(left + _SHORTEST_WAIT, _TICK) if left > 0 else _TICK)
            self.report()

    def _counts(self, moment: float) -> bool:
        """Within the grace, the first late offer counts, and so does the first after the function
        has heard that its budget is spent. A front takes many offers to hand in."""
        search, budget = self._search, self._search.budget
        if not budget.seconds or moment <= budget.seconds:
            return True
        is_front = isinstance(search, FrontSearch)
        if not self._heeded and (budget.heeded or not search.evaluations):
            self._heeded, self._handing_in_from = True, moment
            self._late_offers = math.inf if is_front else 1
        elif is_front and self._late_offers == 1:
            self._handing_in_from = moment
        self._late_offers -= 1
        return self._late_offers >= 0 and moment <= budget.seconds + grace(budget.seconds)

    def _offer(self, tour: Any, picked: Any, *bound: Any, **named: Any) -> Evaluation:
        search, moment = self._search, self._search.budget.elapsed
        if self._counts(moment):
            return self._accept(moment, tour, picked, *bound, **named)
        self._held.append(Solution(tour, picked))
        return evaluate(search.instance, self._held[-1], search.rule)

    def _accept(self, moment: float, tour: Any, picked: Any, *bound: Any, **named: Any) -> Any:
        before = self._kept()
        evaluation = self._plain_offer(tour, picked, *bound, **named)
        if self._kept() is not before:
            self.report(moment, Solution(tour, picked))
        return evaluation

    def finish(self) -> None:
        """If the function has returned at once, its last offers were a hand-in and no search."""
        self.report()
        (budget := self._search.budget).clock.pause(1)
        taken = budget.elapsed - self._handing_in_from
        if self._held and taken <= min(_BRIEF, budget.seconds / 10):
            for solution in self._held:
                self._accept(budget.elapsed, solution.tour, solution.picked)

    def _kept(self) -> object:
        if isinstance(self._search, FrontSearch):
            return self._search.archive.contents
        return self._search._best and self._search._best[0]


def _take_over_imports(seeder: Seeder) -> None:
    """A library is imported off the clock, as an earlier run may have had it imported already. A
    user's module is run from its source, since cached bytecode can miss a quick edit."""
    loader, under_way = importlib.machinery.SourceFileLoader, list[Any]()

    def run_module(self: Any, module: Any, plain: Any = loader.exec_module) -> None:
        with contextlib.ExitStack() as stack:
            if not under_way:
                stack.enter_context(seeder.seeding_new())
            under_way.append(module)
            stack.callback(under_way.pop)
            if is_installed(self.path):
                return off_the_clock()(plain)(self, module)
            exec(self.source_to_code(self.get_data(self.path), self.path), vars(module))
            seeder.seed_globals()

    loader.exec_module = run_module  # type: ignore


def _track_files() -> weakref.WeakSet[Any]:
    """Return the files that the run will have open, since a kill would lose their buffers."""
    files = weakref.WeakSet[Any]()

    def open_file(*given: Any, plain: Any = io.open, **options: Any) -> Any:
        files.add(file := plain(*given, **options))
        return file

    builtins.open = io.open = open_file
    return files


def _cause(error: BaseException) -> str:
    """Say in a line why a run failed, and where in the user's code."""
    traceback.print_exception(error)
    own = [one for one in traceback.extract_tb(error.__traceback__) if not is_installed(one[0])]
    where = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{where}"


def make_here(run: Identity, inputs: Inputs, compiled: dict[str, bytes], link: Any) -> None:
    """Load the function and call it. Then wait to be killed, with all that it has started."""
    if hasattr(os, "killpg"):
        os.setpgid(0, 0)
    faulthandler.enable(2)
    reporter, seeder, before = _Reporter(link), Seeder(run.seed), set(sys.modules)
    cause, out_of_memory, files = None, False, _track_files()
    share_compiled(compiled, lambda *pair: reporter.send("compiled", *pair))
    _take_over_imports(seeder)
    watch_reads(lambda name: reporter.send("read", name))
    try:
        with Clock().charged(), seeder.seeding_new():
            pickled = inputs.function
            function = pickle.loads(pickled) if pickled else users_function(run.algorithm)
            resolve(run.command, function, run.parameters)
        seeder.seed_globals()
        reporter.follow(search := new_search(run, inputs))
        unwarned = warnings.catch_warnings(action="ignore", category=SearchWarning)
        with search.budget.clock.charged(), unwarned, contextlib.suppress(Stopped):
            try:
                function(search, **run.parameters)
            finally:
                reporter.finish()
    except BaseException as error:
        with Clock().charged(), off_the_clock():
            cause, out_of_memory = _cause(error), isinstance(error, MemoryError | TooLargeError)
    for stream in filter(None, (sys.stdout, sys.stderr, *files)):
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    fresh = [name for name in list(sys.modules) if name not in before]
    libraries = [name for name in fresh if not is_users(sys.modules[name])]
    reporter.send("end", cause, out_of_memory, libraries, LOADED)
    threading.Event().wait()
