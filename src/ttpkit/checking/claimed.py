"""Checks a table of claimed objective values."""

import re
import warnings
from collections import defaultdict
from collections.abc import Sequence

from ttpkit.catalogue.best_known import Printed
from ttpkit.checking.layout import CATEGORY, LABELS, Cell, Walk
from ttpkit.checking.verdict import Checked, judge
from ttpkit.errors import InputError, InputWarning, suggestion
from ttpkit.files import PathLike
from ttpkit.formats.grid import decimal_mark, is_number, read_grid, spelt_plainly

_OTHER_QUANTITY = re.compile(
    r"\b(std\w*|sd|dev\w*|var\w*|se|sem|error|gap|rank|rdi|rpd|ratio|diff\w*|improvement|lead|"
    r"(run|cpu)?times?|took|sec\w*|ms|minutes|cpu|runs?|seed|iter\w*|steps|eval\w*|gen\w*s|"
    r"cities|items|size|capacity|rent\w*|weight|profit|length|distance|bound|ub|category|year|"
    r"index|id|no|p value|hv|hypervolume|threads|commit|checksum)\b|[%σ#]|\(s\)|(^| )[nmtp]$"
)
"""The title of a column that does not hold objective values."""
_OBJECTIVE = re.compile(
    r"\b(objective|obj|net profit|(best|mean) of \d+ runs)\b(?!.*(std|sd|dev|gap))"
)
_OTHER_SCALE = 0.1
"""A column whose values are all below this share of the best known is probably misread."""


def _of_objectives(cells: list[Cell], name: str, wanted: Sequence[str]) -> list[Cell]:
    """Keep the `wanted` columns or, by default, those of numbers whose title does not name another
    quantity. Say which were left out."""
    titles = list(dict.fromkeys(cell.title for cell in cells))
    if wanted:
        for one in wanted:
            if one.lower() not in map(str.lower, titles):
                raise InputError(f"{name}: there is no column {one!r}{suggestion(one, titles)}")
        return [cell for cell in cells if cell.title.lower() in map(str.lower, wanted)]
    cells = [c for c in cells if c.title.lower() not in LABELS]
    numeric = {c.title for c in cells if is_number(c.text)}
    with_digits = dict.fromkeys(c.title for c in cells if re.match(r"\W*\d", c.text))
    plain = {t: re.sub(r"[-_.]", " ", CATEGORY.sub("", t).lower()) for t in with_digits}
    other = [
        title
        for title, words in plain.items()
        if title not in numeric or (_OTHER_QUANTITY.search(words) and not _OBJECTIVE.search(words))
    ]
    if other:
        words = f"{name}: these columns are not taken for objective values: {', '.join(other)}"
        warnings.warn(f"{words}. --column chooses the columns", InputWarning, stacklevel=2)
    return [cell for cell in cells if cell.title in numeric and cell.title not in other]


def _warn_of_scale(checked: list[Checked], name: str) -> None:
    tiny = defaultdict(list)
    for one in checked:
        tiny[one.label].append(0 <= (one.value or 0) < _OTHER_SCALE * (one.best_known or 0))
    if labels := [str(label) for label, each in tiny.items() if all(each)]:
        words = f"{name}: every value of {', '.join(labels)} is far below the best known"
        hint = "Are they scaled, or of another quantity, or does a point group thousands?"
        warnings.warn(f"{words}. {hint}", InputWarning, stacklevel=2)


def check_table(
    path: PathLike, far: float, columns: Sequence[str] = (), category: str | None = None
) -> list[Checked]:
    """Judge each value to the precision that it was printed with. One that cannot be read is
    returned with its `error`, after the others."""
    walk = Walk(name := str(path), read_grid(path), category)
    cells = list(walk.cells())
    if not (values := _of_objectives(cells, name, columns) if cells else []):
        if walk.faults:
            return walk.faults
        lacking = "objective values" if cells else "benchmark instances, each with a value"
        raise InputError(f"{name}: found no {lacking}; docs/check.md describes the tables")
    if (mark := decimal_mark([cell.text for cell in values])) is None:
        first = next(cell for cell in values if "," in cell.text)
        words = (
            f"{name}, line {first.line}: the comma in {first.text!r} is taken to group thousands"
        )
        warnings.warn(words, InputWarning, stacklevel=2)
    checked = []
    for cell in values:
        where = f"{name}, line {cell.line}"
        label = " ".join(filter(None, [*cell.words, cell.title]))
        try:
            claimed = Printed.of(spelt_plainly(cell.text, mark or "."))
        except InputError as error:
            walk.faults.append(Checked(where, cell.instance, label, error=str(error)))
        else:
            checked.append(judge(where, cell.instance, label, claimed, far))
    _warn_of_scale(checked, name)
    return checked + walk.faults
