"""Spells any name so that LaTeX compiles it and the figures' font shows it."""

import functools
import re
import unicodedata

from pylatexenc.latexencode import unicode_to_latex

_IN_LATEX = re.compile("(?![«»ÐÞðþĄąĐđĘęĮįŉŊŋŲų])[ -~¡-·¹-žΑ-ΡΣ-Ωα-ω–—‘’“”†…−≤≥≈→∞]")
"""Latin, Greek and a few signs. For others, pylatexenc has macros that need further packages."""
_IN_FONT = re.compile("[\0-\u024f\u0370-\u04ff\u1e00-\u1ef9\u2010-\u2027\u2190-\u22ff]")
"""Latin, Greek, Cyrillic and mathematics, which matplotlib's own font has."""
_IN_TABLES = {"[": "{[}", "]": "{]}", "*": "{*}", "|": r"\textbar{}", "\n": " "}
"""pylatexenc leaves these alone. After the end of a row, a bracket or a star would be an option."""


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
    """Tell whether either of the two must fall back on code points."""
    return (for_latex(text) + for_figures(text)).count("(U+") > 2 * text.count("(U+")
