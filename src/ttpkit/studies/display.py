"""How a notebook shows a study's tables and figures, each with its caption."""

import base64
import html
import io
import re

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis.tables import STYLE, as_html, as_markdown

Bundle = tuple[dict[str, str], dict[str, str]]
"""Jupyter's forms of one output, by media type, and its metadata."""
_UNFOLDED = 100


class Captioned(pd.DataFrame):
    """A table that is shown under `attrs["caption"]`. What is derived from it is a plain frame."""

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        table = self.reset_index() if any(self.index.names) else self
        page, text = (form(table, self.attrs["caption"]) for form in (as_html, as_markdown))
        if len(table) > _UNFOLDED:
            page = f"<details><summary>A table of {len(table):,} rows</summary>{page}</details>"
        return {"text/html": STYLE + page, "text/markdown": re.sub(" +", " ", text)}, {}


def captioned_figure(figure: Figure, name: str, caption: str, **_: object) -> Bundle:
    """Draw a figure as it is now, under its caption."""
    figure.savefig(stream := io.BytesIO(), format="png", dpi=100)
    picture, words = base64.b64encode(stream.getvalue()).decode(), html.escape(caption)
    page = (
        f'{STYLE}<div class="ttp"><div class="ttp-caption">{words}</div>'
        f'<img alt="{words}" style="max-width: 100%" src="data:image/png;base64,{picture}"></div>'
    )
    return {"text/html": page, "image/png": picture}, {"figure": name, "caption": caption}
