"""Reads settings in YAML, however the file was saved."""

import re
from pathlib import Path
from typing import Any

import yaml

from ttpkit.errors import InputError
from ttpkit.formats.text import read_text

_SCIENTIFIC = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)[eE][+-]?\d+")


def as_number(value: Any) -> Any:
    """Read a number that YAML 1.1 leaves as text, like 1e3. Anything else stays as it is."""
    return float(value) if isinstance(value, str) and _SCIENTIFIC.fullmatch(value) else value


def read_yaml(path: Path) -> dict[str, Any]:
    """Return a file's keys and values."""
    try:
        content = yaml.safe_load(_text(path))
        refuse_repeated_keys(path)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}, line {mark.line + 1}" if mark else str(path)
        raise InputError(f"{where}: {getattr(error, 'problem', 'not valid YAML')}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: expected lines of `key: value`")
    return content


def _text(path: Path) -> str:
    return re.sub(r"\nEOF\s*$", "\n", read_text(path).expandtabs(2), flags=re.IGNORECASE)


def refuse_repeated_keys(path: Path) -> None:
    """Refuse a key that a section has twice, of which YAML would keep the last in silence."""
    waiting, visited = [(yaml.compose(_text(path)), "")], set()
    while waiting:
        node, parent = waiting.pop()
        if id(node) in visited:
            continue
        visited.add(id(node))
        if isinstance(node, yaml.SequenceNode):
            waiting += [(item, parent) for item in node.value]
        lines: dict[str, int] = {}
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            name = str(key.value) if parent in ("parameters", "grid") else str(key.value).lower()
            if name in lines and name != "<<":
                where = f"{path}, lines {lines[name]} and {key.start_mark.line + 1}"
                raise InputError(f"{where}: the key {name!r} is given twice; join the two")
            lines[name] = key.start_mark.line + 1
            waiting.append((value, name))
