"""`make verify`: audits an archive, replays its runs on this machine, and fails on a difference."""

import os
import random
import secrets
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click
from tqdm import tqdm

from ttpkit.analysis.wording import plural
from ttpkit.errors import InputError
from ttpkit.pipeline.gather import itemised
from ttpkit.pipeline.settings import load_settings, plain_errors
from ttpkit.runs.rows import CHANGED, Row, changed_on_purpose, code_of, read_rows, row_files
from ttpkit.studies.base import COMMITTED, Settings
from ttpkit.studies.study import STUDIES, study_named
from ttpkit.verify.audit import audit
from ttpkit.verify.replay import replay_all
from ttpkit.verify.sampling import one_of_each, sample
from ttpkit.verify.solutions import verify_solutions

SECONDS = 100.0
"""What a sample's runs took, in all, on the machines that made them."""


class Tally(NamedTuple):
    """A study's archived rows, how many were replayed and came out the same, what was wrong, and
    notes on the rows that replay only at their own commit."""

    rows: int
    replayed: int
    same: int
    faults: list[str]
    notes: list[str]


def verify(
    settings: Settings, studies: list[str], seconds: float | None, seed: int = 0, cores: int = 1
) -> Iterator[tuple[str, Tally]]:
    """Yield each study's outcome. A sample shares the `seconds` evenly among the studies, and then
    gets a run of each algorithm that it lacks. Without `seconds`, every row is replayed. The
    working folder is the project's."""
    folder, seen = Path("results", settings["preset"]), set[tuple[str, str]]()
    archive, changed = read_rows(row_files(folder)), changed_on_purpose(folder)
    for study in studies:
        if study not in settings:
            raise InputError(f"the preset {settings['preset']} has no settings for {study}")
        rows, faults = audit(study_named(study), settings, archive)
        chosen = candidates = [row for row in rows if code_of(row.record) not in changed]
        if seconds is not None:
            rng = random.Random(f"{seed} {study}")
            chosen = sample(candidates, seconds / len(studies), rng)
            seen |= {code_of(row.record)[:2] for row in chosen}
            chosen += [r for r in one_of_each(candidates, rng) if code_of(r.record)[:2] not in seen]
            seen |= {code_of(row.record)[:2] for row in chosen}
        differing = replay_rows(chosen, cores, study)
        notes = [
            f"{count} rows of {code[1]} replay only at their own commit: {changed[code]}"
            for code, count in Counter(code_of(row.record) for row in rows).items()
            if code in changed
        ]
        same = len(chosen) - len(differing)
        yield study, Tally(len(rows), len(chosen), same, faults + differing, notes)


def replay_rows(rows: list[Row], cores: int = 1, title: str = "") -> list[str]:
    """Replay some rows, and say what is wrong with each that differs."""
    rows = sorted(rows, key=lambda row: (row.record.base, row.record.source))
    outcomes = replay_all([row.record for row in rows], cores)
    shown = tqdm(outcomes, title, len(rows), leave=False, disable=None)
    return [
        f"{row}: {'; '.join(faults)}. If its code was changed on purpose, replace its rows with "
        f"`make archive REPLACE={row.record.algorithm}`, or add the line "
        f"{','.join(code_of(row.record))},REASON to {row.file.parents[2] / CHANGED}"
        for row, faults in zip(rows, shown, strict=True)
        if faults
    ]


def _cores(value: str) -> int:
    return (os.cpu_count() or 1) if value == "all" else click.IntRange(1)(value)


@click.command()
@click.option("--preset", help=f"By default that of the config, or else {COMMITTED}.")
@click.option("--config", help="Your own settings, such as `data`.")
@click.option("--study", type=click.Choice([*STUDIES, "all"]), help="Replay all of its runs.")
@click.option("--seed", type=int, default=lambda: secrets.randbelow(10**6), help="Of the sample.")
@click.option("--seconds", type=click.FloatRange(0), default=SECONDS, help="The sample's size.")
@click.option("--cores", type=_cores, default="1", help="A number, or all.")
@plain_errors()
def main(
    preset: str | None, config: str | None, study: str | None, seed: int, seconds: float, cores: int
) -> None:
    """Audit an archive, and replay a random sample of its runs, or a whole study. With a sample
    of ours, evaluate the stored solutions too."""
    choices = {name: one for name, one in (("preset", preset), ("file", config)) if one}
    settings = load_settings(Path("config"), choices | {"redraw": True})
    if not row_files(Path("results", settings["preset"])):
        sys.exit(f"Failed: results/{settings['preset']} has no archive; `make archive` makes one.")
    if not study:
        print(f"A sample with seed {seed}. The first use of an algorithm compiles it.", flush=True)
    studies = [study] if study in STUDIES else settings["studies"]
    replayed = faults = 0
    for name, tally in verify(settings, studies, None if study else seconds, seed, cores):
        count = f"{tally.replayed} of {tally.rows} runs"
        print(f"{name}: replayed {count}, and {tally.same} are the same")
        for title, lines in (("note", tally.notes), ("DIFFERS", tally.faults)):
            if lines:
                print(itemised([f"{title}: {line}" for line in lines]))
        sys.stdout.flush()
        replayed, faults = replayed + tally.replayed, faults + len(tally.faults)
    if settings["preset"] == COMMITTED and not study and (wrong := verify_solutions()):
        print(itemised([f"DIFFERS: {line}" for line in wrong]))
        advice = "restore the stored solutions from git, or run `make table` if they are new"
        sys.exit(f"Failed: {advice}.")
    if faults:
        sys.exit(
            f"Failed: {plural(faults, 'difference')} in the committed results. Restore "
            "what was damaged from git, or run `make redraw` if the archive has grown."
        )
    if not replayed:
        sys.exit("Failed: there is no archived run that today's code could replay.")
    print(f"Passed: all {replayed} replays gave the tours and packings of their rows.")


if __name__ == "__main__":
    main()
