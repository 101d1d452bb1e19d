"""Lists of numbers as programs print them: labelled, in JSON, or wrapped over lines."""

import re

import numpy as np

from ttpkit.formats.text import Lines

_LABELLED = re.compile(
    r"([A-Za-z][\w ]{0,40})[\"']?\s*[:=]\s*(?:array\()?"
    r"(\[[^][]*\]|\([^()]*\)|[\d,; \t]*(?=\n|$))"
)
_TOUR = re.compile(r"(tsp |best )?(tour|route|path|cities|permutation)|x", re.IGNORECASE)
_PACKING = re.compile(
    r"((kp|best|picked|selected|packing|picking) )?(items|plan|packing|picked|knapsack)|[yz]",
    re.IGNORECASE,
)
_WHOLE_LIST = re.compile(r"\[(np\.\w+|[\d\s,;.()+-])*\]|\]")


def is_list(line: str) -> bool:
    """Tell a line that holds a list of numbers from one of a log. A lone "]" is an empty list."""
    return bool(_WHOLE_LIST.fullmatch(line))


def expose_lists(text: Lines) -> None:
    """Leave each list on one line of its own. If only labels tell the lists, leave just the tour
    and then the packing."""
    parts, numbers, unclosed = list[list[str]](), list[int](), False
    for line, number in zip(text.lines, text.numbers.tolist(), strict=False):
        if unclosed:
            parts[-1].append(line)
        else:
            parts.append(["[]" if line == "]" else line])
            numbers.append(number)
        _, bracket, rest = line.rpartition("[")
        unclosed = bool((bracket or unclosed) and re.fullmatch(r"[\d\s,.]*", rest))
    lines = text.lines = [" ".join(part) for part in parts]
    text.numbers = np.array(numbers)
    if sum(map(text.is_numeric, range(len(lines)))) > 1:
        return
    found: dict[int, tuple[str, int]] = {}
    for line, number in zip(lines, numbers, strict=True):
        for label, values in _LABELLED.findall(line):
            for place, pattern in enumerate((_TOUR, _PACKING)):
                if pattern.fullmatch(" ".join(label.replace("_", " ").split())):
                    found[place] = (f"[{values.strip('[]() ')}]", number)
    if 0 in found and len(found[0][0].replace(",", " ").split()) > 1:
        text.lines = [found[place][0] for place in sorted(found)]
        text.numbers = np.array([found[place][1] for place in sorted(found)])
