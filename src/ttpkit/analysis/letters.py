"""Spells any name so that LaTeX compiles it and the figures' font shows it."""

import re
import unicodedata

_SIGNS = {
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    **{letter: letter for letter in "ßæÆøØœŒłŁ¡¿§°–—‘’“”"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\n": " ",
    "…": r"\dots{}",
    "²": "$^2$",
    "³": "$^3$",
    "−": "$-$",
    "±": r"$\pm$",
    "†": r"$\dagger$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "≈": r"$\approx$",
    "→": r"$\rightarrow$",
    "∞": r"$\infty$",
    "µ": r"$\mu$",
    "λ": r"$\lambda$",
    "Λ": r"$\Lambda$",
    "ς": r"$\varsigma$",
}
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_ACCENTED = re.compile("[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]")
_IN_FONT = re.compile("[\0-\u024f\u0370-\u04ff\u1e00-\u1ef9\u2010-\u2027\u2190-\u22ff]")
"""Latin, Greek, Cyrillic and mathematics, which matplotlib's own font has."""


def _in_latex(letter: str) -> str | None:
    if letter in _SIGNS or letter in _LIKE_LATIN:
        return (_SIGNS | _LIKE_LATIN)[letter]
    if " " <= letter <= "~":
        return letter
    if letter <= "\u017e" and _ACCENTED.fullmatch(unicodedata.normalize("NFD", letter)):
        return letter
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if greek and "Α" <= letter <= "ω":
        return f"$\\{greek[2].lower() if greek[1] == 'SMALL' else greek[2].capitalize()}$"
    return None


def _code_point(letter: str) -> str:
    return f"(U+{ord(letter):04X})"


def for_latex(text: str) -> str:
    """Return text that pdfLaTeX compiles without further packages."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(_in_latex(letter) or _code_point(letter) for letter in composed)


def for_figures(text: str) -> str:
    """Return text that matplotlib draws without boxes, and does not take for mathematics."""
    composed = unicodedata.normalize("NFC", text)
    spelled = (letter if _IN_FONT.match(letter) else _code_point(letter) for letter in composed)
    return "".join(spelled).replace("$", r"\$")


def lacks_letters(text: str) -> bool:
    """Tell whether either of the two must fall back on code points."""
    return (for_latex(text) + for_figures(text)).count("(U+") > 2 * text.count("(U+")
