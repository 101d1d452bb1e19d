"""The index's checks: archived runs that replay here, and published values that recur exactly."""

import hashlib
import os
import random
import secrets
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from ttpkit.analysis.tables import read_csv, write_csv
from ttpkit.catalogue.tables import rows
from ttpkit.runs.rows import changed_on_purpose, code_of, read_rows, row_files
from ttpkit.studies.base import COMMITTED
from ttpkit.studies.results import short
from ttpkit.studies.study import Study, study_named
from ttpkit.verify.sampling import cost, one_of_each, sample
from ttpkit.verify.verify import replay_rows

_SECONDS_PER_STUDY = 3.0
_REPLAYED = "results/{}/replayed.csv"


def replays(preset: str) -> pd.DataFrame | None:
    """Return the counts that `replay_a_few` wrote, for the studies that have committed runs."""
    if not os.path.exists(file := _REPLAYED.format(preset)):
        return None
    counts = read_csv(file).drop(columns="seed").query("`committed runs` > 0")
    return counts if len(counts) else None


def replay_a_few(root: str, preset: str, studies: list[str]) -> None:
    """Replay a small sample of the archived runs in the checkout `root`, and write the counts."""
    seed, lines = secrets.randbelow(10**6), []
    archive = Path(root, "results", COMMITTED)
    changed = changed_on_purpose(archive)
    for study in studies:
        rows = read_rows(file for file in row_files(archive) if file.parts[-3] == study).values()
        replayable = [row for row in rows if code_of(row.record) not in changed]
        chosen = sample(replayable, _SECONDS_PER_STUDY, rng := random.Random(f"{seed} {study}"))
        chosen = chosen or sorted(one_of_each(replayable, rng), key=cost)[:1]
        for fault in (faults := replay_rows(chosen)):
            print(f"A committed run differs: {fault}", file=sys.stderr)
        lines.append((study, len(rows), len(chosen), len(chosen) - len(faults), seed))
    columns = ["study", "committed runs", "replayed here", "the same", "seed"]
    write_csv(_REPLAYED.format(preset), pd.DataFrame(lines, columns=columns))


def _decimals(values: pd.Series) -> int:
    """Return the decimals to which a paper printed its means."""
    return next((d for d in range(9) if np.allclose(values, values.round(d), rtol=1e-13)), 9)


def _constant_means(preset: str, study: Study) -> tuple[str, str, str] | None:
    """Where a paper's runs all gave one value, a run of ours should give it too."""
    if not study.paper:
        return None
    evidence = study.paper.evidence(study.results(preset))
    keys, digits = [*evidence.keys, "algorithm"], _decimals(evidence.theirs["mean"])
    constant = evidence.theirs.loc[evidence.theirs["std"] == 0, [*keys, "mean"]]
    runs = evidence.ours[[*keys, "value"]].merge(constant)
    met = runs[(runs.value - runs["mean"]).abs() <= 0.5 * 10.0**-digits].drop_duplicates(keys)
    if runs.empty:
        return None
    examples = [
        f"{r.algorithm} on {short(r.instance)}: {r.value:.{digits}f}" for r in met.itertuples()
    ]
    count = f"{len(met)} of {len(runs.drop_duplicates(keys))}"
    return f"{study.name}: means with no deviation", count, "".join(examples[:1])


def recurring(preset: str, studies: list[str]) -> pd.DataFrame:
    """Count the published values that recur to their last digit, with an example of each kind."""
    pins = {Path("instances", f"{r['instance']}.ttp"): r["sha256"] for r in rows("instance_sha256")}
    made = [path for path in pins if path.exists()]
    same = [path for path in made if hashlib.sha256(path.read_bytes()).hexdigest() == pins[path]]
    example = "".join(path.name for path in same[:1])
    files = ("checksums of the original instance files", f"{len(same)} of {len(made)}", example)
    means = (_constant_means(preset, study_named(study)) for study in studies)
    lines = [*[files] * bool(made), *filter(None, means)]
    return pd.DataFrame(lines, columns=["what was published", "recur", "for example"])
