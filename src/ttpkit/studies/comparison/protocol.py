"""What the comparison runs."""

import os
import warnings

from ttpkit.analysis.letters import lacks_letters
from ttpkit.catalogue.names import find_name, find_random_name, nearest_name
from ttpkit.catalogue.tables import rows
from ttpkit.errors import InputError, InputWarning
from ttpkit.experiments.contenders import contenders
from ttpkit.runs.plan import Request, instance_file
from ttpkit.studies.base import Settings
from ttpkit.studies.budgets import budget

_RANDOM_NAMES = "; random cities go by a name like random20_n57_uncorr_05_seed1, with 3 x 19 items"


def plan(settings: Settings) -> list[Request]:
    """Run every algorithm on every instance."""
    section = settings["comparison"]
    instances = section["instances"]
    if instances == "categorised":
        instances = [row["instance"] for row in rows("categorised")]
    for instance in instances:
        if "{" in instance or "}" in instance:
            raise InputError(f"{instance}: Snakemake takes braces for a wildcard; rename the file")
        if not os.path.isfile(instance) and not (find_name(instance) or find_random_name(instance)):
            hint = _RANDOM_NAMES if instance.startswith("random") else nearest_name(instance)
            raise InputError(f"{instance}: no such file or benchmark instance{hint}")
    methods = contenders(section["algorithms"], "solve", "seconds" in section)
    return [
        Request(
            "solve",
            instance=instance_file(instance),
            tags={
                "instance": instance
                if os.path.isfile(instance)
                else str(find_name(instance) or instance),
                "algorithm": method.name,
            },
            **method.fields,
            **budget(settings, section, instance),
        )
        for instance in instances
        for method in methods
    ]


def check(changes: Settings, settings: Settings) -> None:
    """Name the user's settings that will have no effect, or not the one that they expect."""
    causes = []
    if "tandem_runs" in changes.get("comparison", {}):
        causes.append("comparison.tandem_runs is ignored: tandem gets the same runs as the others")
    comparison = settings["comparison"]
    entries = [entry for entry in comparison["algorithms"] if isinstance(entry, dict)]
    for entry in entries:
        kinds = [key for key in ("command", "function", "algorithm") if key in entry]
        used, *others = kinds or [""]
        others += ["parameters"] * (used == "command" and "parameters" in entry)
        if "files" in entry and used != "command":
            causes.append(f"{entry['name']}: its files will be ignored, as it has no command")
        causes += [
            f"{entry['name']}: its {key} will be ignored, as it has a {used}" for key in others
        ]
    files = comparison["instances"] if isinstance(comparison["instances"], list) else []
    names = [*(entry["name"] for entry in entries), *files]
    if odd := [name for name in names if lacks_letters(name)]:
        causes.append(
            f"LaTeX or the figures' font lack letters of {', '.join(odd)}, and show their code "
            "points; CSV and HTML keep them"
        )
    for cause in causes:
        warnings.warn(f"config: {cause}", InputWarning, stacklevel=1)
