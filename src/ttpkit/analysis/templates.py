"""Fills in the Jinja templates of the web pages, which escape whatever is not marked as safe."""

import base64
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

from ttpkit.analysis.tables import STYLE
from ttpkit.analysis.wording import plural
from ttpkit.files import PathLike, write_file


def write_page(path: PathLike, template: Path, /, **content: Any) -> None:
    """Write a page. The template's filter `address` gives the way from there to a file."""
    folder, loader = Path(path).parent, jinja2.FileSystemLoader(template.parent)
    pages = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    pages.filters |= {
        "address": lambda file: quote(Path(os.path.relpath(file, folder)).as_posix()),
        "base64": lambda data: base64.b64encode(data).decode(),
        "thousands": "{:,}".format,
        "plural": plural,
    }
    write_file(path, pages.get_template(template.name).render(content, style=STYLE))
