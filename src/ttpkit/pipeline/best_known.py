"""`make table`: writes the package's table of best known values.

Our values are those of the stored solutions. The exact solver's bounds and the published values
come from the package's other tables.
"""

import pandas as pd

from ttpkit.catalogue.best_known import PUBLISHED, TABLE, Printed
from ttpkit.catalogue.names import bases
from ttpkit.catalogue.solutions import stored_values
from ttpkit.catalogue.tables import DATA, rows, rows_by
from ttpkit.files import write_file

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


def highest_published() -> dict[str, tuple[str, str]]:
    """Return each instance's highest published value as it was printed, with its source's label."""
    highest = {row["instance"]: (row["value"], row["source"]) for row in rows("published_values")}
    for table, column, label in _PAPERS:
        for row in rows(table):
            fixed_capacity = not row.get("alpha")
            if fixed_capacity and float(row[column]) > float(highest[row["instance"]][0]):
                highest[row["instance"]] = row[column], label
    return highest


def least_bounds() -> dict[str, float]:
    """Return the least bound that is proved under the fixed capacity, by the instance's hash."""
    bounds = [(row["instance_hash"], float(row["upper_bound"])) for row in rows("proved_bounds")]
    return dict(sorted(bounds, reverse=True))


def line_of(
    instance: str, published: str, label: str, ours: tuple[float, str] | None, bound: float | None
) -> dict[str, str]:
    """Return an instance's line, given the `published` value as it was printed, and the value and
    the source of the stored solution."""
    theirs = Printed.of(published)
    side = Printed(ours[0]).against(Printed(bound)) if ours and bound is not None else -1
    if side > 0:
        raise AssertionError(f"{instance}: {ours} is above the proved bound {bound}")
    possible = bound is None or theirs.against(Printed(bound)) <= 0
    if ours and not (possible and theirs.against(Printed(ours[0])) > 0):
        best = {"value": f"{ours[0]:.12g}", "source": ours[1]}
    else:
        best = {"value": published, "source": PUBLISHED + label}
    return {
        "instance": instance,
        **best,
        "optimal": "yes" if side == 0 else "no",
        "upper_bound": "" if bound is None else f"{bound:.12g}",
        "published": published,
        "published_source": label,
        "ours": f"{ours[0]:.12g}" if ours else "",
    }


def table_text() -> str:
    """Return the table that follows from the stored solutions, and the proved bounds."""
    published, bounds = highest_published(), least_bounds()
    ours = {name: one for base in bases() for name, one in stored_values(base).items()}
    lines = [
        line_of(name, *published[name], ours.get(name), bounds.get(row["instance_hash"]))
        for name, row in rows_by("instance_hashes", "instance").items()
    ]
    return pd.DataFrame(lines).to_csv(index=False, lineterminator="\n")


def write_table() -> None:
    """Bring the table up to date."""
    write_file(DATA / f"{TABLE}.csv", table_text())


if __name__ == "__main__":
    write_table()
