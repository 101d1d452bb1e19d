"""`make verify`: replays committed runs on this machine, and fails if one differs from its row."""

import functools
import multiprocessing
import os
import random
import secrets
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import click

from ttpkit.errors import InputError, SearchWarning
from ttpkit.pipeline.listing import itemised
from ttpkit.pipeline.settings import load_settings
from ttpkit.runs.committed import Record, tour_code
from ttpkit.runs.identity import input_hashes
from ttpkit.runs.provenance import other_libraries
from ttpkit.runs.replay import differences, replay
from ttpkit.studies.inputs import inputs_of, needs_the_web, source_of
from ttpkit.studies.study import COMMITTED, STUDIES, Settings
from ttpkit.verify.audit import audit

SECONDS = 100.0
"""What a sample's runs took, in all, on the machines that made them."""
_SHORT, _SET_UP = 15.0, 0.3
"""The longest run that a sample takes, and the seconds allowed for making each one's instance."""
SAME, DIFFERS, OUTDATED = "the same", "differs", "outdated"


class Tally(NamedTuple):
    """A study's current committed rows, how many were replayed, and what was wrong."""

    rows: int
    same: int
    differing: int
    faults: list[str]
    outdated: list[str]


def sample(records: list[Record], seconds: float, rng: random.Random) -> list[Record]:
    """Draw short runs that need no web, of each algorithm in turn, until they take so long."""
    short = [
        one
        for one in records
        if one["details"]["took"] <= _SHORT and not needs_the_web(one["details"])
    ]
    rng.shuffle(short)
    drawn: Counter[str] = Counter()
    turns = []
    for one in short:
        drawn[one["details"]["algorithm"]] += 1
        turns.append(drawn[one["details"]["algorithm"]])
    chosen: list[Record] = []
    for k in sorted(range(len(short)), key=turns.__getitem__):
        seconds -= (cost := short[k]["details"]["took"] + _SET_UP)
        if chosen and seconds < -cost / 2:
            break
        chosen.append(short[k])
    return chosen


def _check(record: Record, settings: Settings) -> tuple[str, str]:
    """Return how a replay ended, and why."""
    details = record["details"]
    who = f"run {details['run']} of {details['algorithm']} on {source_of(details)}"
    instance, rule = inputs_of(details, settings)
    faults = differences(details, input_hashes(instance, rule))
    if faults and record.get("tour_code", tour_code()) != tour_code():
        return OUTDATED, f"{who}: its tour is of other code than today's"
    with warnings.catch_warnings():  # The row has the status that these would be about.
        warnings.simplefilter("ignore", SearchWarning)
        try:
            faults = faults or replay(record, instance, rule)
        except InputError as error:
            faults = [str(error)]
    if others := faults and other_libraries(details["versions"]):
        faults.append(f"it was made with {others}")
    return DIFFERS if faults else SAME, f"{who}, key {details['key']}: {'; '.join(faults)}"


def _checks(records: list[Record], settings: Settings, cores: int) -> Iterator[tuple[str, str]]:
    ordered = sorted(records, key=lambda one: source_of(one["details"]))
    check = functools.partial(_check, settings=settings)
    if cores == 1:
        yield from map(check, ordered)
        return
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("spawn"))
    try:
        yield from pool.map(check, ordered)
    finally:
        pool.shutdown(cancel_futures=True)


def verify(
    preset: str, studies: list[str], seconds: float | None, seed: int = 0, cores: int = 1
) -> Iterator[tuple[str, Tally]]:
    """Yield each study's outcome. A sample shares the `seconds` evenly among the studies that have
    rows; without any, every row is replayed. The working folder is the project's."""
    settings = load_settings(Path("config"), {"preset": preset})
    audits = {study: audit(settings, study) for study in studies}
    shares = max(1, sum(bool(one.current) for one in audits.values()))
    for study, (current, outdated, faults) in audits.items():
        rng = random.Random(f"{seed} {study}")
        chosen = current if seconds is None else sample(current, seconds / shares, rng)
        ends: dict[str, list[str]] = {SAME: [], DIFFERS: [], OUTDATED: []}
        checks = _checks(chosen, settings, cores)
        hidden = not (chosen and sys.stderr.isatty())
        with click.progressbar(checks, len(chosen), study, hidden, file=sys.stderr) as bar:
            for end, words in bar:
                ends[end].append(words)
        counts = (len(current), len(ends[SAME]), len(ends[DIFFERS]))
        yield study, Tally(*counts, ends[DIFFERS] + faults, outdated + ends[OUTDATED])


def _list(label: str, lines: list[str]) -> None:
    if lines:
        print(itemised([f"{label}: {line}" for line in lines]))


def _cores(value: str) -> int:
    return (os.cpu_count() or 1) if value == "all" else click.IntRange(1)(value)


@click.command()
@click.option("--preset", default=COMMITTED, show_default=True)
@click.option("--study", type=click.Choice([*STUDIES, "all"]), help="Replay all of its runs.")
@click.option("--seed", type=int, help="Of the sample; by default a new one.")
@click.option("--seconds", type=click.FloatRange(0), default=SECONDS, help="The sample's size.")
@click.option("--cores", type=_cores, default="1", help="A number, or all.")
def main(preset: str, study: str | None, seed: int | None, seconds: float, cores: int) -> None:
    """Replay a random sample of the committed runs, or a whole study."""
    seed = secrets.randbelow(10**6) if seed is None else seed
    if not study:
        print(f"A sample with seed {seed}. The first use of an algorithm compiles it.", flush=True)
    studies = [study] if study in STUDIES else list(STUDIES)
    replayed = faults = 0
    try:
        for name, tally in verify(preset, studies, None if study else seconds, seed, cores):
            count = tally.same + tally.differing
            print(f"{name}: replayed {count} of {tally.rows} runs, and {tally.same} are the same")
            _list("outdated", tally.outdated)
            _list("DIFFERS", tally.faults)
            sys.stdout.flush()
            replayed, faults = replayed + count, faults + len(tally.faults)
    except (InputError, OSError) as error:
        print(f"ttpkit: {error}", file=sys.stderr)
        sys.exit(2)
    if faults:
        sys.exit(f"Failed: {faults} difference{'s' * (faults > 1)} from the committed rows.")
    if not replayed:
        sys.exit("Failed: there is no committed run that today's code could replay.")
    print(f"Passed: all {replayed} replays gave the tours and packings of their rows.")


if __name__ == "__main__":
    main()
