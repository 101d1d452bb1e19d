"""`make verify`: audits the committed results, replays runs on this machine, and fails on any
difference."""

import random
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

from ttpkit.errors import InputError
from ttpkit.pipeline.listing import itemised
from ttpkit.pipeline.settings import read_config
from ttpkit.runs.committed import row_files
from ttpkit.studies.base import COMMITTED, Settings
from ttpkit.studies.registry import STUDIES, load_study
from ttpkit.verify import options
from ttpkit.verify.audit import Auditor
from ttpkit.verify.kept import RESULTS, advice, changed_on_purpose, committed, label
from ttpkit.verify.replay import replay_all
from ttpkit.verify.sampling import quick_look

SECONDS = 100.0
"""What a sample's runs took, in all, on the machines that made them."""
_ROWLESS = "some runs cannot be replayed, so their lines and the derived CSV files are not checked"


class Tally(NamedTuple):
    """A study's committed rows, how many were replayed and came out the same, what was wrong, and
    notes on what is outdated or could not be checked."""

    rows: int
    replayed: int
    same: int
    faults: list[str]
    notes: list[str]


def verify(
    settings: Settings, studies: list[str], seconds: float | None, seed: int = 0, cores: int = 1
) -> Iterator[tuple[str, Tally]]:
    """Yield each study's outcome. A sample shares the `seconds` evenly among the studies; without
    any, every row is replayed. Outdated rows are replayed like the others, unless their algorithm
    is listed as changed on purpose. The working folder is the project's."""
    folder = RESULTS / settings["preset"]
    auditor, changed = Auditor(settings, committed(folder)), changed_on_purpose(folder)
    for study in studies:
        if study not in settings:
            raise InputError(f"the preset {settings['preset']} has no settings for {study}")
        rows, faults, has_rowless = auditor.audit(load_study(study))
        chosen = [one for one in rows if one.current or one.code not in changed]
        if seconds is not None:
            chosen = quick_look(chosen, seconds / len(studies), random.Random(f"{seed} {study}"))
        chosen.sort(key=lambda one: (one.record.base, one.record.source))
        replays = replay_all(((one, settings) for one in chosen), cores)
        hidden = not (chosen and sys.stderr.isatty())
        with click.progressbar(replays, len(chosen), study, hidden, file=sys.stderr) as bar:
            differing = [(one, outcome.faults) for one, outcome in bar if outcome.faults]
        faults += [f"{one}: {'; '.join(found)}{advice(one)}" for one, found in differing]
        tried, failed = Counter(one.code for one in chosen), {one.code for one, _ in differing}
        notes = [_ROWLESS] * has_rowless
        for code, count in Counter(one.code for one in rows if not one.current).items():
            if code in changed:
                fate = f"it was changed on purpose: {changed[code]}"
            elif not tried[code]:
                fate = (
                    f"none is quick enough for a sample; `make verify STUDY={study}` replays them"
                )
            else:
                fate = "it differs" if code in failed else "no replay differs; run `make adopt`"
            notes.append(f"{count} rows of {label(code)} are outdated, and {fate}")
        yield study, Tally(len(rows), len(chosen), len(chosen) - len(differing), faults, notes)


def _list(title: str, lines: list[str]) -> None:
    if lines:
        print(itemised([f"{title}: {line}" for line in lines]))


@click.command()
@click.option("--preset", help=f"By default that of the config, or else {COMMITTED}.")
@options.config_option
@click.option("--study", type=click.Choice([*STUDIES, "all"]), help="Replay all of its runs.")
@options.seed_option
@click.option("--seconds", type=click.FloatRange(0), default=SECONDS, help="The sample's size.")
@options.cores_option
@options.plain_errors()
def main(
    preset: str | None, config: str | None, study: str | None, seed: int, seconds: float, cores: int
) -> None:
    """Audit the committed results, and replay a random sample of their runs, or a whole study."""
    preset = preset or (read_config(Path(config)) if config else {}).get("preset", COMMITTED)
    settings = options.settings_of(preset, config)
    if not row_files(RESULTS / settings["preset"]):
        sys.exit(
            f"Failed: results/{preset} has no committed rows; see committed_rows in the schema."
        )
    if not study:
        print(f"A sample with seed {seed}. The first use of an algorithm compiles it.", flush=True)
    studies = [study] if study in STUDIES else settings["studies"]
    replayed = faults = 0
    for name, tally in verify(settings, studies, None if study else seconds, seed, cores):
        print(
            f"{name}: replayed {tally.replayed} of {tally.rows} runs, and {tally.same} are the same"
        )
        _list("note", tally.notes)
        _list("DIFFERS", tally.faults)
        sys.stdout.flush()
        replayed, faults = replayed + tally.replayed, faults + len(tally.faults)
    if faults:
        sys.exit(
            f"Failed: {faults} difference{'s' * (faults > 1)} in the committed results. Restore "
            "what was damaged from git, or delete it and run the workflow again."
        )
    if not replayed:
        sys.exit("Failed: there is no committed run that today's code could replay.")
    print(f"Passed: all {replayed} replays gave the tours and packings of their rows.")


if __name__ == "__main__":
    main()
