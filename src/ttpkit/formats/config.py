"""Reads settings in YAML, however the file was saved."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, MappingNode, ScalarNode, YAMLError
from ruamel.yaml.constructor import BaseConstructor, SafeConstructor

from ttpkit.errors import InputError
from ttpkit.formats.text import read_text

_SWITCHES = {"yes": True, "on": True, "no": False, "off": False}


class _Constructor(SafeConstructor):
    def flatten_mapping(self, node: MappingNode) -> None:
        """Once `<<` has merged other keys into a section, its own are not checked for repeats."""
        if node.merge is None:
            own = [(key, value) for key, value in node.value if key.value != "<<"]
            BaseConstructor.construct_mapping(self, MappingNode(node.tag, own))
        super().flatten_mapping(node)

    def number(self, node: ScalarNode) -> float:
        """Read 1e3 as the whole number that it is, so that it can be a count."""
        value = self.construct_yaml_float(node)
        return int(value) if "e" in node.value.lower() and value.is_integer() else value

    def word(self, node: ScalarNode) -> str | bool:
        """Read an unquoted `no` as Snakemake does. As a text, Python would take it for true."""
        text = self.construct_yaml_str(node)
        return text if node.style else _SWITCHES.get(text.lower(), text)


_Constructor.add_constructor("tag:yaml.org,2002:float", _Constructor.number)
_Constructor.add_constructor("tag:yaml.org,2002:str", _Constructor.word)


def lower_keys(section: Mapping[Any, Any], source: str) -> dict[str, Any]:
    """Put a section's keys in lower case, unless that makes two of them one."""
    keys = [str(key).lower() for key in section]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{source}: the key {twice[0]!r} is given twice")
    return dict(zip(keys, section.values(), strict=True))


def read_yaml(path: Path) -> dict[str, Any]:
    """Return a file's keys and values. A key that a section has twice is refused."""
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = _Constructor
    text = re.sub(r"\nEOF\s*$", "\n", read_text(path).expandtabs(2), flags=re.IGNORECASE)
    try:
        content = yaml.load(text)
    except YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}, line {mark.line + 1}" if mark else str(path)
        cause = str(getattr(error, "problem", "not valid YAML")).partition(" with value ")[0]
        raise InputError(f"{where}: {cause}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: expected lines of `key: value`")
    return content
