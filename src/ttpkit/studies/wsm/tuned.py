"""The parameters that tuning chose for each group: in its files, and in tuned.csv."""

import importlib.metadata
import json
from pathlib import Path
from typing import Any

import pandas as pd

from ttpkit.analysis.tables import read_csv
from ttpkit.analysis.wording import listed
from ttpkit.studies.base import Place, Settings
from ttpkit.studies.wsm.protocol import SPACE, tuned_file, tuned_groups, tuning_seconds


def optuna_version() -> str:
    """Return the version of Optuna, on which the course of a tuning depends."""
    return importlib.metadata.version("optuna")


def seconds(settings: Settings) -> float:
    """Return the time that all tuning takes."""
    section = settings["wsm"]
    return sum(tuning_seconds(section, tuning) for tuning in tuned_groups(section).values())


def files(settings: Settings) -> list[str]:
    """Return the file of each group."""
    return [tuned_file(settings["preset"], group) for group in tuned_groups(settings["wsm"])]


def gather(settings: Settings) -> dict[str, pd.DataFrame]:
    """Return the data of Figure 2. The workflow tunes again under another version of Optuna."""
    section, limits = settings["wsm"], settings["wsm"]["tuning"]
    drawn_from = listed(section.get("own_tuning", {}).get("bases", ())) or None
    not_drawn = tuned_groups(section | {"own_tuning": None})
    tuned = [
        {
            "group": group,
            **json.loads(Path(tuned_file(settings["preset"], group)).read_text()),
            "experiments": trials * len(instances),
            **{unit: limits[unit] for unit in ("seconds", "iterations") if unit in limits},
            "drawn from": drawn_from if group not in not_drawn else None,
            "optuna": optuna_version(),
        }
        for group, (instances, trials) in tuned_groups(settings["wsm"]).items()
    ]
    return {"tuned": pd.DataFrame(tuned)}


def recall(settings: Settings, runs: pd.DataFrame) -> dict[str, Any]:
    """Return each group's file as tuned.csv gives it."""
    preset = settings["preset"]
    table = read_csv(str(Place(preset, "wsm").results / "tuned.csv")).set_index("group")
    tuned = table[list(SPACE)].astype(object).where(table.notna(), None).to_dict("index")
    return {tuned_file(preset, group): parameters for group, parameters in tuned.items()}
