"""A user's scenario sets, for experiments and for the scenario study.

Each is copied into a file that is named by its content. So whatever changes the data also changes
the name of every run on them, and no earlier run can be taken for one of those.
"""

import os
import re
from pathlib import Path
from typing import Any

from ttpkit.catalogue.rules import load_scenarios
from ttpkit.errors import InputError, require_kind
from ttpkit.formats.scenarios import write_scenarios
from ttpkit.model.capacity import Scenarios, terms
from ttpkit.model.instance import Instance
from ttpkit.search.users_code import users_function
from ttpkit.sources import digest


def _content(rule: Scenarios) -> str:
    return digest(rule.weights.tobytes() + rule.probabilities.tobytes())


def _made(source: Any, instance: Instance) -> Scenarios:
    if isinstance(source, str) and re.search(r":\w+$", source) and not os.path.exists(source):
        first, again = (_made(users_function(source), instance) for _ in range(2))
        if _content(first) != _content(again):  # Every job makes the plan again.
            raise InputError("two calls gave different scenarios; seed its random numbers")
        return first
    if isinstance(source, str | os.PathLike):
        file = os.fspath(source).replace("{instance}", instance.name)
        return load_scenarios(instance, Path(file))
    return require_kind(source(instance) if callable(source) else source, Scenarios)


def own_scenarios(source: Any, instance: Instance, folder: Path) -> dict[str, Any]:
    """Keep a set under a `folder`, and return the options from which `make_rule` reads it. The
    `source` is `Scenarios`, a function from the instance to those, "file.py:function", or a CSV
    file, in which "{instance}" stands for the instance's name."""
    try:
        terms(instance, rule := _made(source, instance))
    except Exception as error:
        cause = error if isinstance(error, InputError) else repr(error)
        what = getattr(source, "__name__", "given" if isinstance(source, Scenarios) else source)
        raise InputError(f"the scenarios {what} for {instance.name}: {cause}") from error
    if not (path := folder / "scenarios" / f"{_content(rule)}.csv").exists():
        write_scenarios(path, rule)
    return {"scenarios": str(path), "alpha": rule.alpha, "overflow": rule.overflow}
