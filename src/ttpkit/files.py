"""Writing a file completely or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ttpkit.errors import InputError

PathLike = str | os.PathLike[str]


def require_writable(path: PathLike) -> None:
    """Refuse an output path now, rather than after the work whose result it should hold."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write there: it is a folder")
    if _is_device(target):
        return
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        # Not TemporaryFile: in a protected folder on Windows, that tries two billion names.
        (probe := _scratch(target)).touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot write there: {error.strerror}") from None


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
def replacing(path: PathLike, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Open a scratch file that takes the place of `path` only once it is safely on disk."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file to write, not {type(path).__name__}")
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


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write text (as UTF-8) or bytes atomically."""
    with replacing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)
