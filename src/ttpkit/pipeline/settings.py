"""Reads a preset, lays the user's changes over it, and checks the outcome against the schema."""

import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from ttpkit.catalogue.names import bases, parse_name
from ttpkit.errors import InputError, InputWarning, require_choice, suggestion
from ttpkit.formats.config import as_number, read_yaml
from ttpkit.formats.text import read_text
from ttpkit.studies.base import Settings
from ttpkit.studies.registry import STUDIES, load_study

DEFAULT_PRESET = "quick"
_LIMITS = {"seconds", "seconds_per_1000_cities", "iterations", "generations"}
_LONGER, _FIXED_TIMES = ("thorough", "category_c", "smaller", "larger"), "seconds_by_instance"
_OVERRULING = (*_LONGER, _FIXED_TIMES)
_SPECIAL = {"table1_runs": "runs", "unseen_runs": "runs", "grid_keep": "keep"}
"""Keys that take the place of another in some runs. A user who sets that one means all runs."""


def read_config(path: Path) -> Settings:
    """Read a user's settings, or a preset."""
    return _plain(read_yaml(path))


def _plain(value: Any, key: str = "") -> Any:
    """Put keys in lower case, and read the numbers that YAML 1.1 leaves as text, like 1e3."""
    if isinstance(value, Mapping):
        if key in (
            "parameters",
            "grid",
            _FIXED_TIMES,
        ):  # A user's function and instances name these.
            return {name: _plain(item) for name, item in value.items()}
        return {str(k).lower(): _plain(item, str(k).lower()) for k, item in value.items()}
    if isinstance(value, list):
        return [_plain(item, key) for item in value]
    value = as_number(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"config: {key} must be a finite number, not {value}")
    if isinstance(value, str) and key in ("preset", "studies", "algorithms"):
        return value.lower()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _merged(base: Settings, changes: Settings) -> Settings:
    """Merge sections key by key. A new `seconds` drops an old `iterations`, and the reverse.
    New `runs` hold for the longer runs too. A new limit drops what would overrule it: those runs,
    and the times that the IBEA's rivals are given."""
    merged, rivals = dict(base), changes.get("rivals")
    if isinstance(rivals, dict) and rivals.keys() - {"runs", "tandem_runs"}:
        merged.pop("match_time", None)
    if changes.keys() & {"match_time", *_LIMITS} and isinstance(merged.get("rivals"), dict):
        merged["rivals"] = {k: v for k, v in merged["rivals"].items() if k != _FIXED_TIMES}
    if changes.keys() & _LIMITS:
        merged = {k: v for k, v in merged.items() if k in changes or k not in _OVERRULING}
    for special, general in _SPECIAL.items():
        if general in changes:
            merged.pop(special, None)
    for key in _LONGER:
        if "runs" in changes and isinstance(merged.get(key), dict):
            merged[key] = {**merged[key], "runs": changes["runs"]}
    for given, other in (("seconds", "iterations"), ("iterations", "seconds")):
        if given in changes and other not in changes:
            merged.pop(other, None)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = _merged(merged[key], value) if both else value
    return merged


def _numbers(value: Any) -> Any:
    """Restore the numbers and flags in sections of `--config`, which Snakemake leaves as text."""
    if isinstance(value, Mapping):
        return {key: _numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_numbers(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?|true|false|null", value):
        return yaml.safe_load(value)
    return value


def load_settings(folder: Path, overrides: Mapping[str, Any]) -> Settings:
    """Return the full settings: a preset from `folder`, then the file that `overrides` names
    under "file", then the rest of `overrides`."""
    changes = _plain(_numbers(overrides))
    source = changes.pop("file", None)
    if source:
        changes = _merged(read_config(Path(source)), changes)
    presets = sorted(path.stem for path in folder.glob("*.yaml") if path.stem != "schema")
    preset = changes.get("preset", DEFAULT_PRESET)
    if preset is None:
        raise InputError(f"config: preset is empty; choose from {', '.join(presets)}")
    require_choice("preset", preset, presets)
    settings = _merged(read_config(folder / f"{preset}.yaml"), {**changes, "preset": preset})
    if isinstance(settings.get("studies"), str):
        settings["studies"] = settings["studies"].split(",")
    schema = yaml.safe_load((folder / "schema.yaml").read_text(encoding="utf-8"))
    errors = jsonschema.Draft202012Validator(schema).iter_errors(settings)
    if error := jsonschema.exceptions.best_match(errors):
        raise InputError(_explain(error, Path(source) if source else None))
    for study in STUDIES:
        if study in settings:
            _check_section(study, changes, settings)
        elif study in settings["studies"]:
            raise InputError(f"config: studies has {study}, but {preset} has no settings for it")
    return settings


def _check_section(study: str, changes: Settings, settings: Settings) -> None:
    """Check the keys that mean the same in every study, and spell the names of its instances. Only
    a paper's study is confined to the benchmark."""
    section, changed, declared = settings[study], changes.get(study, {}), load_study(study)
    for base in section.get("bases", []):
        require_choice("base", base, bases())
    for one in (section, section.get("thorough", {})):
        if declared.paper and isinstance(one.get("instances"), list):
            one["instances"] = [str(parse_name(name)) for name in one["instances"]]
    if fixed := section.get("rivals", {}).get(_FIXED_TIMES):
        section["rivals"][_FIXED_TIMES] = {str(parse_name(name)): s for name, s in fixed.items()}
    if "instances" in changed.get("thorough", {}) and isinstance(section["instances"], list):
        for name in section["thorough"]["instances"]:
            if name not in section["instances"]:
                raise InputError(f"config: {study}.thorough has {name}, but {study} has not")
    if "seconds_per_1000_cities" in changed and "seconds" not in section:
        cause = f"{study}.seconds_per_1000_cities is ignored under a limit of iterations"
        warnings.warn(f"config: {cause}", InputWarning, stacklevel=1)
    if declared.check:
        declared.check(changes, settings)


def environment(settings: Settings) -> dict[str, str]:
    """Return the variables that say where coordinates come from, as far as the settings do."""
    variables = {"TTPKIT_DATA": settings["data"]} if settings.get("data") else {}
    if "mirrors" in settings:
        variables["TTPKIT_MIRRORS"] = " ".join(settings["mirrors"])
    return variables


def _explain(error: Any, source: Path | None) -> str:
    path, cause = [str(part) for part in error.absolute_path], error.message
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        path.append(next(key for key in error.instance if key not in known))
        cause = f"unknown key{suggestion(path[-1], known)}"
    elif error.validator == "enum":
        hint = suggestion(str(error.instance), error.schema["enum"])
        cause = f"unknown value {error.instance!r}{hint}"
    elif error.validator == "oneOf":
        cause = error.schema.get("description", cause)
    where = "config"
    if source:
        lines, at = read_text(source).lower().split("\n"), 0
        for key in path:
            at = next(
                (
                    i
                    for i in range(at, len(lines))
                    if re.search(rf"\b{re.escape(key)}\s*:", lines[i])
                ),
                at,
            )
        where = f"{source}, line {at + 1}"
    return f"{where}: {'.'.join(path)}: {cause}"
