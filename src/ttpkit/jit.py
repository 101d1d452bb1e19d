"""Decorators that compile kernels, with a cache that notices edits to their callees."""

import contextlib
import functools
import hashlib
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding
from numba.core import caching, serialize
from numba.extending import intrinsic, overload

from ttpkit.arrays import Flag
from ttpkit.files import cache_folder, write_file
from ttpkit.sources import text_hash

F = TypeVar("F", bound=Callable[..., Any])

# Kernels cast with these to keep one type for a variable, and one compilation for a callee that
# would otherwise be compiled anew for each constant. To a type checker they are plain Python.
if TYPE_CHECKING:
    int64, boolean = int, bool
else:
    int64, boolean = np.int64, np.bool_


@functools.cache
def _platform() -> str:
    """Name the compiler and the CPU: the nodes of a cluster share a cache but not a CPU."""
    features = binding.get_host_cpu_features().flatten()
    return f"{numba.__version__}-{hashlib.sha256(features.encode()).hexdigest()[:8]}"


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        self._py_file = file
        self._module = function.__module__

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        name = f"{self._module}-{text_hash(self._module)}"
        return str(cache_folder() / "kernels" / _platform() / name)

    def ensure_cache_path(self) -> None:
        """Do nothing: saving makes the folder, and may fail."""

    def get_source_stamp(self) -> str:
        return text_hash(self._module)

    def get_disambiguator(self) -> str:
        return "0"


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Files:
    """One file per signature. Numba's numbered files get mixed up when two processes compile
    at once. A damaged file, or a full disk, costs a compilation rather than the run."""

    def __init__(self, folder: str, function: str) -> None:
        self._folder, self._function = Path(folder), function

    def _path(self, key: Any) -> Path:
        digest = hashlib.sha256(repr(key[:2]).encode()).hexdigest()[:16]
        return self._folder / f"{self._function}-{digest}.nbc"

    def load(self, key: Any) -> Any:
        try:
            return pickle.loads(zlib.decompress(self._path(key).read_bytes()))
        except (OSError, zlib.error):
            return None

    def save(self, key: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            write_file(self._path(key), zlib.compress(serialize.dumps(data), 1))


class _Cache(caching.FunctionCache):
    _impl_class = _CacheImpl

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = _Files(self._cache_path, self._impl.filename_base)


def _compile(function: F, **options: bool) -> F:
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(
        nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, **options
    )(function)
    compiled._cache = _Cache(function)
    return cast(F, compiled)


def kernel(function: F) -> F:
    """Compile a function that allocates nothing, so that it need not count references."""
    return _compile(function)


def inlined(function: F) -> F:
    """Compile a small kernel into its callers. Only other kernels may call it."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True)


def halted(flag: Flag) -> bool:
    """Tell whether the supervisor has asked the running kernel to return."""
    return bool(flag[0])


@intrinsic
def _load_afresh(typing: Any, flag: Any) -> Any:
    """Read the byte atomically, so that the compiler cannot lift the read out of a loop."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)

    return numba.uint8(flag), generate


@overload(halted, jit_options={"forceinline": True, "_nrt": False}, strict=False)
def _halted(flag: Any) -> Any:
    return lambda flag: _load_afresh(flag) != 0
