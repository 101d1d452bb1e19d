"""Writes a table as CSV, LaTeX, HTML and Markdown. A cell's text stays text in each of them."""

import html
import io
import re
import sys
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd
from tabulate import tabulate

from ttpkit.analysis.wording import for_latex
from ttpkit.errors import InputError
from ttpkit.files import write_file

STYLE = """<style>
.ttp {overflow-x: auto; font: 13px system-ui, sans-serif; margin: 1em 0}
.ttp table {border-collapse: collapse; table-layout: auto; margin: 0}
.ttp .ttp-caption {position: sticky; left: 0; max-width: 60em; margin-bottom: .5em}
.ttp table th, .ttp table td {padding: 2px 8px; text-align: right; white-space: nowrap;
  max-width: none}
.ttp table th {border-bottom: 1px solid #888; white-space: normal}
.ttp table tr:has(i) td {color: #666; border-bottom: 1px solid #ddd}
.ttp tr {background: var(--jp-layout-color0, Canvas)}
.ttp table tr > :first-child {position: sticky; left: 0; background: inherit;
  box-shadow: inset -1px 0 #8884}
@media (max-width: 40em) {.ttp table tr > :first-child {white-space: normal; min-width: 9em}}
</style>"""
"""The first column stays in view. On a phone it wraps, to leave room for the others."""
_HEAD = '<!doctype html>\n<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
_BACK = '<a href="../index.html" style="font: 13px system-ui, sans-serif">← All results</a>'
_CSS = {
    "text": "text-align: left",
    "prose": "text-align: left; white-space: normal; min-width: 14em",
}
_COLUMNS = {"number": "r", "text": "l", "prose": r"p{0.25\linewidth}"}
_WHOLE = ("styler.render.max_elements", sys.maxsize, "styler.render.max_rows", None)
"""Options without which pandas leaves out rows of a large table."""
_PROSE, _UNFOLDED = 45, 45
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def number(value: Any, digits: int | None = None) -> str:
    """Format a cell; without `digits`, a number gets as many as its size calls for."""
    if pd.isna(value):
        return ""
    if not isinstance(value, float):
        return str(value)
    if digits is not None:
        return f"{value:z.{digits}f}"
    if abs(value) >= 1e5 or (abs(value) < 1000 and value == int(value)):
        return f"{value:.0f}"
    return f"{value:.{1 if abs(value) >= 100 else 2}f}" if abs(value) >= 1 else f"{value:.3g}"


def with_digits(table: pd.DataFrame, digits: dict[str, int]) -> pd.DataFrame:
    """Give the columns whose names have certain ends so many decimals, wherever they are shown."""
    table.attrs["digits"] = digits
    return table


def display_rows(table: pd.DataFrame) -> list[list[str]]:
    """Return the header and the rows as text, with "X mean" and "X std" joined in one cell."""
    digits = table.attrs.get("digits", {})

    def cells(name: str) -> list[str]:
        wanted = next((d for end, d in digits.items() if name.endswith(end)), None)
        return [number(value, wanted) for value in table[name].tolist()]

    columns = []
    for name in table.columns:
        stem = re.sub(r"(^| )(mean|std)$", "", name)
        mean, std = f"{stem} mean".strip(), f"{stem} std".strip()
        if name not in (mean, std) or mean not in table or std not in table:
            columns.append([name, *cells(name)])
        elif name == mean:
            pairs = zip(cells(mean), cells(std), strict=True)
            columns.append([stem or "mean", *(f"{m} ± {s}" if s else m for m, s in pairs)])
    return [list(row) for row in zip(*columns, strict=True)]


def column_kinds(rows: list[list[str]]) -> list[str]:
    """Class each column as "number", "text", or "prose" that must wrap."""
    kinds = []
    for _, *cells in zip(*rows, strict=True):
        if max(map(len, cells), default=0) > _PROSE and any(" " in cell for cell in cells):
            kinds.append("prose")
        else:
            kinds.append("number" if all(re.match(r"-?\d|$", cell) for cell in cells) else "text")
    return kinds


def for_markdown(text: str) -> str:
    """Escape whatever a code host would take for markup."""
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(text.split()))


def _with_minus_signs(text: str) -> str:
    return for_latex(re.sub(r"(?<!\S)-(?=\d)", "−", text))


class Cell(NamedTuple):
    """Some `text`, its `font`, which may be "bold" or "italic", and what comes `after` it."""

    text: str
    font: str = ""
    after: str = ""

    def spelled(self, escape: Callable[[str], str], **fonts: str) -> str:
        """Escape the cell, and put its text into the template for its font, if there is one."""
        text = self.text and fonts.get(self.font, "%s") % escape(self.text)
        return f"{text} {escape(self.after)}" if self.after else text


class Grid(NamedTuple):
    """A table ready to be shown. The `kinds` of its columns are as `column_kinds` gives them. Its
    last few rows may be `totals`."""

    header: list[str]
    rows: list[list[Cell]]
    kinds: list[str]
    totals: int = 0

    def _spelled(self, escape: Callable[[str], str], **fonts: str) -> list[list[str]]:
        return [[cell.spelled(escape, **fonts) for cell in row] for row in self.rows]

    def _styler(self, rows: list[list[str]], escape: Callable[[str], str]) -> Any:
        styler = pd.DataFrame(rows, columns=range(len(self.header)), dtype=object).style
        return styler.hide().format(str).format_index(lambda k: escape(self.header[k]), axis=1)

    @pd.option_context(*_WHOLE)
    def html(self, caption: str) -> str:
        """Return a fragment of HTML, which `STYLE` styles."""
        rows = self._spelled(html.escape, bold="<b>%s</b>", italic="<i>%s</i>")
        left = {k: _CSS[kind] for k, kind in enumerate(self.kinds) if kind in _CSS}
        styles = [
            {"selector": f"tr > :nth-child({k + 1})", "props": css} for k, css in left.items()
        ]
        styler = self._styler(rows, html.escape).set_table_styles(styles)
        styler.cell_ids = False
        table = styler.to_html(table_uuid=str(zlib.crc32(repr((caption, self.kinds)).encode())))
        # pandas gives each cell a line and three classes, which would be most of the file.
        table = re.sub(r' class="[^"]*" |(?<=>)\n +(?=</?t[dh][ >]|</tr)', "", table)
        title = f'<div class="ttp-caption">{html.escape(caption)}</div>'
        return f'<div class="ttp tex2jax_ignore mathjax_ignore">{title}\n{table}</div>'

    @pd.option_context(*_WHOLE)
    def latex(self, caption: str, long: bool) -> str:
        """Return a `long` table, which needs the packages booktabs and longtable, or one that
        shrinks to the width of the text, which needs booktabs and graphicx."""
        rows = self._spelled(_with_minus_signs, bold=r"\textbf{%s}")
        if self.kinds[0] == "text":  # These are names, in which a hyphen is no minus sign.
            for row, cells in zip(rows, self.rows, strict=True):
                row[0] = cells[0].spelled(for_latex)
        if self.totals:
            rows[-self.totals][0] = f"\\midrule\n{rows[-self.totals][0]}"
        styler, caption = self._styler(rows, for_latex), for_latex(caption)
        layout = {"column_format": "".join(_COLUMNS[kind] for kind in self.kinds), "hrules": True}
        if long:
            return styler.to_latex(environment="longtable", caption=caption, **layout)
        return (
            f"\\begin{{table}}\n\\centering\n\\caption{{{caption}}}\n"
            "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
            f"{styler.to_latex(**layout).strip()}}}\n\\end{{table}}\n"
        )

    def markdown(self) -> str:
        """Return the table without a caption, which Markdown has no form for."""
        rows = self._spelled(for_markdown, bold="**%s**", italic="*%s*")
        sides = ["right" if kind == "number" else "left" for kind in self.kinds]
        header = list(map(for_markdown, self.header))
        return tabulate(rows, header, "pipe", colalign=sides, disable_numparse=True)


def _grid(table: pd.DataFrame) -> Grid:
    """Rows of published figures are set in italics."""
    header, *rows = shown = display_rows(table)
    cells = [[Cell(text, "italic" * ("published" in row)) for text in row] for row in rows]
    return Grid(header, cells, column_kinds(shown))


def as_html(table: pd.DataFrame, caption: str) -> str:
    """Return a fragment of HTML, which `STYLE` styles."""
    return _grid(table).html(caption)


def as_markdown(table: pd.DataFrame, caption: str, folded: bool = True) -> str:
    """Return a table under its caption. A long one is `folded` away."""
    body = _grid(table).markdown()
    if folded and len(table) > _UNFOLDED:
        body = f"<details><summary>{len(table)} rows</summary>\n\n{body}\n\n</details>"
    return f"> {for_markdown(caption)}\n\n{body}\n"


def as_latex(table: pd.DataFrame, caption: str) -> str:
    """Return a longtable, which needs the packages longtable and booktabs."""
    return _grid(table).latex(caption, long=True)


def _each_formula(table: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    """Change the names that a spreadsheet would run as formulas."""

    def changed(cell: Any) -> Any:
        return change(cell) if isinstance(cell, str) and _FORMULA.match(cell) else cell

    table = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].map(changed).astype(table[name].dtype)
    return table.rename(columns=changed)


def csv_text(table: pd.DataFrame) -> str:
    """Spell a table to twelve significant digits."""
    inert = _each_formula(table, "'{}".format)
    return inert.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def write_csv(path: str, table: pd.DataFrame) -> None:
    """Write a table's `csv_text`."""
    write_file(path, csv_text(table))


def read_csv(path: str | io.StringIO) -> pd.DataFrame:
    """Read what `write_csv` wrote."""
    names = dict.fromkeys(("instance", "algorithm", "key"), str)
    try:
        table = pd.read_csv(path, dtype=names, keep_default_na=False, na_values=[""])
    except ValueError as error:
        raise InputError(f"{path}: this is not a table: {str(error).strip()}") from None
    return _each_formula(table, lambda cell: cell.removeprefix("'"))


def write_table(stem: str, table: pd.DataFrame, caption: str, budget: str) -> None:
    """Write `stem` plus .csv, .tex, .md and .html. The caption ends with the budget."""
    write_csv(f"{stem}.csv", table.assign(budget=budget) if budget else table)
    write_file(f"{stem}.tex", as_latex(table, caption))
    write_file(f"{stem}.md", re.sub(" +", " ", as_markdown(table, caption)))  # No padding.
    head = f"{_HEAD}\n<title>{html.escape(caption[:60])}</title>"
    write_file(f"{stem}.html", f"{head}\n{STYLE}\n{_BACK}\n{as_html(table, caption)}\n")
