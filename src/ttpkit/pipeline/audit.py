"""Sorts a study's committed rows into current and outdated, and holds its runs.csv to them."""

from collections import Counter
from typing import NamedTuple

import pandas as pd

from ttpkit.runs.committed import FOLDER, Record, read_records
from ttpkit.runs.identity import key_of
from ttpkit.runs.replay import cell_of, differences, is_outdated
from ttpkit.runs.row import PRIVATE, row_of
from ttpkit.status import EMPTY_HANDED
from ttpkit.studies.results import Results
from ttpkit.studies.study import STUDIES, Place, part


class Audit(NamedTuple):
    """The rows that today's code should give again, and words on the rest."""

    current: list[Record]
    outdated: list[str]
    faults: list[str]


def _gathered(place: Place) -> pd.DataFrame:
    """Return those rows of runs.csv that claim to be replayable."""
    if place.outdated.exists() or not (place.results / "runs.csv").exists():
        return pd.DataFrame(columns=["key"])
    runs = Results(place).attempts.pipe(lambda all_: all_.assign(key=all_.get("key")))
    return runs[runs.steps.notna()] if "steps" in runs else runs


def _faults(place: Place, runs: pd.DataFrame, records: dict[str, Record]) -> list[str]:
    def at(index: int) -> str:
        return f"{place.results / 'runs.csv'}, line {index + 2}"

    missing = runs.index[~runs.key.isin(records.keys())]
    if len(missing) or runs.empty:
        return [f"{at(index)}: it has no committed row" for index in missing]
    own = [records[key] for key in runs.key]
    rows = [row_of(cell_of(one), one["details"], one["measured"]) for one in own]
    expected = pd.DataFrame(rows, runs.index).drop(columns=PRIVATE, errors="ignore")
    if getattr(part(place.study, "protocol"), "DATA", None) and (
        derive := getattr(part(place.study, "collect"), "derived", None)
    ):
        found = runs.assign(front=[one.get("front") for one in own])
        expected = expected.assign(**derive(found[~found.status.isin(EMPTY_HANDED)]))
    pairs = zip(runs.index, runs.to_dict("records"), expected.to_dict("records"), strict=True)
    return [f"{at(index)}: {fault}" for index, *both in pairs for fault in differences(*both)]


def audit(preset: str, studies: list[str]) -> dict[str, Audit]:
    """Check the studies without running anything. A study's rows are those in its own folder, and
    those of other studies that its runs.csv shares."""
    files = {
        (study, path): read_records(path)
        for study in STUDIES
        for path in sorted((Place(preset, study).results / FOLDER).glob("*.jsonl"))
    }
    audits = {}
    for study in studies:
        place = Place(preset, study)
        runs, stale = _gathered(place), Counter[str]()
        keys, current = set(runs.key), []
        records: dict[str, Record] = {}
        for (owner, path), rows in sorted(files.items(), key=lambda file: file[0][0] != study):
            for row in rows:
                key = row["details"]["key"]
                if owner == study or (key in keys and key not in records):
                    if key not in records or "front" in row:
                        records[key] = row
                    if is_outdated(row):
                        stale[str(path)] += 1
                    else:
                        current.append(row)
        outdated = [
            f"{path}: its {n} rows are of other code than today's" for path, n in stale.items()
        ]
        if place.outdated.exists():
            outdated.append(f"{place.results / 'runs.csv'}: see {place.outdated.name} beside it")
        altered = [
            f"the row with the key {key}: its seed, budget or settings are not those of that key"
            for key, row in records.items()
            if key_of(row["details"]) != key
        ]
        audits[study] = Audit(current, outdated, altered + _faults(place, runs, records))
    return audits
