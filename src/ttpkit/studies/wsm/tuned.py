"""The parameters that tuning chose for each group: in its files, and in tuned.csv."""

import importlib.metadata
import json
from pathlib import Path
from typing import Any

import pandas as pd

from ttpkit.analysis.wording import listed
from ttpkit.studies.base import ARCHIVED, Settings
from ttpkit.studies.wsm import protocol
from ttpkit.studies.wsm.protocol import Tuning, archived_groups, tuned_file, tuned_groups


def optuna_version() -> str:
    """Return the version of Optuna, on which the course of a tuning depends."""
    return importlib.metadata.version("optuna")


def _to_tune(settings: Settings) -> dict[str, Tuning]:
    groups, archived = tuned_groups(settings["wsm"]), archived_groups(settings)
    return {group: one for group, one in groups.items() if group not in archived}


def seconds(settings: Settings) -> float:
    """Return the time that all tuning takes."""
    return sum(protocol.tuning_seconds(settings["wsm"], one) for one in _to_tune(settings).values())


def files(settings: Settings) -> list[str]:
    """Return the file of each group."""
    archived = [str(protocol.tuned_archive(settings))] if archived_groups(settings) else []
    return [*archived, *(tuned_file(settings["preset"], group) for group in _to_tune(settings))]


def gather(settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figure 2. The workflow tunes again under another version of Optuna."""
    section, limits = settings["wsm"], settings["wsm"]["tuning"]
    drawn_from = listed(section.get("own_tuning", {}).get("bases", ())) or None
    not_drawn, archived = tuned_groups(section | {"own_tuning": None}), archived_groups(settings)

    def line(group: str, tuning: Tuning) -> dict[str, Any]:
        return archived.get(group) or {
            **json.loads(Path(tuned_file(settings["preset"], group)).read_text()),
            "experiments": tuning.trials * len(tuning.instances),
            **{unit: limits[unit] for unit in ("seconds", "iterations") if unit in limits},
            "drawn from": drawn_from if group not in not_drawn else None,
            "optuna": optuna_version(),
        }

    groups = tuned_groups(section).items()
    tuned = [{"group": g, **line(g, tuning), ARCHIVED: g in archived} for g, tuning in groups]
    return {"tuned": pd.DataFrame(tuned)}
