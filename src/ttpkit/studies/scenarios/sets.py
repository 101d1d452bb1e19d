"""Writes the scenario sets A, B and C, and makes them again for a replay."""

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.rules import load_scenarios, make_rule
from ttpkit.formats.scenarios import write_scenarios
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.base import Settings
from ttpkit.studies.scenarios.protocol import SETS


def make_set(source: str, name: str, delta: float, output: str) -> None:
    """Write one set for one instance, in the format of a user's own scenarios."""
    write_scenarios(output, load_scenarios(source, name, delta=delta))


def inputs(run: Identity, settings: Settings) -> Inputs | None:
    """Return a run's instance and rule, if it read one of these sets."""
    path = run.rule.get("scenarios", "")
    if not path.startswith(f"{SETS}/") or "scenarios" not in settings:
        return None
    instance, name = instance_named(instance_name(run.instance)), path.removesuffix(".csv")[-1]
    options = run.rule | {"scenarios": name, "delta": settings["scenarios"]["delta"]}
    return Inputs(instance, make_rule(instance, **options))
