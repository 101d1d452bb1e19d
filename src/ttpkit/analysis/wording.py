"""Spells names and lists for a sentence, for LaTeX, and for the figures' font."""

import functools
import re
import unicodedata
from collections.abc import Iterable

from pylatexenc.latexencode import unicode_to_latex

_IN_LATEX = re.compile("(?![«»ÐÞðþĄąĐđĘęĮįŉŊŋŲų])[ -~¡-·¹-žΑ-ΡΣ-Ωα-ω–—‘’“”†…−≤≥≈→∞]")
"""Latin, Greek and a few signs. For others, pylatexenc has macros that need further packages."""
_IN_FONT = re.compile("[\0-\u024f\u0370-\u04ff\u1e00-\u1ef9\u2010-\u2027\u2190-\u22ff]")
"""Latin, Greek, Cyrillic and mathematics, which matplotlib's own font has."""
_IN_TABLES = {"[": "{[}", "]": "{]}", "*": "{*}", "|": r"\textbar{}", "\n": " "}
"""pylatexenc leaves these alone. After the end of a row, a bracket or a star would be an option."""
YOURS, USERS = "your ", " (yours)"
"""Begins the label of a user's algorithm, and ends that of their data. Neither is published."""
_NAMES = {
    "cs2sa": "CS2SA*",
    "ndsbrkga": "NDS-BRKGA",
    "rws exponent 1": "RWS with exponent 1",
    "general": "WSM with the general parameters",
    "tuned": "WSM with tuned parameters",
    "control": "WSM without local search",
    "inver-over": "Inver-over",
    "lin-kernighan": "Lin-Kernighan",
    "ant-colony": "ant colony",
    "optimal": "optimal tours",
    "tandem": "tandem",
    "tandem†": "tandem",
}


def spoken(name: str) -> str:
    """Spell an algorithm's label as the papers do.

    >>> [spoken(name) for name in ("cs2sa", "r3", "hh4", "fps lhv")]
    ['CS2SA*', 'r3', 'HH4', 'FPS under LHV']
    """
    if name in _NAMES or name.startswith(YOURS) or re.fullmatch(r"r\d", name):
        return _NAMES.get(name, name)
    return re.sub(r" (LHV|LSC)$", r" under \1", name.upper())


def listed(words: Iterable[str]) -> str:
    """Join words as a sentence does, and leave out any that are empty.

    >>> listed(["a"]), listed(["a", "", "b", "c"])
    ('a', 'a, b and c')
    """
    parts = list(filter(None, words))
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def plural(count: int, noun: str) -> str:
    """Spell a number of things, such as "1 run" or "1,000 runs"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _code_point(letter: str) -> str:
    return f"(U+{ord(letter):04X})"


@functools.cache
def _in_latex(letter: str) -> str:
    spelled = unicode_to_latex(letter) if _IN_LATEX.match(letter) else _code_point(letter)
    return _IN_TABLES.get(letter, spelled)


def for_latex(text: str) -> str:
    """Return text that pdfLaTeX compiles without further packages."""
    spelled = "".join(map(_in_latex, unicodedata.normalize("NFC", text)))
    return re.sub(r"(?<=-)(?=-)|(?<=')(?=')|(?<=[`!?])(?=`)", "{}", spelled)  # No ligatures.


def for_figures(text: str) -> str:
    """Return text that matplotlib draws without boxes, and does not take for mathematics."""
    composed = unicodedata.normalize("NFC", text)
    spelled = (letter if _IN_FONT.match(letter) else _code_point(letter) for letter in composed)
    return "".join(spelled).replace("$", r"\$")


def lacks_letters(text: str) -> bool:
    """Tell whether `for_latex` or `for_figures` must fall back on code points."""
    return (for_latex(text) + for_figures(text)).count("(U+") > 2 * text.count("(U+")
