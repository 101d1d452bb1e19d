"""The scenario sets of Pathirage Don, Neumann and Neumann (2025), and rules from options."""

import numpy as np

from ttpkit.catalogue.rebuild import load_instance
from ttpkit.errors import InputError, require_number
from ttpkit.files import PathLike
from ttpkit.formats.scenarios import read_scenarios
from ttpkit.model.capacity import Rule, Scenarios, TailBound
from ttpkit.model.instance import Instance

SHIFTS = (-1.0, -0.5, 0.0, 0.5, 1.0)
"""What each scenario adds to every weight, in units of delta."""
PROBABILITIES = {
    "A": (0.2, 0.2, 0.2, 0.2, 0.2),
    "B": (0.1, 0.1, 0.2, 0.3, 0.3),
    "C": (0.3, 0.3, 0.2, 0.1, 0.1),
}


def is_papers_set(source: object) -> bool:
    """Say whether something names one of the sets A, B and C. A `Path` is always a file."""
    return isinstance(source, str) and source.upper() in PROBABILITIES


def load_scenarios(
    instance: Instance | PathLike,
    source: PathLike,
    *,
    alpha: float = 0.8,
    overflow: str = "conditional",
    delta: float = 20.0,
) -> Scenarios:
    """Make a capacity rule from one of the scenario paper's sets, or from a file.

    Args:
        instance: an `Instance`, a `.ttp` file, or the name of a benchmark instance.
        source: "A", "B" or "C", or a CSV file.
        alpha: the probability with which a packing must fit.
        overflow: what becomes of a scenario that does not fit: "conditional", "forbid" or
            "literal"; see docs/cli.md.
        delta: the three sets shift every weight by up to this, unless that makes it negative.

    Returns:
        `Scenarios`, to pass as `rule`.

    >>> import ttpkit
    >>> instance = ttpkit.generate(12, items_per_city=2, category=5)
    >>> ttpkit.load_scenarios(instance, "B").weights.shape
    (5, 22)
    """
    instance = load_instance(instance)
    if is_papers_set(source):
        shifted = instance.weights + require_number("delta", delta) * np.array(SHIFTS)[:, None]
        weights = np.where(shifted >= 0, shifted, instance.weights)
        return Scenarios(weights, np.array(PROBABILITIES[str(source).upper()]), alpha, overflow)
    return Scenarios(*read_scenarios(source, instance.weights), alpha, overflow)


def make_rule(
    instance: Instance,
    scenarios: str | None = None,
    alpha: float | None = None,
    delta: float | None = None,
    overflow: str | None = None,
    inequality: str | None = None,
) -> Rule:
    """Return the rule that a command's options, or a planned run, ask for."""
    if inequality is not None and (scenarios is not None or alpha is None):
        raise InputError("inequality belongs to a tail bound: give alpha, and no scenarios")
    if scenarios is not None:
        if delta is not None and not is_papers_set(scenarios):
            raise InputError("delta applies to the scenario sets A, B and C, not to a file")
        options = {"alpha": alpha, "delta": delta, "overflow": overflow}
        given: dict = {name: value for name, value in options.items() if value is not None}
        return load_scenarios(instance, scenarios, **given)
    if overflow is not None:
        raise InputError("overflow needs scenarios")
    if alpha is None:
        if delta is not None:
            raise InputError("delta needs alpha")
        return None
    return TailBound(alpha, TailBound.delta if delta is None else delta, inequality)
