"""Writes a table as CSV, LaTeX, HTML and Markdown. A cell's text stays text in each of them."""

import html
import re
from collections.abc import Callable
from typing import Any

import pandas as pd

from ttpkit.analysis.letters import for_latex
from ttpkit.errors import InputError
from ttpkit.files import write_file

STYLE = """<style>
.ttp {overflow-x: auto; font: 13px system-ui, sans-serif; margin: 1em 0}
.ttp table {border-collapse: collapse; table-layout: auto; margin: 0}
.ttp .ttp-caption {max-width: 60em; margin-bottom: .5em}
.ttp table th, .ttp table td {padding: 2px 8px; text-align: right; white-space: nowrap;
  max-width: none}
.ttp table th {border-bottom: 1px solid #888; white-space: normal}
.ttp table .text {text-align: left} .ttp table .prose {white-space: normal; min-width: 14em}
.ttp table tr.published td {color: #666; font-style: italic; border-bottom: 1px solid #ddd}
</style>"""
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


def display_rows(table: pd.DataFrame) -> list[list[str]]:
    """Return the header and the rows as text, with "X mean" and "X std" joined in one cell.

    `table.attrs["digits"]` may map the end of a column's name to its decimals.
    """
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


def as_html(table: pd.DataFrame, caption: str) -> str:
    """Return a fragment of HTML, which `STYLE` styles."""
    header, *rows = shown = display_rows(table)
    kinds = [kind if kind != "prose" else "text prose" for kind in column_kinds(shown)]

    def line(cells: list[str], tag: str) -> str:
        pairs = zip(cells, kinds, strict=True)
        inner = "".join(f'<{tag} class="{k}">{html.escape(c)}</{tag}>' for c, k in pairs)
        source = "published" if tag == "td" and "published" in cells else "ours"
        return f'<tr class="{source}">{inner}</tr>'

    body = "\n".join([line(header, "th"), *(line(row, "td") for row in rows)])
    title = f'<div class="ttp-caption">{html.escape(caption)}</div>'
    return f'<div class="ttp tex2jax_ignore mathjax_ignore">{title}<table>\n{body}\n</table></div>'


def for_markdown(text: str) -> str:
    """Escape whatever a code host would take for markup."""
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(text.split()))


def as_markdown(table: pd.DataFrame, caption: str, folded: bool = True) -> str:
    """Return a table under its caption. A long one is `folded` away."""
    header, *rows = shown = display_rows(table)

    def line(cells: list[str], mark: str = "") -> str:
        return "|" + "|".join(cell and mark + for_markdown(cell) + mark for cell in cells) + "|"

    rule = line(["--:" if kind == "number" else ":--" for kind in column_kinds(shown)])
    body = "\n".join([line(header), rule, *(line(row, "*" * ("published" in row)) for row in rows)])
    if folded and len(rows) > _UNFOLDED:
        body = f"<details><summary>{len(rows)} rows</summary>\n\n{body}\n\n</details>"
    return f"> {for_markdown(caption)}\n\n{body}\n"


def as_latex(table: pd.DataFrame, caption: str) -> str:
    """Return a longtable, which needs the packages longtable and booktabs."""
    shown = display_rows(table)
    columns = {"number": "r", "text": "l", "prose": r"p{0.25\linewidth}"}
    header, *rows = (" & ".join(map(for_latex, row)) + r" \\" for row in shown)
    lines = [
        rf"\begin{{longtable}}{{{''.join(columns[kind] for kind in column_kinds(shown))}}}",
        rf"\caption{{{for_latex(caption)}}} \\",
        *(r"\toprule", header, r"\midrule", r"\endhead", *rows, r"\bottomrule"),
        "\\end{longtable}\n",
    ]
    return "\n".join(lines)


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from running a name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _as_written(cell: Any) -> Any:
    return cell.removeprefix("'") if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _each_text(table: pd.DataFrame, change: Callable[[Any], Any]) -> pd.DataFrame:
    table = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].map(change).astype(table[name].dtype)
    return table.rename(columns=change)


def csv_text(table: pd.DataFrame) -> str:
    """Spell a table to twelve significant digits."""
    return _each_text(table, _inert).to_csv(index=False, float_format="%.12g", lineterminator="\n")


def write_csv(path: str, table: pd.DataFrame) -> None:
    """Write a table's `csv_text`."""
    write_file(path, csv_text(table))


def read_csv(path: str) -> pd.DataFrame:
    """Read what `write_csv` wrote."""
    names = dict.fromkeys(("instance", "algorithm", "key"), str)
    try:
        table = pd.read_csv(path, dtype=names, keep_default_na=False, na_values=[""])
    except ValueError as error:
        raise InputError(f"{path}: this is not a table: {str(error).strip()}") from None
    return _each_text(table, _as_written)


def write_table(stem: str, table: pd.DataFrame, caption: str, budget: str) -> None:
    """Write `stem` plus .csv, .tex, .md and .html. Each states the budget."""
    write_csv(f"{stem}.csv", table.assign(budget=budget) if budget else table)
    caption = f"{caption} {budget}".strip()
    write_file(f"{stem}.tex", as_latex(table, caption))
    write_file(f"{stem}.md", as_markdown(table, caption))
    head = f'<!doctype html>\n<meta charset="utf-8">\n<title>{html.escape(caption[:60])}</title>'
    write_file(f"{stem}.html", f"{head}\n{STYLE}\n{as_html(table, caption)}\n")
