"""What a file states about its own solution, checked against what that solution gives."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ttpkit.errors import InputError
from ttpkit.formats.text import Lines
from ttpkit.model.capacity import Rule
from ttpkit.model.instance import Instance, leg_lengths
from ttpkit.model.objective import evaluate
from ttpkit.model.solution import Solution, tour_fault

_LABELS = {
    "objective": r"ob|obj(ective)?( function)?( value| score)?|fitness|gain|reward|ttp score|"
    r"net profit",
    "profit": r"fp|(items? )?profits?",
    "weight": r"weights?( used)?|load",
    "time": r"ft|(travel\w*|tour|trip) time",
    "length": r"length|distance",
}
"""The last words of a label."""
_ANOTHER = re.compile(
    r"\b(initial|start\w*|current|previous|old|mean|avg|average|median|std|worst|max\w*|min\w*|"
    r"known|optimal|reference|target|remaining|free|unused|available|per|delta|run|cpu|edge)\b"
)
"""A label with one of these words is not about the solution."""
_VAGUE = r"value|score|z"
"""These labels stand for one of those quantities, but do not say which."""
_LOOSE = {"time": "time", "cost": None, "best": None, "result": None, "f": None}
"""These labels, and numbers with none, may stand for something else altogether."""
_QUALIFIERS = r"((best|final|total|overall|the|of|solution|found|its) ?)*"
_NUMBER = r"(?>[+-]?(?:\d+(?:[,.']\d+)*(?:[eE][+-]?\d+)?|(?i:nan|inf)\b))"
_PAIR = re.compile(
    r"([A-Za-z][A-Za-z_. ]{0,60}?)(?: is| was| of)?(?: ?\([A-Za-z ]+\))?[\"']?(?: *[:=,]\s*|\s+)"
    rf"(?:np\.\w+\(|[\"'])?({_NUMBER})(?![:_]|[A-Za-z]+\d|,? +-?[\d.]+ *(?:[,;\d]|$)| ?%)"
)
_OF_ONE_ITEM = re.compile(r"(?i)\W*(item|city|node) *#?\d")
_DISTANCES = {
    "EXACT_2D": "unrounded distances",
    "EUC_2D": "distances rounded to nearest",
    "CEIL_2D": "distances rounded up",
}
_SIGMAS = {True: 4, False: 2}
"""How far a packing must be above chance to rule out another reading, by whether that fits."""


class Statement(NamedTuple):
    """A `quantity`, or None if the label is vague; its `value` as spelt; and its line's number. One
    that is `loose` may be of something else. One that is `final` is not excused by another."""

    quantity: str | None
    spelt: str
    line: int
    loose: bool = False
    final: bool = False

    def agrees(self, values: Mapping[str, float]) -> bool:
        """Allow a unit in the last digit, single precision, either meaning of a comma, and an
        objective that is negated for a minimiser."""
        own = [values.get(self.quantity, np.nan)] if self.quantity else list(values.values())
        own += [-values.get("objective", np.nan)] * (self.quantity in ("objective", None))
        bare = self.spelt.replace("'", "")
        spellings = {bare.replace(",", "")}
        spellings |= {bare.replace(".", "").replace(",", ".")} if "," in bare else set()
        for digits in (one.lower() for one in spellings if one.count(".") < 2):
            mantissa, _, exponent = digits.partition("e")
            unit = float(f"1e{int(exponent[:6] or 0) - len(mantissa.partition('.')[2])}")
            if any(abs(float(digits) - one) < unit * 0.999 + 1e-6 * abs(one) for one in own):
                return True
        return False


def statements(text: Lines) -> list[Statement]:
    """Find the labelled values in a file, in its comments too, and any that stand alone."""
    found, before = list[Statement](), ""
    for number, own in text.everything():
        line = f"{before} {own}" if before.endswith((":", "=")) and len(own) < 30 else own
        before, count = own, len(found)
        worded = re.search("[A-Za-z]", line) and not _OF_ONE_ITEM.match(line)
        for label, spelt in _PAIR.findall(line) if worded else ():
            found += _stated(label, spelt, number)
        if len(found) == count and "." in own and re.fullmatch(rf"[#%/ ]*{_NUMBER}", own):
            found.append(Statement(None, own.lstrip("#%/ "), number, loose=True))
    return found


def _stated(label: str, spelt: str, line: int) -> list[Statement]:
    words = " ".join(re.sub(r"[_.]|(?<=[a-z])(?=[A-Z])", " ", label).lower().split())
    final = bool(re.search(r"\b(final|total)\b", words))
    for quantity, names in () if _ANOTHER.search(words) else _LABELS.items():
        if re.search(rf"(^| |^{_QUALIFIERS})({names})$", words):
            return [Statement(quantity, spelt, line, final=final)]
    last = re.sub(f"^{_QUALIFIERS}(?=.)", "", words)
    if re.fullmatch(_VAGUE, last):
        return [Statement(None, spelt, line)]
    return [Statement(_LOOSE[last], spelt, line, loose=True)] if last in _LOOSE else []


def roundings(instance: Instance) -> Iterator[tuple[str, Instance]]:
    """Yield the instance, and then each other way to round its distances, with words for that."""
    yield "", instance
    for metric, words in _DISTANCES.items():
        if metric != instance.edge_weight_type:
            yield f"; {words} would explain that", replace(instance, edge_weight_type=metric)


def by_stop(instance: Instance, solution: Solution) -> Solution:
    """Read flag k as that of the k-th item along the tour, as the benchmark's Java code does."""
    if tour_fault(solution.tour, instance.n_cities):
        return solution
    order = np.argsort(np.argsort(solution.tour)[instance.item_cities], kind="stable")
    return Solution(solution.tour, solution.picked[np.argsort(order)])


def refuse_flags_by_stop(text: Lines, instance: Instance, solution: Solution) -> None:
    """Refuse flags that make sense only in the tour's order. A solver picks items of high profit
    per weight and distance to go, while flags in the wrong order pick at random. Wilcoxon's
    rank-sum statistic tells the two apart."""
    other, m, k = by_stop(instance, solution), instance.n_items, int(solution.picked.sum())
    if other == solution or not (theirs := evaluate(instance, other)).feasible:
        return
    to_go = np.cumsum(leg_lengths(instance, other.tour)[::-1])[::-1][np.argsort(other.tour)]
    burden = instance.weights * to_go[instance.item_cities] / np.maximum(instance.profits, 1e-9)
    ranks = (m - 1) / 2 - np.argsort(np.argsort(burden))
    by_item, along = (ranks @ one.picked for one in (solution, other))
    ours = evaluate(instance, solution)
    if along > max(by_item, _SIGMAS[ours.feasible] * np.sqrt(k * (m - k) * (m + 1) / 12)):
        raise InputError(
            f"{text.name}: its flags seem to be in the tour's order, and not in the items'. If so, "
            f"add the line 'objective: {theirs.objective:.3f}', or else {ours.objective:.3f}"
        )


def _values(instance: Instance, solution: Solution, rule: Rule) -> dict[str, float]:
    evaluation = evaluate(instance, solution, rule)
    values = {name: getattr(evaluation, name) for name in _LABELS if name != "length"}
    return values | {"length": instance.tour_length(solution.tour)}


def _misses(stated: list[Statement], *accepted: Mapping[str, float]) -> list[Statement]:
    """Return the last statement of each quantity that has no right one. A log has many."""
    kinds = [(one.quantity, one.loose, one.final) for one in stated]
    right = {k for k, one in zip(kinds, stated, strict=True) if any(map(one.agrees, accepted))}
    right |= {(quantity, loose, False) for quantity, loose, _ in right}
    return [one for k, one in dict(zip(kinds, stated, strict=True)).items() if k not in right]


def check(text: Lines, instance: Instance, solution: Solution, rule: Rule, flags: bool) -> Solution:
    """Tell what a file states wrongly, and any rounding that would explain it. Return its solution,
    which is read `by_stop` if it has `flags` and its values say so."""
    if np.isnan(evaluate(instance, solution).time):
        return solution

    def misses(of: Instance, one: Solution) -> list[Statement]:
        return _misses(stated, *(_values(of, one, own) for own in dict.fromkeys((rule, None))))

    wrong = misses(instance, solution) if (stated := statements(text)) else []
    sure = [one for one in wrong if not one.loose]
    for cause, other in roundings(instance) if wrong else ():
        for reading in (solution, by_stop(instance, solution)) if flags else (solution,):
            left = misses(other, reading)
            if all(one.loose for one in left) and (sure or len(left) < len(wrong)):
                if cause:
                    tell(text, sure or wrong, _values(instance, reading, rule), cause)
                return reading
    if flags and (sure or all(one.loose or one.quantity == "length" for one in stated)):
        refuse_flags_by_stop(text, instance, solution)
    if sure:
        tell(text, sure, _values(instance, solution, rule))
    return solution


def tell(text: Lines, misses: list[Statement], ours: Mapping[str, float], cause: str = "") -> None:
    """Set what a file states beside the true values."""
    theirs = " and ".join(f"the {one.quantity or 'value'} {one.spelt}" for one in misses)
    found = " and ".join(f"{ours[one.quantity]:.10g}" for one in misses if one.quantity)
    contrast = f"but it is {found}" if found else "which its solution does not give"
    where = f"{text.name}, line {misses[0].line}"
    text.misstated(f"{where}: the file states {theirs}, {contrast}{cause}")
