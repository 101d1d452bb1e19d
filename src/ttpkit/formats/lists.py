"""Lists of numbers as programs print them: labelled, in JSON, or wrapped over lines."""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ttpkit.formats.text import Lines

_LABELLED = re.compile(
    r"([A-Za-z][\w ]{0,40})[\"']?\s*[:=]\s*(?:array\()?"
    r"(\[[^][]*\]|\([^()]*\)|\{[\d,\s]*\}|[\d,; \t]*$)"
)
_TOUR = re.compile(r"(tsp|best|final)?(tour|route|path|cities|permutation)|x")
_PACKING = re.compile(
    r"(kp|best|final|picked|selected|packed|packing|picking)?"
    r"(items|plan|packing|picked|knapsack)(plan|list|ids)?|[yz]"
)
_WHOLE_LIST = re.compile(r"\[(np\.\w+|[\d\s,;.()+-])*\]|\]")
_BARE = re.compile(r"(- )?([\d,; \t]+)")
_FLAGS = re.compile(r"\[(\s*(true|false)\s*,?)+\s*\]", re.IGNORECASE)
_LOGGED = re.compile(r"\d+[-:/]\d|[\d.]+ *[A-Za-z]{2}")
_VALUE = re.compile(r"[+-]?[\d.]+([eE][+-]?\d+)?")
_SECTIONS = {"TOUR_SECTION": "tour:", "PP_SECTION": "plan:"}
"""As TTPlab prints a solution."""
_OWN = {True: "city|node", False: "item"}
_ANY = "id|index|idx|number|no"
_FLAG = re.compile(r"(?i)(is_?)?(pick|select|take|pack|stole|chose|choose|include)(e?d|n)?|[xyz]")
_MEASURE = re.compile(r"(?i).*(weight|profit|value|city|node|position|stop|step|order).*")
_NO, _YES = ("false", "no", "0", "0.0"), ("true", "yes", "1", "1.0")
ITEM_CITIES = "its items lie in the cities"


class _Labelled(NamedTuple):
    """A labelled list, and the indices of the lines that it takes up."""

    is_tour: bool
    values: str
    enclosed: bool
    rows: range

    @property
    def lone(self) -> bool:
        """One number without brackets may be a count or a value, and no list."""
        return not self.enclosed and _count(self.values) == 1


def _is_tour(label: str) -> bool | None:
    """Tell a tour's label from a packing's, however its words are joined; None if it is neither."""
    name = re.sub(r"[ _]", "", label).lower()
    return True if _TOUR.fullmatch(name) else False if _PACKING.fullmatch(name) else None


def unknown_list(text: Lines) -> tuple[int, str] | None:
    """Return the line and the label of the first list that is not named as a tour."""
    for number, line in text.everything():
        for label in re.findall(r"([A-Za-z][\w ]{0,40})[\"']?\s*[:=]\s*(?:[\[{]|\d+[, ]+\d)", line):
            if not _is_tour(label) and not re.match(r"(?i)name|comment|date", label):
                return number, label.strip()
    return None


def _count(words: str) -> int:
    """Return how many numbers there are among some words."""
    return len(re.findall(r"\d+", words))


def is_list(line: str) -> bool:
    """Tell a line that holds a list of numbers from one of a log. A lone "]" is an empty list."""
    return bool(_WHOLE_LIST.fullmatch(line))


def expose_lists(text: Lines, last: bool = False) -> None:
    """Leave each list on one line of its own. If labels tell the lists, leave just the last tour
    and then its packing. Lists without a label come first, unless the `last` ones are wanted."""
    start = " ".join(text.lines[:3])
    is_json = re.match(r'\[?\s*\{\s*"', start) and not re.search(r"\} \{", start)  # Nor its lines.
    _flatten_records(text)
    _unwrap(text)
    _drop_log(text)
    solutions = _solutions(text)
    if not solutions:
        return
    final = sorted(solutions[-1].values(), key=lambda one: not one.is_tour)
    taken = {k for solution in solutions for one in solution.values() for k in one.rows}
    numeric = text.numeric_rows()
    free = [k for k in numeric if k not in taken]
    if last:
        free = [k for k in free if is_list(text.lines[k])]
        unlabelled = len(free) > 1 and (len(final) < 2 or free[-2] > final[0].rows[0])
    else:
        # A label may only stand above the tour, perhaps with its length.
        is_title = final[0].is_tour and _count(text.lines[final[0].rows[0]]) < 2
        titled = is_title and len(numeric) == 2 and numeric[0] in final[0].rows
        unpaired = len(numeric) > 1 and (len(solutions) > 1 or len(final) < 2)
        unlabelled = len(free) > 1 or titled or unpaired
    if unlabelled:
        return
    if not final[0].is_tour:
        raise text.error(final[0].rows[0], "this is a second list of items for one tour")
    is_log = last or (not is_json and any(len(one) == 2 for one in solutions))
    if len(solutions) > 1 and not is_log:
        raise text.error(final[0].rows[0], f"the file has {len(solutions)} tours; keep only one")
    if final[0].enclosed and final[-1].lone:
        final.pop()
    text.lines = [f"[{one.values}]" for one in final]
    text.numbers = text.numbers[[one.rows[0] for one in final]]


def _flatten_records(text: Lines) -> None:
    """If a file is JSON with lists of records, such as {"item": 2, "weight": 5}, write it as
    labelled lists of numbers."""
    if text.lines[0][0] not in "{[" or not re.search(r"\[\s*\{", whole := "\n".join(text.lines)):
        return
    with contextlib.suppress(ValueError, RecursionError):
        text.replace(list(_record_lines("", json.loads(whole))) or text.lines)


def _record_lines(label: str, value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _record_lines(key, part)
    elif not (isinstance(value, list) and value and all(isinstance(one, dict) for one in value)):
        yield f"{label}: {json.dumps(value)}"
    elif (kind := _is_tour(label)) is not None and (key := _number_key(value[0], kind)):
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
            yield from _record_lines(label, one)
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


def _unwrap(text: Lines) -> None:
    """Join the lines of a list, part lists that share one, and spell arrows and flags plainly."""
    parts, numbers, unclosed = list[list[str]](), list[int](), False
    sections = _SECTIONS if "PP_SECTION" in text.lines else {}
    for line, number in zip(text.lines, text.numbers.tolist(), strict=False):
        if unclosed:
            parts[-1].append(line)
        else:
            pair = re.fullmatch(r"(\[[^][]*\])[\s,;]*(\[[^][]*\])", line)
            lists = pair.groups() if pair and all(map(is_list, pair.groups())) else (line,)
            parts += [["[]" if one == "]" else sections.get(one, one)] for one in lists]
            numbers += [number] * len(lists)
        _, bracket, rest = line.rpartition("[")
        goes_on = re.fullmatch(r"(?i)(?:[\d\s,.]|true|false)*+", rest)
        unclosed = bool((bracket or unclosed) and goes_on)
    text.lines = [_plainly(" ".join(part)) for part in parts]
    text.numbers = np.array(numbers)


def _drop_log(text: Lines) -> None:
    """Beside two lists, drop single values, and lines that start with a date or go on in words."""
    numeric = set(text.numeric_rows())
    if len(numeric) <= 2:
        return
    logged = {k for k in numeric if _LOGGED.match(text.lines[k])}
    lists = {k for k in numeric if is_list(text.lines[k])}
    if len(lists) == 2 and all(_VALUE.fullmatch(text.lines[k]) for k in numeric - logged - lists):
        logged = numeric - lists
    if len(numeric - logged) == 2:
        kept = [k for k in range(len(text.lines)) if k not in logged]
        text.lines, text.numbers = [text.lines[k] for k in kept], text.numbers[kept]


def _plainly(line: str) -> str:
    line = _FLAGS.sub(lambda m: m[0].lower().replace("true", "1").replace("false", "0"), line)
    return re.sub(r"(?<=\d)\s*(->|→)\s*(?=\d)", " ", line) if ">" in line or "→" in line else line


def _labelled(lines: list[str]) -> Iterator[_Labelled]:
    """A list may start on the line after its label, and go on for as long as numbers follow."""
    for index, line in enumerate(lines):
        for label, values in _LABELLED.findall(line):
            if (is_tour := _is_tour(label)) is None:
                continue
            end, parts = index + 1, [values]
            if not values and end < len(lines) and re.match(r"[\[(][^A-Za-z]*$|\[np\.", lines[end]):
                end, parts = end + 1, [lines[end]]
            enclosed = parts[0].startswith(("[", "(", "{"))
            while not enclosed and end < len(lines) and (more := _BARE.fullmatch(lines[end])):
                end += 1
                parts.append(more[2])
            joined = " ".join(parts).strip()
            inside = joined[1:-1] if enclosed else joined
            yield _Labelled(is_tour, inside, enclosed, range(index, end))


def _solutions(text: Lines) -> list[dict[bool, _Labelled]]:
    """Pair the labelled tours and packings. A list is preferred to a lone number."""
    found: list[dict[bool, _Labelled]] = [{}]
    for one in _labelled(text.lines):
        if one.is_tour and _count(one.values) < 2:
            continue
        before = found[-1].get(one.is_tour)
        if before and before.lone == one.lone:
            found.append({})
        if not (before and one.lone and not before.lone):
            found[-1][one.is_tour] = one
    return found if any(True in solution for solution in found) else []
