"""Writing a file completely or not at all, and never over one that must be kept."""

import hashlib
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from ttpkit.errors import InputError, blaming

PathLike = str | os.PathLike[str]
_STAMPS = ".ttpkit-made"
"""Lists a hash of each file in its folder whose name ttpkit chose, and of what it was made for."""
_read_as: dict[tuple[int, ...] | None, str] = {}
"""The kind of each file from which this process has read a problem."""


def require_path(path: object) -> str:
    """Refuse anything that is no path."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return os.fspath(path)


def _identity(path: Any) -> tuple[int, ...] | None:
    """Tell a file under any link or spelling. The time tells it from a later one in its place."""
    if not (isinstance(path, str | os.PathLike) and os.path.isfile(path)):
        return None
    status = os.stat(path)
    return status.st_dev, status.st_ino, status.st_mtime_ns


def protect(path: PathLike, kind: str) -> None:
    """Note that a file holds a problem. From now on, only another of its `kind` may replace it."""
    _read_as[_identity(path)] = kind


def require_no_input(path: PathLike, inputs: Iterable[Any] = (), kind: str | None = None) -> None:
    """Refuse to write a file of some `kind` over one of the `inputs`, or over a protected one."""
    target = _identity(path)
    if target and (target in map(_identity, inputs) or _read_as.get(target, kind) != kind):
        raise InputError(f"{path}: this file is an input, and is not replaced; name another output")


def require_writable(path: PathLike, inputs: Iterable[Any] = ()) -> None:
    """Refuse an output path now, rather than after the work whose result it should hold."""
    require_no_input(target := Path(path), inputs, _read_as.get(_identity(path)))
    if target.is_dir():
        raise InputError(f"{path}: cannot write there: it is a folder")
    if _is_device(target):
        return
    with blaming(f"{path}: cannot write there", OSError):
        target.parent.mkdir(parents=True, exist_ok=True)
        # Not TemporaryFile: in a protected folder on Windows, that tries two billion names.
        (probe := _scratch(target)).touch(exist_ok=False)
        probe.unlink()


def _scratch(target: Path) -> Path:
    return target.with_name(f".{uuid.uuid4().hex}.part")


def _is_device(path: Path) -> bool:
    return _is_our_output(path) or (path.exists() and not path.is_file() and not path.is_dir())


def _is_our_output(path: Path) -> bool:
    """Say whether standard output has been sent to this file, as /dev/stdout may be."""
    with suppress(OSError):
        return os.path.samestat(path.stat(), os.fstat(1)) and path.is_file()
    return False


@contextmanager
def replacing(path: PathLike, mode: int = 0o666, kind: str | None = None) -> Iterator[BinaryIO]:
    """Open a scratch file that takes the place of `path` only once it is safely on disk."""
    require_no_input(require_path(path), kind=kind)
    target = Path(os.path.realpath(path))
    scratch = _scratch(target)
    try:
        if _is_device(Path(path)):  # Renaming over /dev/null or a pipe would destroy it.
            with open(os.dup(1) if _is_our_output(Path(path)) else path, "wb") as device:
                yield device
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch(mode, exist_ok=False)
        with open(scratch, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_file(path: PathLike, content: str | bytes, kind: str | None = None) -> None:
    """Write text (as UTF-8) or bytes atomically."""
    with replacing(path, kind=kind) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def _stamp(purpose: str, content: bytes) -> str:
    return hashlib.sha256(os.fsencode(purpose) + b"\0" + content).hexdigest()


def require_made_for(path: Path, purpose: str = "") -> None:
    """Refuse a name that ttpkit chose, unless it is free or has what ttpkit wrote there for the
    same `purpose`."""
    stamps = record.read_text("latin-1") if (record := path.with_name(_STAMPS)).exists() else ""
    if path.exists() and not (path.is_file() and _stamp(purpose, path.read_bytes()) in stamps):
        raise InputError(
            f"{path}: is not replaced, as it has been edited or was not made for "
            f"{purpose or 'this input'}; move it away, or name another place for the output"
        )


def write_chosen(path: Path, content: bytes, purpose: str = "") -> None:
    """Write a file whose name ttpkit chose. With a `purpose`, it may be updated later."""
    if is_due := not (path.is_file() and path.read_bytes() == content):
        require_made_for(path, purpose)
    if purpose:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path.with_name(_STAMPS), "a") as stamps:  # First, in case we are interrupted.
            print(_stamp(purpose, content), file=stamps)
    if is_due:
        write_file(path, content)
