"""Renders a study's notebook, and gives it the one function that it calls."""

import base64
import html
import logging
import os
import tempfile

from ttpkit.analysis.tables import STYLE
from ttpkit.files import write_file
from ttpkit.studies.study import STUDIES, Place, exhibits

_LONGEST_FOLDER = 70
_LAYOUT = """<style>
main {max-width: 1200px; margin: auto}
main .jp-InputPrompt, main .jp-Collapser, main .jp-mod-noOutputs {display: none}
main .jp-RenderedMarkdown {max-width: 60em}
main .jp-RenderedHTMLCommon {padding: 0}
</style>"""
"""With the code hidden, Jupyter's margins for it would leave gaps and ragged edges."""


def show(preset: str, study: str, name: str) -> object:
    """Return a finished table or figure for display in a notebook."""
    from IPython.display import HTML

    place, exhibit = Place(preset, study), exhibits(study)[name]
    if not exhibit.is_figure:
        page = (place.results / f"{name}.html").read_text(encoding="utf-8")
        return HTML(page[page.index("<style>") :])
    picture = base64.b64encode((place.figures / f"{name}.png").read_bytes()).decode()
    caption = html.escape(exhibit.title)
    return HTML(
        f'{STYLE}<div class="ttp"><div class="ttp-caption">{caption}</div>'
        f'<img alt="{caption}" style="max-width: 100%" src="data:image/png;base64,{picture}"></div>'
    )


def render(source: str, preset: str, study: str) -> None:
    """Execute a notebook for a preset, and write it and its HTML beside the study's tables."""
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
            source, target, {"preset": preset}, progress_bar=False, config=sockets
        )
    exporter = nbconvert.HTMLExporter(
        exclude_input=True, exclude_output_prompt=True, mathjax_url="", require_js_url=""
    )
    page, _ = exporter.from_notebook_node(executed, {"metadata": {"name": STUDIES[study]}})
    write_file(target.with_suffix(".html"), page.replace("</head>", f"{_LAYOUT}</head>", 1))
