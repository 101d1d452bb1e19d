"""The cache of coordinates and compiled kernels. Whatever goes wrong with it costs only time.

Kernels are unpickled, so whoever can write them can run code. They are therefore read only from
files and folders that no other ordinary user could have written.
"""

import contextlib
import functools
import os
import stat
from collections.abc import Iterator
from pathlib import Path

from platformdirs.unix import Unix

from ttpkit.errors import show_warning
from ttpkit.files import replacing


def cache_folders() -> list[Path]:
    """Return `TTPKIT_CACHE` if it is set, and the user's own cache. That stands in for the first
    only if the first cannot be written, or cannot be trusted."""
    own = Unix("ttpkit").user_cache_path  # The same place on every system.
    named = os.environ.get("TTPKIT_CACHE")
    if not named:
        return [own]
    folder = Path(os.path.expanduser(named))
    nearest = next(place for place in (folder, *folder.absolute().parents) if os.path.exists(place))
    usable = os.access(nearest, os.W_OK) and (nearest != folder or _is_private(folder.stat()))
    return [folder] if usable else [folder, own]


@functools.cache
def _has_only_us(group: int) -> bool:
    """Many systems give each user a group of their own, and let that group write new files."""
    import grp
    import pwd

    try:
        found, name = grp.getgrgid(group), pwd.getpwuid(os.geteuid()).pw_name
    except KeyError:
        return False
    return os.geteuid() != 0 and found.gr_name == name and set(found.gr_mem) <= {name}


def _is_private(status: os.stat_result) -> bool:
    """Say whether only we, and root, can change a file or folder. On Windows, that is left to the
    access rights of the folder that the cache lies in."""
    if not hasattr(os, "geteuid"):
        return True
    by_group = status.st_mode & stat.S_IWGRP and not _has_only_us(status.st_gid)
    return status.st_uid in (0, os.geteuid()) and not (by_group or status.st_mode & stat.S_IWOTH)


def _on_the_way(folder: Path, place: str) -> Iterator[Path]:
    """Yield a cache and its folders, down to that of a file."""
    return (folder / part for part in reversed(Path(place).parents))


@functools.cache
def _distrust(folder: Path) -> None:
    show_warning(
        f"other users can write to the cache {folder}, so no kernel is loaded from it; delete it, "
        "or name a folder of your own in TTPKIT_CACHE"
    )


def read_trusted(place: str) -> bytes | None:
    """Return the content of a cached file that nobody else could have written, if there is one."""
    for folder in cache_folders():
        with contextlib.suppress(OSError), open(folder / place, "rb") as stream:
            folders = [one.stat() for one in _on_the_way(folder, place)]
            if all(map(_is_private, (os.fstat(stream.fileno()), *folders))):
                return stream.read()
            _distrust(folder)
    return None


def keep(place: str, content: bytes) -> None:
    """Write a file to the cache, for its owner alone, if that can be done."""
    with contextlib.suppress(OSError):
        folder = cache_folders()[-1]
        folder.parent.mkdir(parents=True, exist_ok=True)
        for one in _on_the_way(folder, place):
            one.mkdir(0o700, exist_ok=True)
            if not _is_private(one.stat()):
                _distrust(folder)
                return
        with replacing(folder / place, 0o600) as stream:
            stream.write(content)
