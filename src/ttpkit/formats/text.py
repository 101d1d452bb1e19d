"""The one place where bytes become lines, and lines become numbers."""

import gzip
import io
import json
import math
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np
from bs4 import UnicodeDammit

from ttpkit.arrays import Floats, Ints
from ttpkit.errors import InputError, blaming, warn
from ttpkit.files import PathLike, require_path

MAX_BYTES = 2**30
_CHUNK = 2**22
# A spreadsheet's error, such as #DIV/0!, starts a row of data and not a comment.
_COMMENT = re.compile(r"#(?!(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)[,;\t])|%|//")
_DECORATION = re.compile(r"\x1b\[[\d;]*m|^```\w*[ \t]*$", re.MULTILINE)  # Colours, code fences.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_KEY_AND_VALUE = re.compile(r"([^:=]*)[:=](.*)")
_KEY_AND_NUMBER = re.compile(r"([A-Za-z][A-Za-z_ ]*?)\s+([+-]?[\d.,]+(?:[eE][+-]?\d+)?)")
_NOT_DATA = re.compile(r"\s*(<!doctype html|<html|\{\\rtf|version https://git-lfs)", re.IGNORECASE)
"""The readers skip what they take for titles, and so would blame some later line of these."""
_LOG_LINE = re.compile(r"[\[(]\s*(?!np\.|nan|inf\b|true|false)[A-Za-z]|\[[^\]]*[:%/][^\]]*\]", re.I)
_WRAPPED = re.compile(r"np\.\w+\(([^()]*)\)")
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?![\d.eE])")
_POINT = re.compile(r"\d?\.\d")


def unpacked(stream: BinaryIO, name: str, limit: int = MAX_BYTES) -> bytes:
    """Return the content of a seekable stream, which may be gzip, unless it is over `limit`."""
    too_large = InputError(f"{name}: holds more than the limit of {limit:,} bytes")
    if stream.seek(0, 2) > limit:
        raise too_large
    stream.seek(0)
    if stream.read(2) != b"\x1f\x8b":
        stream.seek(0)
        return stream.read()
    try:
        # The stated size can lie, so measure the content before any of it is kept.
        stream.seek(0)
        with gzip.open(stream) as archive:
            while archive.read(_CHUNK):
                if archive.tell() > limit:
                    raise too_large
            archive.seek(0)
            return archive.read()
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise InputError(f"{name}: the gzip archive is cut short or corrupt") from None


def decode(content: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, or else a Windows code page. Latin-1 takes any bytes, so no
    statistical detector is asked: those expect prose, and take some lists of numbers for Chinese.
    """
    encodings = [json.detect_encoding(content), "windows-1252", "latin-1"]
    return (content and UnicodeDammit(content, user_encodings=encodings).unicode_markup) or ""


def read_text(path: PathLike) -> str:
    """Return a file's text, however it was saved, with plain line ends and spaces."""
    with blaming(f"{path}: cannot be read", OSError), open(require_path(path), "rb") as stream:
        whole = stream if stream.seekable() else io.BytesIO(stream.read(MAX_BYTES + 1))
        return normalise(unpacked(whole, str(path)), str(path))


def normalise(content: bytes, name: str) -> str:
    """Decode bytes, and drop what editors add."""
    text = decode(content).rstrip("\x1a\0")
    if "\0" in text:
        advice = "unpack an archive, or save a spreadsheet or document as plain text"
        raise InputError(f"{name}: is not a text file, as it has a NUL character; {advice}")
    if start := _NOT_DATA.match(text):
        cause = "is a web page, rich text or a Git LFS pointer, and not the plain file"
        raise InputError(f"{name}: {cause}: it starts with {start[1]}")
    if not text.isascii():
        text = text.translate({0xFEFF: None, 0x200B: None, 0xA0: " ", 0x202F: " ", 0x2212: "-"})
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _DECORATION.sub("", text) if "\x1b" in text or "```" in text else text


class Lines:
    """The lines of a file that say something, each able to blame its own line number. What the file
    states wrongly of itself is told to `misstated`."""

    def __init__(
        self, name: PathLike, text: str | None = None, misstated: Callable[[str], None] = warn
    ) -> None:
        self.name, self._as_read, self.misstated = str(name), True, misstated
        text = read_text(name) if text is None else text
        stripped = [line.strip() for line in text.split("\n")]
        self.unterminated = bool(stripped[-1])
        kept = [i for i, line in enumerate(stripped) if line and not _COMMENT.match(line)]
        self.numbers = np.array(kept, np.int64) + 1
        self.lines, self._all = [stripped[i] for i in kept], stripped
        if self.lines and self.lines[-1].upper() == "EOF":
            self.lines.pop()
            self.unterminated = False
        if not self.lines:
            raise InputError(f"{self.name}: is empty")

    def _place(self, index: int | np.integer) -> str:
        return f"{self.name}, line {self.numbers[min(index, len(self.lines) - 1)]}"

    def error(self, index: int | np.integer, cause: str) -> InputError:
        """Return the error for a fault on the line with this index."""
        return InputError(f"{self._place(index)}: {cause}")

    def everything(self) -> Iterator[tuple[int, str]]:
        """Yield each line as it was read, comments included, with its number."""
        return ((k if self._as_read else 1, line) for k, line in enumerate(self._all, 1) if line)

    def replace(self, lines: list[str]) -> None:
        """Go on with other lines, which say the same. Each counts as the first."""
        self._as_read = False
        self.lines, self._all, self.numbers = lines, list(lines), np.ones(len(lines), np.int64)

    def above(self, index: int) -> str:
        """Return the text of the line before this one, also if that is a comment. It may be
        titles of columns, as NumPy's `savetxt` writes them."""
        earlier = (self._all[k] for k in range(self.numbers[index] - 2, -1, -1))
        return next((line for line in earlier if line), "").lstrip("#%/ ")

    def check_points(self, words: Iterable[tuple[int, str]], commas: bool) -> None:
        """Refuse points that may group thousands, among numbers of one kind by the index of their
        line. They may beside decimal `commas`, or if every point has three digits after it."""
        dotted = [(index, text) for index, text in words if "." in text]
        if commas or all(len(_GROUPED.findall(t)) == len(_POINT.findall(t)) for _, t in dotted):
            for index, text in dotted:
                if found := _GROUPED.search(text):
                    beside = " beside decimal commas" * commas
                    advice = f"write {found[0].replace('.', '')}, or {found[0]}0 for the fraction"
                    raise self.error(index, f"{found[0]!r} is ambiguous{beside}: {advice}")

    def blame(self, index: int) -> AbstractContextManager[None]:
        """Put the file and line in front of any `InputError` raised inside."""
        return blaming(self._place(index))

    def is_numeric(self, index: int) -> bool:
        """Tell whether a line starts like a number or a list, rather than like a word."""
        line = self.lines[index]
        if line[0] in "[(":
            return not _LOG_LINE.match(line)
        return line[0].isdecimal() or (line[0] in "+-." and bool(line.strip("+-.=_ ")))

    def has(self, key: str) -> bool:
        """Tell whether a line starts with this key, however it is spelt."""
        worded = (line for index, line in enumerate(self.lines) if not self.is_numeric(index))
        return any(key_and_value(line)[0].startswith(key) for line in worded)

    def numeric_rows(self) -> list[int]:
        """Return the indices of the lines that are numeric."""
        return [index for index in range(len(self.lines)) if self.is_numeric(index)]

    def values(self, index: int) -> Floats:
        """Return the numbers on one line, which may be a list in brackets."""
        line = _WRAPPED.sub(r"\1", self.lines[index].split("#")[0].strip())
        if line.startswith(("[", "(")):
            if not line.endswith(("]", ")")):
                raise self.error(index, "the list has no closing bracket: is the file cut short?")
            line = line[1:-1]
        words = line.replace(",", " ").replace(";", " ").split()
        with suppress(ValueError):
            values = np.array(words, np.float64)
            if np.isfinite(values).all():
                return values
        with self.blame(index):
            return np.array([number(word) for word in words])

    def whole(self, index: int) -> Ints:
        """Return the whole numbers on one line."""
        if (line := self.lines[index]).isdecimal() and len(line) < 10:  # As in a tour file.
            return np.array([int(line)], np.int32)
        values = self.values(index)
        bad = (values != np.floor(values)) | (np.abs(values) >= 2**31)
        if bad.any():
            raise self.error(index, f"{values[bad][0]:g} is not the number of a city or an item")
        return values.astype(np.int32)

    def table(self, rows: list[int], columns: tuple[str, ...]) -> Floats:
        """Return the numbers on the given lines, each of which must fill these columns."""
        if not rows:
            return np.empty((0, len(columns)))
        with suppress(ValueError):
            table = np.loadtxt([self.lines[i] for i in rows], ndmin=2)
            if table.shape[1] == len(columns) and np.isfinite(table).all():
                return table
        return np.array([self._row(index, columns) for index in rows])

    def _row(self, index: int, columns: tuple[str, ...]) -> list[float]:
        line = self.lines[index].split("#")[0]
        words = [word.rstrip(",") for word in line.replace(";", " ").split()]
        if len(words) == 1:
            words = words[0].split(",")
        if len(words) != len(columns):
            expected = f"{len(columns)} numbers ({', '.join(columns)})"
            cut = self.unterminated and index == len(self.lines) - 1 and len(words) < len(columns)
            hint = ": is the file cut short?" if cut else ""
            if len(words) > len(columns) and re.search(r"\d[ ,]\d{3}\b", line):
                hint = "; numbers must not group their thousands"
            raise self.error(index, f"expected {expected}, found {len(words)}{hint}")
        with self.blame(index):
            return [number(word) for word in words]


def number(word: str) -> float:
    """Parse a finite number. A decimal comma passes unless it could group thousands."""
    word = word.strip() if word.isascii() else word.strip().translate(_FULL_WIDTH)
    if "," in word and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", word):
        raise InputError(f"{word!r} is ambiguous: write it with a decimal point, or no comma")
    try:
        value = float(word.replace(",", "."))
    except ValueError:
        grouped = re.fullmatch(r"[+-]?\d{1,3}([.,'’ ]\d{3})+([.,]\d+)?", word)
        cause = "groups its thousands: write it without" if grouped else "is not a number"
        raise InputError(f"{word[:40]!r} {cause}") from None
    if not math.isfinite(value):
        raise InputError(f"{word[:40]!r} is not a finite number")
    return value


def key_and_value(line: str) -> tuple[str, str]:
    """Split `KEY : value`, or `KEY number`. Any other line is all key. A key is spelt in
    capitals, with single spaces."""
    match = _KEY_AND_VALUE.match(line) or _KEY_AND_NUMBER.fullmatch(line)
    key, value = match.groups() if match else (line, "")
    return " ".join(key.replace("_", " ").upper().split()), value.strip()


def plain(value: float) -> str:
    """Write a number so that it reads back exactly, without a needless ".0". A fraction such as
    1.125 gets a fourth decimal, so that its point cannot be taken to group thousands."""
    return str(int(value)) if value == int(value) else _GROUPED.sub(r"\g<0>0", repr(float(value)))


def stem(path: PathLike) -> str:
    """Return a file's name without its extension, and without a further ".gz"."""
    return Path(Path(path).name.removesuffix(".gz")).stem
