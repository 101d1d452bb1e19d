"""JSON in which a tour or a packing is a list of records, such as {"item": 2, "weight": 5}."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from ttpkit.formats.text import Lines

_OWN = {True: "city|node", False: "item"}
_ANY = "id|index|idx|number|no"
_FLAG = re.compile(r"(?i)(is_?)?(pick|select|take|pack|stole|chose|choose|include)(e?d|n)?|[xyz]")
_MEASURE = re.compile(r"(?i).*(weight|profit|value|city|node|position|stop|step|order).*")
_NO, _YES = ("false", "no", "0", "0.0"), ("true", "yes", "1", "1.0")
ITEM_CITIES = "its items lie in the cities"


def flatten_records(text: Lines, is_tour: Callable[[str], bool | None]) -> None:
    """If a file is such JSON, write it as labelled lists of numbers. `is_tour` tells the label of a
    tour from that of a packing, and gives None for any other."""
    if text.lines[0][0] not in "{[" or not re.search(r"\[\s*\{", whole := "\n".join(text.lines)):
        return
    try:
        text.replace(list(_lines("", json.loads(whole), is_tour)) or text.lines)
    except (ValueError, RecursionError):
        return


def _lines(label: str, value: Any, is_tour: Callable[[str], bool | None]) -> Iterator[str]:
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _lines(key, part, is_tour)
    elif not (isinstance(value, list) and value and all(isinstance(one, dict) for one in value)):
        yield f"{label}: {json.dumps(value)}"
    elif (kind := is_tour(label)) is not None and (key := _number_key(value[0], kind)):
        kept = value if kind else _picked(value, key)
        if kept is None:
            yield f"{label}: [records]"
            return
        yield f"{label}: {json.dumps([one.get(key) for one in kept])}"
        nested = {k for one in value for k, part in one.items() if isinstance(part, list | dict)}
        yield from (f"{name}: [records]" for name in sorted(nested) if kind)
        city = next((k for k in value[0] if re.match(f"(?i){_OWN[True]}", k)), "")
        if not kind and all(isinstance(one.get(city), int) for one in kept):
            yield f"{ITEM_CITIES} {' and '.join(str(one[city]) for one in kept)}"
        for name in () if kind else ("weight", "profit"):  # Their sums are checked like any other.
            if kept and all(isinstance(one.get(name), int | float) for one in kept):
                yield f"{name}: {sum(one[name] for one in kept):.12g}"
    elif any(isinstance(part, list | dict) for one in value for part in one.values()):
        for one in value:
            yield from _lines(label, one, is_tour)
    else:
        yield f"{label}: [records]"


def _picked(items: list[dict[str, Any]], number: str) -> list[dict[str, Any]] | None:
    """Return the records that no flag leaves out; None if some field may be a flag that we miss."""
    kept = items
    for key in dict.fromkeys(key for one in items for key in one if key != number):
        words = {str(one[key]).lower() for one in items if key in one}
        flags = words <= {*_NO, *_YES}
        if flags and _FLAG.fullmatch(key):
            kept = [one for one in kept if str(one.get(key, 1)).lower() in _YES]
        elif flags and words & {*_NO} and not _MEASURE.fullmatch(key):
            return None
        if not flags and _FLAG.fullmatch(key) and len(key) > 1:
            return None
    return kept


def _number_key(record: dict[str, Any], is_tour: bool) -> str | None:
    patterns = (f"({_OWN[is_tour]})[_ ]?({_ANY})?", _ANY)
    return next((k for p in patterns for k in record if re.fullmatch(p, k, re.IGNORECASE)), None)
