"""Where caches live, and writing a file completely or not at all."""

import atexit
import functools
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ttpkit.errors import InputError

PathLike = str | os.PathLike[str]


def cache_folder() -> Path:
    """Return `TTPKIT_CACHE`, else the user's cache, else (if read-only) a temporary folder."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return _usable(Path(os.environ.get("TTPKIT_CACHE") or Path(home, "ttpkit")))


@functools.cache
def _usable(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="ttpkit-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def require_writable(path: PathLike) -> None:
    """Refuse an output path now, rather than after the work whose result it should hold."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write there: it is a folder")
    if _is_device(target):
        return
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=target.parent).close()
    except OSError as error:
        raise InputError(f"{path}: cannot write there: {error.strerror}") from None


def _is_device(path: Path) -> bool:
    return path.exists() and not path.is_file() and not path.is_dir()


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a scratch file that takes the place of `path` only once it is safely on disk."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file to write, not {type(path).__name__}")
    if _is_device(Path(path)):  # Renaming over /dev/null or a pipe would destroy it.
        with open(path, "wb") as device:
            yield device
        return
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with open(scratch, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if scratch.exists():
            scratch.unlink()


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write text (as UTF-8) or bytes atomically."""
    with replacing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)
