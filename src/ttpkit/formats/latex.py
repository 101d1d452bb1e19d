"""The cells and captions of LaTeX's tables."""

import re
from collections.abc import Iterator
from typing import Any

from pylatexenc.latexwalker import LatexWalker
from pylatexenc.macrospec import EnvironmentSpec, LatexContextDb, MacroSpec, SpecialsSpec

_TABLES = {"tabular": "[{", "longtable": "[{"} | {f"tabular{end}": "{[{" for end in "*xy"}
_MARKUP = "caption label cline cmidrule cite citep citet cellcolor rowcolor color textcolor tnote"
_MARKUP += " footnote textsuperscript textsubscript phantom hphantom vphantom hspace vspace"
_MARKUP += " cdashline hhline Xhline noalign arrayrulecolor rotatebox scalebox raisebox parbox"
_ARGUMENTS = dict.fromkeys(_MARKUP.split(), "*[{") | {"multicolumn": "{{", "multirow": "[{[{["}
_ARGUMENTS |= dict.fromkeys(("\\", "footnotemark", "addlinespace", "makecell"), "[")
_ARGUMENTS |= {"rule": "[{{", "specialrule": "{{{", "toprule": "[", "midrule": "["}
"""The arguments that are no part of a cell's text. Those of any other macro are."""
_SIGNS = {"pm": "±", "times": "×", "cdot": "×", "sigma": "σ", "\\": " "} | {s: s for s in "_%&# "}
_CONTEXT = LatexContextDb()
_CONTEXT.add_context_category(
    "tables",
    macros=[MacroSpec(*one) for one in _ARGUMENTS.items()],
    environments=[EnvironmentSpec(*one) for one in _TABLES.items()],
    specials=[SpecialsSpec("&")],
)


def tabulars(source: str) -> list[tuple[list[str], list[tuple[int, list[str]]]]]:
    """Return each table's captions, and the line and cells of its rows. The rows may stand bare."""
    walker = LatexWalker(re.sub(r"(?<=\\cmidrule)\(\w*\)", "", source), _CONTEXT)
    found = list(_tables(nodes := walker.get_latex_nodes()[0], [])) or [([], nodes)]
    return [(captions, list(_rows(walker, inner))) for captions, inner in found]


def _macro(node: Any) -> str:
    return getattr(node, "macroname", "")


def _tables(nodes: list[Any], captions: list[str]) -> Iterator[tuple[list[str], list[Any]]]:
    for node in (one for one in nodes if hasattr(one, "nodelist")):
        own = [_text(one.nodeargd.argnlist) for one in node.nodelist if _macro(one) == "caption"]
        if getattr(node, "environmentname", "") in _TABLES:
            yield [*captions, " ".join(own)], node.nodelist
        else:
            yield from _tables(node.nodelist, [*captions, " ".join(own)])


def _rows(walker: Any, nodes: list[Any]) -> Iterator[tuple[int, list[str]]]:
    """A cell that spans columns is repeated in each, unless it is the whole row."""
    cells, cell, span = list[str](), [], 1
    for node in nodes:
        cell.append(node)
        if _macro(node) == "multicolumn" and node.nodeargd:
            span = int(re.sub(r"\D", "", _text(node.nodeargd.argnlist[:1]))[:2] or 1)
        ends_row = _macro(node) in ("\\", "tabularnewline") or node is nodes[-1]
        if ends_row or hasattr(node, "specials_chars"):
            cells, cell, span = cells + [_text(cell)] * span, [], 1
        if ends_row:
            yield walker.pos_to_lineno_colno(node.pos)[0], cells if len({*cells}) > 1 else cells[:1]
            cells = []


def _braced(node: Any) -> str:
    if hasattr(node, "nodelist"):
        return "{" + "".join(map(_braced, node.nodelist)) + "}"
    return getattr(node, "chars", None) or _SIGNS.get(_macro(node), "")


def _text(nodes: list[Any]) -> str:
    """Superscripts and subscripts are marks, unless they give a power of ten."""
    text = re.sub(r"\s*[×x]\s*10\^\{?([+-]?\d+)\}?", r"e\1", "".join(map(_braced, nodes)))
    text = re.sub(r"(\^|(?<=[\d{}])_)\{[^{}]*\}|\^[^{}]?|[{}]", "", text)
    return " ".join(text.replace("~", " ").replace("--", "-").split())
