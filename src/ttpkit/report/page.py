"""What the web pages share. Each is one file, with its styles, scripts and pictures inside."""

import base64
import html
import os
from pathlib import Path
from urllib.parse import quote

from ttpkit.analysis.tables import STYLE
from ttpkit.files import write_file

_DATA = Path(__file__).with_name("data")


def asset(name: str) -> str:
    """Return a style sheet, a script or a fragment of HTML."""
    return (_DATA / name).read_text("utf-8")


def paragraph(text: str, kind: str = "") -> str:
    """Return a paragraph of a CSS class."""
    return f'<p class="{kind}">{html.escape(text)}</p>'


def link(target: Path, preset: str) -> str:
    """Return the address of a file, as seen from a preset's pages."""
    return quote(Path(os.path.relpath(target, Path("results", preset))).as_posix())


def picture(path: Path, caption: str, preset: str, wide: bool = False) -> str:
    """Show a PNG file, and link to it. On a narrow screen, a `wide` one scrolls sideways."""
    content, words = base64.b64encode(path.read_bytes()).decode(), html.escape(caption)
    return (
        f'<figure><a class="{"wide" * wide}" href="{link(path, preset)}">'
        f'<img alt="{words}" src="data:image/png;base64,{content}"></a>'
        f"<figcaption>{words}</figcaption></figure>"
    )


def write_page(path: Path, title: str, parts: list[str]) -> None:
    """Write a page whose heading is its title."""
    head = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(title)}</title>",
        f"{STYLE}\n<style>\n{asset('page.css')}</style>",
        f"<main>\n<h1>{html.escape(title)}</h1>",
    ]
    write_file(path, "\n".join([*head, *parts, "</main>\n</html>\n"]))
