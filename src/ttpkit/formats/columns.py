"""Tables of numbers whose titles may give their columns in another order."""

import re

from ttpkit.arrays import Floats
from ttpkit.formats.text import Lines

_TITLES = {
    "x": r"x|x ?coord\w*",
    "y": r"y|y ?coord\w*",
    "profit": r"(item |total )?(profits?|values?|p|v|price|benefit|reward)",
    "weight": r"(item |total )?(weights?|w|mass|size)",
    "time": r"(travel\w* |total )?time|t",
    "city": r"(assigned )?(node|city|location)( (number|index|id|no))?",
    "number": r"(item |city |node )?(index|idx|id|number|no|nr|i)|item|city|node",
}


def _order(line: str, columns: tuple[str, ...]) -> list[int] | None:
    """Return where each column is by the titles in a line, if they say so."""
    plain = re.sub(r"\([^()]*\)|\[[^][]*\]", "", line.lower())  # Units.
    for separator in (r"[,;\t|]", r"\s{2,}", r"\s+"):
        titles = [" ".join(re.findall("[a-z]+", one)) for one in re.split(separator, plain.strip())]
        if len(titles) != len(columns):
            continue
        found: dict[str, int] = {}
        for name in sorted(columns, key=list(_TITLES).index):
            free = (k for k in range(len(titles)) if k not in found.values())
            places = [k for k in free if re.fullmatch(_TITLES[name], titles[k])]
            found |= {name: places[-1]} if places else {}
        unnamed = [k for k in range(len(titles)) if k not in found.values()]
        if len(unnamed) <= 1 and found:
            return [found[name] if name in found else unnamed[0] for name in columns]
    return None


def titled_table(
    text: Lines, rows: list[int], columns: tuple[str, ...], heading: int | None = None
) -> Floats:
    """Return the numbers on some lines, in the order of `columns`. Their own order is that of the
    titles in the brackets of a `heading` line, or in the line above them, if there are any."""
    line = "" if heading is None else text.lines[heading]
    stated = re.search(r"\((.*)\)", line)
    order = _order(stated[1], columns) if stated else None
    if rows and not order:
        order = _order(text.above(rows[0]), columns)
        if not order and stated and heading is not None:
            cause = f"the titles ({stated[1]}) are not understood; the columns are read as"
            text.warn(heading, f"{cause} {', '.join(columns)}")
    order = order or list(range(len(columns)))
    return text.table(rows, tuple(columns[order.index(k)] for k in range(len(order))))[:, order]
