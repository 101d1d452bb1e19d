"""Gets other people's files, which ttpkit does not contain: from a folder, the cache or the web."""

import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ttpkit.caches import cache_folders, keep
from ttpkit.control.clock import off_the_clock
from ttpkit.errors import InputError
from ttpkit.formats.text import normalise, read_text, unpacked

_MAX_BYTES = 2**24
_TIMEOUT = 60
Sources = dict[str, Callable[[], str]]
"""A function that gives a file's text, for each place that may have it."""


def mirrors(variable: str, usual: Sequence[str], base: str) -> Sources:
    """Return where on the web to look: the `usual` places, unless a variable of the environment
    lists others. An empty `TTPKIT_MIRRORS` turns off every download that is not so listed."""
    listed = os.environ.get(variable)
    if listed is None and os.environ.get("TTPKIT_MIRRORS") == "":
        return {}
    urls = (one.replace("{base}", base) for one in (usual if listed is None else listed.split()))
    return {url: partial(_download, url) for url in urls}


def genuine_copy(what: str, place: str, remote: Sources, is_genuine: Callable[[str], bool]) -> str:
    """Return the first genuine copy of a file: from `TTPKIT_DATA`, from its `place` in the cache,
    or from a `remote` source, and then keep it in the cache."""
    cached, faults = [folder / place for folder in cache_folders()], []
    local = {str(path): partial(read_text, path) for path in _copies(cached)}
    for source, get in (local | remote).items():
        try:
            text = get()
        except (InputError, OSError) as error:
            faults.append(f"{source}: {' '.join(str(error).removeprefix(source + ':').split())}")
            continue
        if not is_genuine(text):
            faults.append(f"{source}: wrong checksum")
            continue
        if source in remote:
            keep(place, text.encode())
        return text
    tried = f" ({'; '.join(faults)})" if faults else ""
    raise InputError(
        f"no source has {what}{tried}; put it in {cached[-1].parent}, or in a folder named by "
        "TTPKIT_DATA"
    )


def _copies(cached: list[Path]) -> Iterator[Path]:
    if folder := os.environ.get("TTPKIT_DATA"):
        for parent, _, files in os.walk(os.path.expanduser(folder)):
            names = (cached[0].name, f"{cached[0].name}.gz")
            yield from (Path(parent, name) for name in names if name in files)
    yield from filter(os.path.exists, cached)


class _Bounded(io.BytesIO):
    def write(self, chunk: Any) -> int:
        if self.tell() > _MAX_BYTES:
            raise OSError(f"holds more than the limit of {_MAX_BYTES:,} bytes")
        return super().write(chunk)


@off_the_clock()
def _download(url: str) -> str:
    import pooch  # It is slow to import, and seldom needed.

    print(f"Downloading {url}", file=sys.stderr)
    pooch.HTTPDownloader(timeout=_TIMEOUT)(url, content := _Bounded(), None)
    return normalise(unpacked(content, url, _MAX_BYTES), url)
