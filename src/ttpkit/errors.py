"""The error that bad input raises, and helpers that word it."""

import contextlib
import difflib
import math
import numbers
import sys
import warnings
from collections.abc import Collection, Iterator
from typing import Any, TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """A file, name or argument is unusable. The message is one line that names the cause."""


class TooLargeError(InputError):
    """An algorithm would need more memory for this instance than it allows itself."""


class AlgorithmError(InputError):
    """A user's function or program gave no sound result. That costs only its own run."""


class ReplayError(InputError):
    """A replay was not the run: its steps or its checksum differ. `result` is what it gave."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class InputWarning(UserWarning):
    """An input has a flaw that changes no result."""


class SearchWarning(RuntimeWarning):
    """A search returned, but not all is as its caller would assume."""


@contextlib.contextmanager
def blaming(place: str, *kinds: type[Exception]) -> Iterator[None]:
    """Put a `place` in front of an `InputError`, or make one so of an error of other `kinds`."""
    caught = kinds or (InputError,)
    try:
        yield
    except caught as error:
        raise InputError(f"{place}: {getattr(error, 'strerror', None) or error}") from None


def warn(cause: str) -> None:
    """Tell of something in an input that changes no result."""
    warnings.warn(cause, InputWarning, stacklevel=3)


def show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning as a command does: one line, without the place in the code."""
    erase = "\r\x1b[K" if sys.stderr.isatty() else ""  # The line of progress may be there.
    with contextlib.suppress(OSError):  # The terminal may be gone, and the result must not go too.
        print(f"{erase}ttpkit: warning: {message}", file=sys.stderr)


def suggestion(word: str, known: Collection[str]) -> str:
    """Return the tail of a message about an unknown word: the nearest known one, or all."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), by_lower, n=1, cutoff=0.5)
    if close:
        return f"; did you mean {by_lower[close[0]]!r}?"
    return f"; choose from {', '.join(known)}" if 0 < len(known) <= 20 else ""


def require_choice(what: str, word: object, known: Collection[str]) -> None:
    """Refuse a word that is not among the known ones."""
    if not isinstance(word, str) or word not in known:
        raise InputError(f"unknown {what} {word!r}{suggestion(str(word), known)}")


def require_number(what: str, value: object, low: float = 0, high: float = math.inf) -> float:
    """Return a finite number from `low` to `high` as a float; refuse anything else."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a finite number, not {value!r}")
    number = float(value)
    if not low <= number <= high:
        span = f"at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{what} must be {span}, not {number:g}")
    return number


def require_positive(what: str, value: object, high: float = math.inf) -> float:
    """Return a finite number above zero as a float; refuse anything else."""
    number = require_number(what, value, -math.inf)
    if number <= 0:
        raise InputError(f"{what} must be above 0, not {number:g}")
    return require_number(what, number, 0, high)


def require_count(what: str, value: object, low: int = 1, high: int = 2**63 - 1) -> int:
    """Return a whole number from `low` to `high` as an int; refuse anything else."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, not {value!r}")
    count = int(value)
    if not low <= count <= high:
        limit = f"at least {low:,}" if count < low else f"at most {high:,}"
        raise InputError(f"{what} must be {limit}, not {count:,}")
    return count


def require_kind(given: Any, kind: type[T]) -> T:
    """Refuse another type. A result stands for its solution, and a stored run for what it found."""
    for name in ("found", "solution"):
        given = getattr(given, name, given)
    if not isinstance(given, kind):
        raise InputError(f"expected a {kind.__name__}, not {type(given).__name__}")
    return given
