"""Renders a study's notebook, and gives it the two functions that it calls."""

import base64
import html
import logging
import os
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from ttpkit.analysis.tables import STYLE, for_markdown, read_csv
from ttpkit.files import write_file
from ttpkit.report.overview import IN_WORDS
from ttpkit.studies.base import Place
from ttpkit.studies.study import study_named

_LONGEST_FOLDER = 70
_QUIETLY = {"progress_bar": False, "request_save_on_cell_execute": False}
_LAYOUT = """<style>
main {max-width: 1200px; margin: auto}
main .jp-InputPrompt, main .jp-Collapser, main .jp-mod-noOutputs {display: none}
main .jp-RenderedMarkdown {max-width: 60em}
main .jp-RenderedHTMLCommon {padding: 0}
</style>"""
"""With the code hidden, Jupyter's margins for it would leave gaps and ragged edges."""


class Shown(NamedTuple):
    """Something for a notebook to display, as a web page and as a code host's Markdown."""

    page: str
    markdown: str

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/html": self.page, "text/markdown": self.markdown, "text/plain": ""}


def show(preset: str, study: str, name: str) -> Shown:
    """Return a finished table or figure."""
    place, exhibit = Place(preset, study), study_named(study).exhibit(name, preset)
    if not exhibit.is_figure:
        page, markdown = (
            (place.results / f"{name}.{kind}").read_text("utf-8") for kind in ("html", "md")
        )
        return Shown(page[page.index("<style>") :], markdown)
    path = place.figures / f"{name}.png"
    picture, caption = base64.b64encode(path.read_bytes()).decode(), html.escape(exhibit.title)
    return Shown(
        f'{STYLE}<div class="ttp"><div class="ttp-caption">{caption}</div>'
        f'<img alt="{caption}" style="max-width: 100%" src="data:image/png;base64,{picture}">'
        "</div>",
        f"> {for_markdown(exhibit.title)}\n\n![{name}]({os.path.relpath(path, place.results)})\n",
    )


def tell(preset: str, study: str, name: str) -> Shown:
    """Return what a finished table says, in a sentence or two."""
    words = IN_WORDS[name](read_csv(str(Place(preset, study).results / f"{name}.csv")))
    return Shown(f'<p style="max-width: 60em">{html.escape(words)}</p>', for_markdown(words))


def _markdown(notebook: Any) -> str:
    """Return a notebook's prose and outputs, without its code."""
    parts = []
    for cell in notebook.cells:
        parts += [cell.source] if cell.cell_type == "markdown" else []
        parts += [one.data["text/markdown"] for one in cell.get("outputs", ()) if "data" in one]
    return "\n\n".join(part.strip() for part in parts) + "\n"


def _notebook(root: str, study: str) -> Any:
    """Read a study's notebook, or start one, and add the exhibits that it does not show."""
    import nbformat

    new, declared = nbformat.v4, study_named(study)
    if (source := Path(root, "workflow/notebooks", f"{study}.ipynb")).exists():
        notebook = nbformat.read(source, 4)
    else:
        cells = [
            new.new_markdown_cell(f"# {declared.title}"),
            new.new_code_cell(f"from {__name__} import show"),
            new.new_code_cell("preset = None", metadata={"tags": ["parameters"]}),
        ]
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook = new.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    code = "\n".join(cell.source for cell in notebook.cells)
    calls = (f'show(preset, "{study}", "{exhibit.name}")' for exhibit in declared.exhibits)
    notebook.cells += [new.new_code_cell(call) for call in calls if call not in code]
    return notebook


def render(root: str, preset: str, study: str) -> None:
    """Execute a study's notebook for a preset, and write it beside the study's tables: as it is, as
    HTML, and as the README.md that a code host shows for that folder. `root` is the checkout."""
    import nbconvert
    import papermill
    from traitlets.config import Config

    logging.disable(logging.WARNING)
    target = Place(preset, study).results / "notebook.ipynb"
    # A socket's path may have only about a hundred bytes, and clusters set TMPDIR deep.
    deep = len(os.fsencode(tempfile.gettempdir())) > _LONGEST_FOLDER
    with tempfile.TemporaryDirectory(dir="/tmp" if deep else None) as folder:
        # Over TCP, two kernels that start together can pick the same port.
        sockets = Config({"KernelManager": {"transport": "ipc", "ip": f"{folder}/kernel"}})
        executed = papermill.execute_notebook(
            _notebook(root, study), target, {"preset": preset}, config=sockets, **_QUIETLY
        )
    exporter = nbconvert.HTMLExporter(
        exclude_input=True, exclude_output_prompt=True, mathjax_url="", require_js_url=""
    )
    page, _ = exporter.from_notebook_node(
        executed, {"metadata": {"name": study_named(study).title}}
    )
    write_file(target.with_suffix(".html"), page.replace("</head>", f"{_LAYOUT}</head>", 1))
    write_file(target.with_name("README.md"), _markdown(executed))
