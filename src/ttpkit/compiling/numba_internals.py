"""Everything that leans on parts of Numba which are not its public interface.

That is: options that leave out reference counts and wrappers, the shorter compilation of
`fewer_passes.py`, a cache that notices edits to a kernel's callees, the caches of a user's kernels,
the events that tell when it compiles, its seeds, and the random bits that `jit.py` takes.
pyproject.toml bounds Numba's version for their sake.
"""

import contextlib
import functools
import importlib
import pickle
import re
import sys
import warnings
import zlib
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import numba
from numba.core import caching, compiler, dispatcher, event, serialize, sigutils

from ttpkit.caches import keep, read_trusted
from ttpkit.compiling.descriptions import Describer, UnnameableError, kernel_key, tuple_key
from ttpkit.compiling.fewer_passes import LeanCompiler
from ttpkit.control.clock import CHARGED, off_the_clock, pause_clocks
from ttpkit.sources import code_hash, digest

_FEWER_PASSES_IN = (0, 68)
"""The one series of Numba that fewer passes were tested with."""

BETWEEN_PASSES: ContextVar[Callable[[], None] | None] = ContextVar("between_passes", default=None)
"""Called often while this thread compiles, at points where it is safe to raise an exception."""
LOADED: list[tuple[str, str, Any]] = []
"""The module, name and signature of each kernel that this process has had to load or compile."""


def lean_and_cached(function: Any, from_python: bool, counted: bool, options: dict) -> Any:
    """Compile a function, without references unless those are `counted`, into ttpkit's cache."""
    lean = {"_nrt": counted, "no_cfunc_wrapper": True, "no_cpython_wrapper": not from_python}
    fewer = not counted and numba.version_info.short == _FEWER_PASSES_IN
    pipeline = LeanCompiler if fewer else compiler.Compiler
    compiled = numba.njit(**lean, **options, pipeline_class=pipeline)(function)
    compiled._cache = _Cache(function, repr((lean, options)))
    compiled.compile = functools.partial(_with_room, compiled.compile)
    return compiled


def _with_room(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function with room for deep recursion. CPython keeps its frames in blocks of 16 kB,
    and maps and unmaps one whenever the stack crosses a border, which takes a sixth of the
    compiler's time. This frame is so large that it gets a block with 256 kB to spare."""
    return function(*arguments)


_with_room.__code__ = _with_room.__code__.replace(co_stacksize=2**15)


def _layouts(kind: Any) -> list[str]:
    own = [tuple_key(kind.instance_class)] if hasattr(kind, "instance_class") else []
    return own + [key for part in getattr(kind, "types", ()) for key in _layouts(part)]


class _Cache(caching.NullCache):
    """One file per kernel, signature, compiler and CPU: the nodes of a cluster share a cache,
    and Numba's numbered files get mixed up when two processes compile at once. Whatever goes
    wrong here costs a compilation, and never the run."""

    def __init__(self, function: Any, options: str) -> None:
        self._function, self._options = function, options
        self._missing: dict[Any, str] = {}

    def _path(self, signature: Any, context: Any) -> str:
        function, key = self._function, kernel_key(self._function)
        # Symbols are made from this name. Those of an edited kernel must not meet its old ones.
        function.__qualname__ = f"{function.__name__}_{key}"
        layouts = [layout for kind in signature for layout in _layouts(kind)]
        machine = (numba.__version__, sys.version, context.codegen().magic_tuple())
        settings = (self._options, numba.config.BOUNDSCHECK)
        name = digest(repr((key, signature, layouts, machine, settings)))
        return f"kernels/{function.__module__}/{function.__name__}-{name}.nbc"

    def load_overload(self, signature: Any, context: Any) -> Any:
        LOADED.append((self._function.__module__, self._function.__name__, signature))
        with _forgiving(UnnameableError, OSError, zlib.error):
            context.refresh()
            self._missing[signature] = path = self._path(signature, context)
            if content := read_trusted(path):
                reduced = pickle.loads(zlib.decompress(content))
                return compiler.CompileResult._rebuild(context, *reduced)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with _forgiving(OSError):
            if path := self._missing.pop(signature, None):
                content = serialize.dumps(compiled._reduce())
                keep(path, zlib.compress(content, 1))


class _SharedCache(caching.NullCache):
    """Passes a user's kernel on from one run's process to the next."""

    def __init__(self, kernel: Any, known: dict[str, bytes], tell: Callable[..., None]) -> None:
        self._key, self._known, self._tell = Describer()(kernel), known, tell
        kernel.py_func.__qualname__ += f"_{self._key}"  # As in `_Cache`.

    def load_overload(self, signature: Any, context: Any) -> Any:
        if content := self._known.get(f"{self._key}{signature}"):
            context.refresh()
            found = compiler.CompileResult._rebuild(context, *pickle.loads(content))
            if found.signature.args == sigutils.normalize_signature(signature)[0]:
                return found
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Code and types that hold an address are of no use to another process."""
        addressed = re.search("0x|#", str(compiled.signature))
        if not (addressed or compiled.lifted or compiled.library.has_dynamic_globals):
            with contextlib.suppress(TypeError, pickle.PickleError):
                self._tell(f"{self._key}{signature}", serialize.dumps(compiled._reduce()))


def share_compiled(known: dict[str, bytes], tell: Callable[[str, bytes], None]) -> None:
    """Load uncached kernels from those that are `known`, and `tell` of each that is compiled."""

    @off_the_clock()
    def compile_(kernel: Any, signature: Any, plain: Any = dispatcher.Dispatcher.compile) -> Any:
        is_numbas = str(kernel.py_func.__module__).startswith("numba.")
        if type(kernel._cache) is caching.NullCache and not is_numbas:
            kernel._cache = _SharedCache(kernel, known, tell)
        return plain(kernel, signature)

    LOADED.clear()
    dispatcher.Dispatcher.compile = compile_  # type: ignore


def load_kernels(kernels: list[tuple[str, str, Any]]) -> None:
    """Load what another process has `LOADED`, so that the forks of this one need not."""
    for module, name, signature in kernels:
        if module.startswith("ttpkit."):
            with contextlib.suppress(AttributeError):  # It goes by another name.
                getattr(importlib.import_module(module), name).compile(signature)


def seed_numba(python: int, numpy: int) -> None:
    """Seed the two generators that compiled code has in this thread."""
    helpers = importlib.import_module("numba._helperlib")
    helpers.rnd_seed(helpers.rnd_get_py_state_ptr(), python)
    helpers.rnd_seed(helpers.rnd_get_np_state_ptr(), numpy)


@contextlib.contextmanager
def _forgiving(*expected: type[Exception]) -> Any:
    try:
        yield
    except expected:
        pass
    except Exception as error:
        cause = f"ttpkit's cache of kernels fails with Numba {numba.__version__}: {error!r}"
        warnings.warn(cause, RuntimeWarning, stacklevel=1)


class _Listener(event.Listener):
    """Calls a function with 1 when an event starts and with -1 when it ends, in the thread that
    causes the event."""

    def __init__(self, function: Callable[[int], None]) -> None:
        self._function = function

    def on_start(self, _: Any) -> None:
        self._function(1)

    def on_end(self, _: Any) -> None:
        self._function(-1)


def _count_compilations(change: int) -> None:
    for clock in CHARGED.get():
        clock.compiling += change


def _before_a_pass(change: int) -> None:
    if change > 0 and (check := BETWEEN_PASSES.get()):
        check()


def _index_key(cache: Any, *arguments: Any, plain: Any = caching.Cache._index_key) -> Any:
    """Numba keeps a cached kernel until that kernel's own file changes, with whatever callees and
    constants were compiled into it. So make those, and our code, a part of its key."""
    own = Describer()(cache._py_func)
    return plain(cache, *arguments), own, code_hash("ttpkit.kernels.blocks")


caching.Cache._index_key = _index_key
# A thread holds this lock, or waits for it, whenever it compiles or loads a kernel.
event.register("numba:compiler_lock", _Listener(pause_clocks))
event.register("numba:compile", _Listener(_count_compilations))
event.register("numba:run_pass", _Listener(_before_a_pass))
