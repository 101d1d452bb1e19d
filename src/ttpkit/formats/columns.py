"""Tables of numbers whose titles may give their columns in another order."""

import re

from ttpkit.arrays import Floats
from ttpkit.formats.text import Lines

_TITLES = {
    "x": r"x|x ?(coord|pos)\w*|(coord|pos)\w* x|east(ing)?",
    "y": r"y|y ?(coord|pos)\w*|(coord|pos)\w* y|north(ing)?",
    "profit": r"(item |total )?(profits?|val(ues?)?|p|v|price|benefit|reward)",
    "weight": r"(item |total )?(weights?|w|wt|wgt|mass|size)",
    "time": r"(travel\w* |total )?time|t",
    "city": r"(assigned )?(node|city|location)( (number|index|id|no))?",
    "number": r"(item |city |node )?(index|idx|id|number|no|nr|i)|item|city|node",
}
_UNIT = r"( (in )?(kg|g|lbs?|k?m|s|eur|usd))?"
_PLAIN = re.compile(r"(?!.*\bweights?\b.*\b(profit|value))(?!.*\by\b.*\bx\b)", re.IGNORECASE)
"""Words that do not name two columns in the other order than ours."""


def is_title(cell: str, name: str) -> bool:
    """Tell whether a cell is the title of the column `name`, perhaps with a unit."""
    words = re.findall("[a-z]+", re.sub(r"[(\[].*", "", cell.lower()))
    return bool(re.fullmatch(f"({_TITLES[name]}){_UNIT}", " ".join(words)))


def _order(line: str, columns: tuple[str, ...]) -> list[int] | None:
    """Return where each column is by the titles in a line, if they say so."""
    plain = re.sub(r"\([^()]*\)|\[[^][]*\]|^[a-z ]+:(?=.*[a-z])", "", line.lower())  # Units.
    plain = re.sub(r"assigned[ _]node([ _]number)?", "node", plain)
    for separator in (r"[,;\t|]", r"\s{2,}", r"\s+"):
        titles = re.split(separator, plain.strip())
        if len(titles) != len(columns):
            continue
        found: dict[str, int] = {}
        for name in sorted(columns, key=list(_TITLES).index):
            free = (k for k in range(len(titles)) if k not in found.values())
            places = [k for k in free if is_title(titles[k], name)]
            found |= {name: places[-1]} if places else {}
        unnamed = [k for k in range(len(titles)) if k not in found.values()]
        if len(unnamed) <= 1 and found:
            return [found[name] if name in found else unnamed[0] for name in columns]
    return None


def titled_table(
    text: Lines, rows: list[int], columns: tuple[str, ...], heading: int | None = None
) -> Floats:
    """Return the numbers on some lines, in the order of `columns`. Their own order is that of the
    titles in a `heading` line, or in the line above them, if there are any."""
    line = "" if heading is None else re.split("(?i)section", text.lines[heading], maxsplit=1)[-1]
    brackets = re.search(r"\((.*)\)|\[(.*)\]", line)
    stated = (brackets[1] or brackets[2] or "") if brackets else line.strip(": \t")
    above = text.above(rows[0]) if rows else ""
    above = "" if heading is not None and above == text.lines[heading] else above
    orders = [found for titles in (stated, above) if (found := _order(titles, columns))]
    if orders[1:] and orders[0] != orders[1]:
        raise text.error(rows[0] - 1, "the heading and the titles give different orders of columns")
    odd = [titles for titles in (stated, above) if not _PLAIN.match(titles.replace("_", " "))]
    if rows and not orders and (odd or brackets):
        cause = f"the titles ({[*odd, stated][0]}) are not understood; call the columns"
        raise text.error(rows[0] if heading is None else heading, f"{cause} {', '.join(columns)}")
    order = orders[0] if orders else list(range(len(columns)))
    return text.table(rows, tuple(columns[order.index(k)] for k in range(len(order))))[:, order]
