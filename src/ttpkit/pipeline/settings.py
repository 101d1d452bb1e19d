"""Lays a user's changes over a preset, and explains what the schema refuses."""

import contextlib
import json
import math
import os
import re
import sys
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config, validate

from ttpkit.api.registry import ALGORITHMS
from ttpkit.errors import InputError, require_choice, show_warning, suggestion
from ttpkit.formats.config import lower_keys, read_yaml
from ttpkit.formats.text import read_text
from ttpkit.studies.base import COMMITTED, Settings
from ttpkit.studies.study import STUDIES, study_named

DEFAULT_PRESET, SCHEMA = "quick", "schema.yaml"
_LISTS = ("studies", "reuse", "recompute")
"""On the command line, these may be one text with commas."""
_NEUTRAL = ("preset", "file", "job_seconds", "data", "mirrors")
_ARCHIVE_MODES = {"redraw": (), "archiving": ("studies", "recompute")}
"""What a user may set beside each, and beside the `_NEUTRAL` keys, which change no run."""
_SCALAR = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|true|false|null")


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """End with one line for bad input, as the commands do."""
    warnings.showwarning = show_warning
    try:
        yield
    except (InputError, OSError) as error:
        print(f"ttpkit: {error}", file=sys.stderr)
        sys.exit(2)


def _from_text(value: Any) -> Any:
    """Restore the numbers and flags that Snakemake leaves as text."""
    if isinstance(value, Mapping):
        return {key: _from_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_from_text(item) for item in value]
    return json.loads(value) if isinstance(value, str) and _SCALAR.fullmatch(value) else value


def _tidied(value: Any, schema: Settings, key: str = "") -> Any:
    """Put the schema's keys in lower case, and make their 2.0 a whole number. What the schema does
    not describe, such as a function's parameters, stays as it is."""
    if isinstance(value, Mapping) and "properties" in schema:
        known, items = schema["properties"], lower_keys(value, "config").items()
        return {key: _tidied(item, known.get(key, {}), key) for key, item in items}
    if isinstance(value, list):
        return [_tidied(item, schema.get("items", {}), key) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"config: {key} must be a finite number, not {value}")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _changes(folder: Path, given: Mapping[str, Any], schema: Settings) -> Settings:
    """Return the user's settings: those in the file that `given` names under "file", and over
    them the rest of `given`. They name a `preset` in the `folder` of presets."""
    changes = read_yaml(Path(given["file"])) if given.get("file") else {}
    changes = _merged(_tidied(changes, schema), _from_text(given), schema)
    presets = sorted(path.stem for path in folder.glob("*.yaml") if path.name != SCHEMA)
    mode = next((key for key in _ARCHIVE_MODES if changes.get(key)), None)
    preset = changes.get("preset", COMMITTED if mode else DEFAULT_PRESET)
    if preset is None:
        raise InputError(f"config: preset is empty; choose from {', '.join(presets)}")
    changes["preset"] = str(preset) if str(preset) in presets else str(preset).lower()
    require_choice("preset", changes["preset"], presets)
    if mode:
        if others := sorted(changes.keys() - {mode, *_ARCHIVE_MODES[mode], *_NEUTRAL}):
            cause = f"the archive holds the runs of config/{changes['preset']}.yaml"
            raise InputError(f"config: {cause}, so {others[0]} cannot be set")
        changes["reuse"] = "all"
    return changes


def _laid_over(preset: Settings, changes: Settings, schema: Settings) -> Settings:
    """The schema says which of a preset's keys give way to a user's other keys."""
    settings = _tidied(_merged(_from_text(preset), changes, schema), schema)
    settings.pop("file", None)
    for key in _LISTS:
        names = settings.get(key)
        names = names.split(",") if isinstance(names, str) else names
        if isinstance(names, list):
            settings[key] = [str(name).lower() for name in names]
    if settings.get("reuse") == ["all"]:
        settings["reuse"] = list(STUDIES)
    return settings


def _merged(base: Settings, changes: Settings, schema: Settings) -> Settings:
    update_config(base, changes)
    _give_way(base, changes, schema, set(_paths(changes)), "")
    return base


def _paths(section: Settings, prefix: str = "") -> Iterator[str]:
    for key, value in section.items():
        yield f"{prefix}{key}"
        yield from _paths(value, f"{prefix}{key}.") if isinstance(value, dict) else ()


def _give_way(
    section: Settings, changes: Settings, schema: Settings, given: set[str], prefix: str
) -> None:
    for key, rule in schema.get("properties", {}).items():
        others = {path for name in rule.get("yields_to", ()) for path in (name, prefix + name)}
        if key not in changes and others & given:
            section.pop(key, None)
        elif isinstance(section.get(key), dict):
            own = changes.get(key, {})
            inherited = (changes.keys() & rule.get("inherits", ())) - own.keys()
            section[key].update({name: changes[name] for name in inherited})
            _give_way(section[key], own, rule, given, f"{prefix}{key}.")


def _validate(settings: Settings, schema: Path, file: str | None) -> None:
    """Turn a failure of Snakemake's `validate` into one line, which suggests the right key."""
    try:
        validate(settings, str(schema))
    except WorkflowError as failure:
        error: Any = failure.__context__
        if not hasattr(error, "validator"):
            raise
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
        raise InputError(f"{_place(file, path)}: {'.'.join(path)}: {cause}") from None


def _place(file: str | None, path: list[str]) -> str:
    """Name the line of a user's file that comes nearest to a key."""
    if not file:
        return "config"
    lines, at = read_text(Path(file)).lower().split("\n"), 0
    for key in path:
        has_key = re.compile(rf"\b{re.escape(key)}\s*:").search
        at = next((k for k in range(at, len(lines)) if has_key(lines[k])), at)
    return f"{file}, line {at + 1}"


def _check(settings: Settings, changes: Settings) -> None:
    """Refuse what the schema cannot see, and heed where the settings say that coordinates are."""
    for name in settings.get("recompute", ()):
        require_choice("algorithm to recompute", name, {entry.name for entry in ALGORITHMS})
    for name in STUDIES:
        if name not in settings and name in settings["studies"]:
            preset = settings["preset"]
            raise InputError(f"config: studies has {name}, but {preset} has no settings for it")
        if name in settings and (own_check := study_named(name).check):
            own_check(changes.get(name, {}), settings[name])
    if settings.get("data"):
        os.environ["TTPKIT_DATA"] = settings["data"]
    if "mirrors" in settings:
        os.environ["TTPKIT_MIRRORS"] = " ".join(settings["mirrors"])


def load_settings(folder: Path, given: Mapping[str, Any]) -> Settings:
    """Return a preset of the `folder`, changed by what is `given`, as with `--config`."""
    changes = _changes(folder, given, schema := read_yaml(folder / SCHEMA))
    settings = _laid_over(read_yaml(folder / f"{changes['preset']}.yaml"), changes, schema)
    _validate(settings, folder / SCHEMA, changes.get("file"))
    _check(settings, changes)
    return settings
