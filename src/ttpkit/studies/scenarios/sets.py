"""Makes a run's scenario set again, without the file of the study's rule."""

from typing import Any

from ttpkit.api.generate import instance_named
from ttpkit.catalogue.rules import make_rule
from ttpkit.runs.identity import Identity
from ttpkit.runs.inputs import Inputs
from ttpkit.runs.plan import instance_name
from ttpkit.studies.scenarios.protocol import DELTA_FOLDER, PAPERS_DELTA, SETS


def inputs(run: Identity) -> Inputs | None:
    """Return a run's instance and rule, if it read one of the sets A, B and C."""
    path = run.rule.get("scenarios", "")
    if not path.startswith(f"{SETS}/"):
        return None
    instance, name = instance_named(instance_name(run.instance)), path.removesuffix(".csv")[-1]
    delta = path.partition(f"/{DELTA_FOLDER}")[2].partition("/")[0] or PAPERS_DELTA
    options: dict[str, Any] = run.rule | {"scenarios": name, "delta": float(delta)}
    return Inputs(instance, make_rule(instance, **options))
