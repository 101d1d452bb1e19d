"""Writes an executed notebook beside its study's tables: to open, as a page and as a README."""

import html
import os
import re
from pathlib import Path
from typing import Any

import nbformat
import pygments
from markdown_it import MarkdownIt
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ttpkit.analysis.tables import STYLE, for_markdown
from ttpkit.analysis.templates import write_page
from ttpkit.files import write_file
from ttpkit.studies.base import Place

_TEMPLATE = Path(__file__).with_name("data") / "notebook.html"
_HEADING = re.compile("<h2>(.*?)</h2>")


def _has(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def _output(output: Any, place: Place) -> tuple[str, str]:
    """Return it as HTML and as Markdown. A figure of the study links to its file."""
    data, about = output.get("data", {}), output.get("metadata", {})
    shown = data.get("text/html", "").replace(STYLE, "")
    if "figure" in about:
        file = os.path.relpath(place.figures / f"{about['figure']}.png", place.results)
        markdown = f"> {for_markdown(about['caption'])}\n\n[![{about['figure']}]({file})]({file})"
        return re.sub("<img .*?>", rf'<a href="{file}">\g<0></a>', shown), markdown
    if "image/png" in data:
        return f'<img alt="" src="data:image/png;base64,{data["image/png"]}">', ""
    if "text/markdown" in data:
        return shown or MarkdownIt().render(data["text/markdown"]), data["text/markdown"]
    if plain := re.sub(r"<style.*?</style>|\n *", "", shown, flags=re.DOTALL):
        return f'<div class="ttp">{plain}</div>', plain
    text = data.get("text/plain") or output.get("text", "")
    return f"<pre>{html.escape(text)}</pre>", f"```text\n{text.rstrip()}\n```"


def _parts(cell: Any, place: Place) -> list[tuple[str, str]]:
    """The code of a cell with the tag `remove-input` is left out, and so are warnings."""
    if cell.cell_type != "code":
        return [(MarkdownIt().enable("table").render(cell.source), cell.source)]
    code = pygments.highlight(cell.source, PythonLexer(), HtmlFormatter())
    parts = [] if _has(cell, "remove-input") else [(code, f"```python\n{cell.source}\n```")]
    return parts + [_output(one, place) for one in cell.outputs if one.get("name") != "stderr"]


def render(executed: str, preset: str, study: str) -> None:
    """Write notebook.ipynb, notebook.html and README.md, which need nothing of Snakemake's."""
    place, notebook = Place(preset, study), nbformat.read(executed, 4)
    notebook.cells = [cell for cell in notebook.cells if not _has(cell, "snakemake-job-properties")]
    for cell in notebook.cells:
        source = cell.source.replace("snakemake.wildcards.study", f'"{study}"')
        cell.source = f'preset = "{preset}"' if _has(cell, "parameters") else source
    parts = [part for cell in notebook.cells for part in _parts(cell, place)]
    body = "\n".join(page for page, _ in parts)
    ids = {one: re.sub(r"\W+", "-", one.lower()).strip("-") for one in _HEADING.findall(body)}
    body = _HEADING.sub(lambda one: f'<h2 id="{ids[one[1]]}">{one[1]}</h2>', body)
    colours = HtmlFormatter().get_style_defs(".highlight")
    write_page(place.results / "notebook.html", _TEMPLATE, colours=colours, ids=ids, body=body)
    write_file(place.results / "notebook.ipynb", nbformat.writes(notebook))
    write_file(place.results / "README.md", "\n\n".join(text.strip() for _, text in parts) + "\n")
