"""`make table`: writes the package's table of best known values.

Our columns come from the committed rows and the records. The published ones come from the package's
tables of published figures.
"""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ttpkit.catalogue.best_known import PUBLISHED, TABLE, Printed
from ttpkit.catalogue.tables import DATA, rows
from ttpkit.control.status import EMPTY_HANDED
from ttpkit.files import write_file
from ttpkit.runs.record import Record
from ttpkit.runs.rows import read_records, row_files
from ttpkit.search.calls import command_line
from ttpkit.studies.base import COMMITTED

_FIRST_ROWS = "b35b803"
"""The release whose rows name no commit, and at which they replay."""
_PAPERS = (
    ("greedy_published", "mean", "pathiragedon2026-mean"),
    ("rws_published", "mean", "yang2020-mean"),
    ("rws_published_exponents", "solver1", "yang2020-mean"),
    ("rws_published_exponents", "solver2", "yang2020-mean"),
    ("wsm_published", "wsm_best_ttp", "wsm-best30"),
    ("wsm_published", "ndsbrkga_best_ttp", "ndsbrkga-best30"),
    ("ibea_published", "reward_max", "wu2018-best"),
    ("ma2b_published", "reward_max", "wu2018-best"),
)
"""The table, the column and the label of the five papers' objectives under the fixed capacity. The
paper on scenarios has none. WSM's `best_of_21_ttp` is left out, as it exceeds proved optima."""


class Found(NamedTuple):
    """One of our values, what its run proved, and how to make it again."""

    value: float
    algorithm: str
    commit: str
    replay: str
    optimal: bool = False
    upper_bound: float | None = None


def highest_published() -> dict[str, tuple[str, str]]:
    """Return each instance's highest published value as it was printed, with its source's label."""
    highest = {row["instance"]: (row["value"], row["source"]) for row in rows("published_values")}
    for table, column, label in _PAPERS:
        for row in rows(table):
            fixed_capacity = not row.get("alpha")
            if fixed_capacity and float(row[column]) > float(highest[row["instance"]][0]):
                highest[row["instance"]] = row[column], label
    return highest


def _replay(command: str, options: dict[str, object], parameters: dict[str, object]) -> str:
    """Spell a command as briefly as the table needs: without the program's and the instance's
    names, the default algorithm, or steps that the iterations imply. The value checks a replay."""
    needless = {"algorithm": options.get("algorithm") == "tandem", "steps": not options["seconds"]}
    given = {name: value for name, value in options.items() if not needless.get(name)}
    words = command_line(command, "INSTANCE", given, parameters).split(" ")
    return " ".join([command, *words[3:]])


def _of_row(run: Record) -> Found:
    assert run.objective is not None
    names = ("algorithm", "seed", "seconds", "iterations", "steps")
    options = {name: getattr(run, name) for name in names}
    options["max_solutions"] = run.keep or run.solutions
    commit = (run.commit or _FIRST_ROWS)[:7] + "-dirty" * (run.commit or "").endswith("-dirty")
    replay = _replay(run.command, options, run.parameters)
    return Found(run.objective, run.algorithm, commit, replay, bool(run.optimal), run.upper_bound)


def _our_values(results: Path) -> Iterator[tuple[str, Found]]:
    """Yield the records, and each committed run that its command alone makes again, with the hash
    of the instance. That leaves out the runs on a fixed tour or from a stored one, and those under
    another capacity rule."""
    for line in csv.DictReader((results / "records/records.csv").read_text().splitlines()):
        replay = _replay("solve", {name: line[name] for name in ("seed", "seconds", "steps")}, {})
        record = Found(float(line["objective"]), "tandem", line["commit"], replay)
        yield line["instance_hash"], record
    for path in row_files(results / COMMITTED):
        for run in read_records(path):
            plain = run.command != "pack" and not (run.rule or run.start)
            if plain and run.status not in EMPTY_HANDED:
                yield run.instance_hash, _of_row(run)


def _best(found: list[Found]) -> Found:
    """Of the runs that are level with the highest, take one with a proof, or else tandem's."""
    highest = Printed(max(one.value for one in found))
    level = (one for one in found if Printed(one.value).against(highest) == 0)
    return min(level, key=lambda one: (not one.optimal, one.algorithm != "tandem", len(one.replay)))


def line_of(instance: str, published: str, source: str, found: list[Found]) -> dict[str, str]:
    """Return an instance's line, given the `published` value as it was printed."""
    theirs, ours = Printed.of(published), _best(found) if found else None
    bound = min((one.upper_bound for one in found if one.upper_bound is not None), default=None)
    if ours and bound is not None and Printed(ours.value).against(Printed(bound)) > 0:
        raise AssertionError(f"{instance}: {ours.value} is above the proved bound {bound}")
    possible = bound is None or theirs.against(Printed(bound)) <= 0
    if ours and not (possible and theirs.against(Printed(ours.value)) > 0):
        best = {"value": f"{ours.value:.12g}", "source": ours.algorithm}
    else:
        best = {"value": published, "source": PUBLISHED + source}
    return {
        "instance": instance,
        **best,
        "optimal": "yes" if ours and ours.optimal else "no",
        "upper_bound": "" if bound is None else f"{bound:.12g}",
        "published": published,
        "published_source": source,
        "ours": f"{ours.value:.12g}" if ours else "",
        "commit": ours.commit if ours else "",
        "replay": ours.replay if ours else "",
    }


def table_text(results: Path) -> str:
    """Return the table that follows from the folder of all results. A run counts for the instance
    whose content it solved, whatever its file was called."""
    found, published = defaultdict(list), highest_published()
    for instance_hash, one in _our_values(results):
        found[instance_hash].append(one)
    lines = [
        line_of(row["instance"], *published[row["instance"]], found[row["instance_hash"]])
        for row in rows("instance_hashes")
    ]
    writer = csv.DictWriter(text := io.StringIO(), list(lines[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(lines)
    return text.getvalue()


if __name__ == "__main__":
    write_file(DATA / f"{TABLE}.csv", table_text(Path("results")))
