"""`make adopt`: replays a sample of each outdated algorithm's runs, and if all give the same bytes,
counts its runs as current again. No run is rewritten; see `runs/adopted.py`."""

import functools
import os
import random
import shlex
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import click

from ttpkit.api.registry import ALGORITHMS
from ttpkit.errors import require_choice
from ttpkit.formats.ttp import read_instance
from ttpkit.model.instance import fingerprint
from ttpkit.runs.adopted import Adopted, Adoption
from ttpkit.runs.provenance import cpu_model
from ttpkit.studies.base import Settings
from ttpkit.verify import options
from ttpkit.verify.inputs import is_at_hand
from ttpkit.verify.kept import (
    CHANGED,
    RESULTS,
    Code,
    Kept,
    changed_on_purpose,
    committed,
    in_force,
    label,
    stored,
)
from ttpkit.verify.replay import replay_all
from ttpkit.verify.sampling import cost, stratified

_OTHER_SPEED = 1.5
"""Times on a shared machine vary by less than this factor."""
_MEASURABLE = 1.0
"""Seconds. A sample that took less says nothing of speed."""


@dataclass
class _Case:
    """The outdated `runs` of one version of an algorithm, and how their `sample` has fared."""

    code: Code
    runs: list[Kept]
    left_out: list[str]
    sample: list[Kept]
    times: list[float] = field(default_factory=list)
    failed: bool = False


def _say(code: Code, words: str) -> None:
    print(f"{label(code)}: {words}", flush=True)


def _outdated(algorithm: str | None) -> dict[Code, list[Kept]]:
    """Return the outdated runs of all folders, by the code that made them."""
    folders = [*(committed(path) for path in sorted(RESULTS.glob("*/"))), stored()]
    if algorithm:
        names = {one.record.algorithm for kept in folders for one in kept}
        require_choice("algorithm", algorithm, sorted(names | {one.name for one in ALGORITHMS}))
    groups: dict[Code, list[Kept]] = defaultdict(list)
    for one in (one for kept in folders for one in in_force(kept)):
        if not one.current and algorithm in (None, one.record.algorithm):
            groups[one.code].append(one)
    return groups


def _cases(groups: dict[Code, list[Kept]], seed: int) -> Iterator[_Case]:
    """Draw each sample, or say why there can be none."""
    at_hand, hash_of = functools.cache(is_at_hand), functools.cache(_hash_of_file)
    changed = {c: why for path in RESULTS.glob("*/") for c, why in changed_on_purpose(path).items()}
    for code, runs in groups.items():
        # A run on a file that has changed since can never be asked for again.
        runs = [k for k in runs if hash_of(k.record.base) in (None, k.record.instance_hash)]
        distinct = {one.record.key: one for one in reversed(runs)}.values()
        timeless = [k for k in distinct if k.record.steps is not None or not k.record.seconds]
        left_out = sorted({k.record.base for k in timeless if not at_hand(k.record.base)})
        usable = [one for one in timeless if one.record.base not in left_out]
        stay = f"{len(distinct):,} runs stay outdated"
        if not runs:
            continue
        if code in changed:
            _say(code, f"{stay}, as it was changed on purpose: {changed[code]}")
        elif runs[0].today is None:
            _say(code, f"{stay}, as its code is gone")
        elif not timeless:
            _say(code, f"{stay}, as they had a time limit and no steps, and cannot be replayed")
        elif not usable:
            _say(code, f"{stay}. {_not_at_hand(left_out)}")
        else:
            yield _Case(code, runs, left_out, stratified(usable, random.Random(f"{seed} {code}")))


def _hash_of_file(path: str) -> str | None:
    return fingerprint(read_instance(path)) if os.path.isfile(path) else None


def _not_at_hand(bases: list[str]) -> str:
    return (
        f"These are not at hand: {', '.join(bases)}. For TSPLIB's bases, set TTPKIT_DATA or add "
        "DOWNLOAD=1"
    )


def _adopt(case: _Case, seed: int) -> None:
    """Write the adoption in each folder that has such runs, and compare the times."""
    before, today = sum(one.record.took or 0 for one in case.sample), str(case.runs[0].today)
    ratio = sum(case.times) / before if before >= _MEASURABLE else None
    taken = [one for one in case.runs if one.record.base not in case.left_out]
    for folder in sorted({one.folder for one in taken}):
        count = sum(one.folder == folder for one in taken)
        figures = (str(seed), str(len(case.sample)), str(count), f"{ratio:.2f}" if ratio else "")
        Adopted(folder).add(Adoption(*case.code, today, *figures, shlex.join(case.left_out)))
    count, all_runs = (len({one.record.key for one in runs}) for runs in (taken, case.runs))
    words = f"adopted {count:,} runs, as all {len(case.sample)} replays are the same"
    if ratio:
        other = {one.record.cpu for one in case.sample} != {cpu_model()}
        words += f". They took {ratio:.2f} times as long as before{', on another CPU' * other}"
        timed = any(one.record.seconds for one in taken)
        if timed and not 1 / _OTHER_SPEED < ratio < _OTHER_SPEED:
            words += (
                ". WARNING: at this speed, new runs with a time limit will not compare with these"
            )
    if case.left_out:
        words += f". {all_runs - count:,} runs stay outdated. {_not_at_hand(case.left_out)}"
    _say(case.code, words)


def adopt(algorithm: str | None, config: str | None, seed: int, cores: int) -> bool:
    """Adopt what can be adopted, and say whether no replay differed. Each algorithm is written down
    as soon as its sample is done, so an interruption loses little."""

    @functools.cache
    def settings(folder: Path) -> Settings:
        is_preset = folder.parent == RESULTS and Path("config", f"{folder.name}.yaml").exists()
        return options.settings_of(folder.name if is_preset else None, config)

    settings(Path())  # They may say where the coordinates are.
    if not (groups := _outdated(algorithm)):
        print(f"No run{f' of {algorithm}' * bool(algorithm)} is outdated.")
    cases = sorted(_cases(groups, seed), key=lambda case: -sum(map(cost, case.sample)))
    if sample := [(case, one) for case in cases for one in case.sample]:
        minutes = sum(cost(one) for _, one in sample) / 60
        print(
            f"Replaying {len(sample)} runs, drawn with seed {seed}. That should take "
            f"{minutes:.1f} core-minutes, and any compiling.",
            flush=True,
        )
    by_code = {case.code: case for case in cases}
    wanted = ((one, settings(one.folder)) for case, one in sample if not case.failed)
    for one, outcome in replay_all(wanted, cores):
        case = by_code[one.code]
        case.times.append(outcome.took)
        if outcome.faults:
            case.failed = True
            _say(case.code, f"NOT ADOPTED, as this differs: {one}: {'; '.join(outcome.faults)}")
        elif not case.failed and len(case.times) == len(case.sample):
            _adopt(case, seed)
    return not any(case.failed for case in cases)


@click.command()
@click.option("--algorithm", help="Only this one.")
@options.config_option
@options.seed_option
@options.cores_option
@click.option("--download", is_flag=True, help="Get the large TSPLIB bases from the web.")
@options.plain_errors()
def main(algorithm: str | None, config: str | None, seed: int, cores: int, download: bool) -> None:
    """Count outdated runs as current again, if a sample of them replays."""
    if not download:
        os.environ["TTPKIT_MIRRORS"] = ""
    if algorithm and ":" not in algorithm:
        algorithm = algorithm.lower()
    if not adopt(algorithm, config, seed, cores):
        sys.exit(
            "Failed: today's code gives other results. If that is meant, the workflow computes "
            f"those runs again; until it has, list committed ones in results/PRESET/{CHANGED}."
        )


if __name__ == "__main__":
    main()
