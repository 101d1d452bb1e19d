"""Makes a job due when something that its runs read has changed, or its output is damaged.

Snakemake records a parameter's value from before the job, when its reads are not yet known. So the
value is a hash of the changes while there are any, and otherwise stays as it was at the last start.
"""

import json
from collections.abc import Iterable
from contextlib import chdir
from pathlib import Path

from ttpkit.files import write_file
from ttpkit.runs.reads import UNSEEN, read_token, state
from ttpkit.runs.record import Record
from ttpkit.sources import digest

_READS, _NOTED, TOKEN = "reads.json", "changes.json", "unfinished"


def write_reads(folder: Path, records: Iterable[Record]) -> None:
    """Note in a finished job's folder what its runs read, and what it holds."""
    read = {pair for record in records for pair in (record.reads or {}).items()}
    with chdir(folder):
        held = [(f"file:{path}", state(f"file:{path}")) for path in Path().rglob("*.*")]
    write_file(folder / _READS, json.dumps([sorted(read), held]))


def _changed(folder: Path, home: str | None) -> list[tuple[str, str, str]]:
    try:
        read, held = json.loads((folder / _READS).read_bytes())
    except (FileNotFoundError, ValueError):
        return [(_READS, "", state(UNSEEN))]
    changed, token = [], read_token(folder.parents[1] / TOKEN)
    for place, pairs in ((home or ".", read), (folder, held)):
        with chdir(place):
            changed += [(key, old, new) for key, old in pairs if (new := state(key, token)) != old]
    return changed


def changes(folder: str, jobs: Iterable[str], home: str | None) -> dict[str, str]:
    """Return the parameter of some jobs in a folder of runs. Their algorithms run in `home`."""
    path = Path(folder, _NOTED)
    noted = json.loads(path.read_text()) if path.exists() else {}
    changed = {job: _changed(own, home) for job in jobs if (own := Path(folder, job)).exists()}
    return noted | {job: digest(repr(found)) for job, found in changed.items() if found}


def note_changes(folder: str, values: dict[str, str]) -> None:
    """Keep the parameters that the workflow starts with, and its token."""
    write_file(Path(folder, _NOTED), json.dumps(values))
    write_file(Path(folder, TOKEN), read_token(Path(folder, TOKEN)))


def end_unless_due(folder: str, jobs: Iterable[str], home: str | None) -> None:
    """Once these jobs are made, the next start is a later experiment, and not this one resumed."""
    if not any(_changed(Path(folder, job), home) for job in jobs):
        Path(folder, TOKEN).unlink(missing_ok=True)
