"""`make adopt`: replays a sample of each outdated algorithm's runs, and if all give the same bytes,
counts its runs as current again. No run is rewritten; see `runs/adopted.py`."""

import functools
import os
import random
import shlex
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import click

from ttpkit.api.registry import ALGORITHMS
from ttpkit.errors import InputError, require_choice
from ttpkit.formats.ttp import read_instance
from ttpkit.model.instance import fingerprint
from ttpkit.runs.adopted import Adopted, Adoption
from ttpkit.runs.provenance import cpu_model
from ttpkit.runs.store import STORE
from ttpkit.studies.base import Settings
from ttpkit.verify import options
from ttpkit.verify.inputs import is_at_hand
from ttpkit.verify.kept import (
    RESULTS,
    Code,
    Kept,
    advice,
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
    times: list[tuple[float, float]] = field(default_factory=list)
    """Of each replay that was the same, and of its original."""
    unusable: int = 0
    failed: bool = False


def _say(code: Code, words: str) -> None:
    print(f"{label(code)}: {words}", flush=True)


def _outdated(algorithm: str | None, refused: set[Code]) -> dict[Code, list[Kept]]:
    """Return the outdated runs of all folders, by the code that made them. Runs of `refused` code
    are left out, and so no longer hide the older ones that they replaced."""
    folders = [*(committed(path) for path in sorted(RESULTS.glob("*/"))), stored()]
    if algorithm:
        names = {one.record.algorithm for kept in folders for one in kept}
        require_choice("algorithm", algorithm, sorted(names | {one.name for one in ALGORITHMS}))
    groups: dict[Code, list[Kept]] = defaultdict(list)
    for kept in folders:
        done = {one.record.name for one in kept if one.current and one.folder == STORE}
        for one in in_force([one for one in kept if one.code not in refused]):
            wanted = algorithm in (None, one.record.algorithm)
            if wanted and not one.current and one.record.name not in done:
                groups[one.code].append(one)
    return groups


def _cases(groups: dict[Code, list[Kept]], seed: int) -> Iterator[_Case]:
    """Draw each sample, and say which runs there can be none for."""
    at_hand, hash_of = functools.cache(is_at_hand), functools.cache(_hash_of_file)
    folders = (*RESULTS.glob("*/"), STORE)
    changed = {code: why for path in folders for code, why in changed_on_purpose(path).items()}

    def obstacle(one: Kept) -> str | None:
        if one.code in changed:
            return f"it was changed on purpose: {changed[one.code]}"
        if one.today is None:
            return "its code is gone"
        if not one.record.repeatable:
            return "they had a time limit and no steps, and cannot be replayed"
        if hash_of(one.record.base) not in (None, one.record.instance_hash):
            return f"{one.record.base} has changed since"
        return None

    for code, runs in groups.items():
        for why, count in Counter({k.record.key: obstacle(k) for k in runs}.values()).items():
            if why:
                _say(code, f"{count:,} runs stay outdated, as {why}")
        runs = [one for one in runs if not obstacle(one)]
        distinct = {one.record.key: one for one in reversed(runs)}.values()
        needs = {(one.record.base, bool(one.record.start)) for one in distinct}
        left_out = sorted({base for base, tour in needs if not at_hand(base, tour)})
        usable = [one for one in distinct if one.record.base not in left_out]
        if left_out:
            _say(
                code,
                f"{len(distinct) - len(usable):,} runs stay outdated. {_not_at_hand(left_out)}",
            )
        # A run that ran out of memory has no steps.
        if usable := [k for k in usable if k.record.steps is not None or not k.record.seconds]:
            yield _Case(code, runs, left_out, stratified(usable, random.Random(f"{seed} {code}")))


def _hash_of_file(path: str) -> str | None:
    try:
        return fingerprint(read_instance(path)) if os.path.isfile(path) else None
    except InputError:
        return "no longer an instance"


def _not_at_hand(bases: list[str]) -> str:
    return (
        f"These are not at hand: {', '.join(bases)}. For TSPLIB's bases and stored tours, set "
        "TTPKIT_DATA or add DOWNLOAD=1"
    )


def _adopt(case: _Case, seed: int) -> None:
    """Write the adoption in each folder that has such runs, and compare the times."""
    (now, before), today = map(sum, zip(*case.times, strict=True)), str(case.runs[0].today)
    ratio = now / before if before >= _MEASURABLE else None
    taken = [one for one in case.runs if one.record.base not in case.left_out]
    for folder in sorted({one.folder for one in taken}):
        count = sum(one.folder == folder for one in taken)
        figures = (str(seed), str(len(case.times)), str(count), f"{ratio:.2f}" if ratio else "")
        Adopted(folder).add(Adoption(*case.code, today, *figures, shlex.join(case.left_out)))
    count = len({one.record.key for one in taken})
    words = f"adopted {count:,} runs, as all {len(case.times)} replays are the same"
    if ratio:
        other = {one.record.cpu for one in case.sample} != {cpu_model()}
        words += f". They took {ratio:.2f} times as long as before{', on another CPU' * other}"
        timed = any(one.record.seconds for one in taken)
        if timed and not 1 / _OTHER_SPEED < ratio < _OTHER_SPEED:
            words += (
                ". WARNING: at this speed, new runs with a time limit will not compare with these"
            )
    _say(case.code, words)


def _try(cases: list[_Case], settings: Callable[[Path], Settings], seed: int, cores: int) -> None:
    """Replay the samples. Each algorithm is written down as soon as its sample is done, so an
    interruption loses little."""
    cases.sort(key=lambda case: -sum(map(cost, case.sample)))
    sample = [(case, one) for case in cases for one in case.sample]
    minutes = sum(cost(one) for _, one in sample) / 60
    print(
        f"Replaying {len(sample)} runs, drawn with seed {seed}. That should take "
        f"{minutes:.1f} core-minutes, and any compiling.",
        flush=True,
    )
    by_code = {case.code: case for case in cases}
    wanted = ((one, settings(one.folder)) for case, one in sample if not case.failed)
    for one, outcome in replay_all(wanted, cores):
        case, faults = by_code[one.code], f"{one}: {'; '.join(outcome.faults)}"
        if outcome.unusable:
            case.unusable += 1
            _say(case.code, f"passed over {faults}")
        elif outcome.faults:
            case.failed = True
            _say(case.code, f"NOT ADOPTED, as this differs: {faults}{advice(one)}")
        else:
            case.times.append((outcome.took, one.record.took or 0.0))
        if not case.failed and len(case.times) + case.unusable == len(case.sample):
            if case.unusable > len(case.times):
                case.failed = True
                _say(case.code, "NOT ADOPTED, as most of its sample could not be checked")
            else:
                _adopt(case, seed)


def adopt(algorithm: str | None, config: str | None, seed: int, cores: int) -> bool:
    """Adopt what can be adopted. Return False if runs differ that nothing current replaces."""

    @functools.cache
    def settings(folder: Path) -> Settings:
        is_preset = folder.parent == RESULTS and Path("config", f"{folder.name}.yaml").exists()
        return options.settings_of(folder.name if is_preset else None, config)

    for entry in settings(STORE).get("comparison", {}).get("algorithms", ()):
        if isinstance(entry, dict) and entry["name"].lower() == (algorithm or "").lower():
            own = entry.get("function") or entry.get("algorithm") or algorithm
            algorithm = "external" if "command" in entry else own
    if not (groups := _outdated(algorithm, set())):
        print(f"No run{f' of {algorithm}' * bool(algorithm)} is outdated.")
    seen, refused = set[Code](), set[Code]()
    while cases := list(_cases({c: runs for c, runs in groups.items() if c not in seen}, seed)):
        seen |= groups.keys()
        _try(cases, settings, seed, cores)
        refused |= {case.code for case in cases if case.failed}
        groups = _outdated(algorithm, refused) if refused else {}
    return not (refused and refused & _outdated(algorithm, set()).keys())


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
            "those runs again."
        )


if __name__ == "__main__":
    main()
