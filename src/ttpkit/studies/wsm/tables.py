"""The WSM study's runs beside the published results, as evidence and as tables."""

import pandas as pd

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import FEWEST_PAIRS, LEVEL, wilcoxon_rows
from ttpkit.analysis.tables import with_digits
from ttpkit.catalogue.names import parse_name
from ttpkit.studies.results import Results, abbreviated, means, published, summarise
from ttpkit.studies.wsm.protocol import LETTERS, METHODS, SAMPLES, SPACE

RUNS, SECONDS, COMPETITION_SECONDS, TUNING_RUNS = 30, 600, 18_000, 1000
"""The paper's protocol."""
OUTCOMES = ("wsm better", "no difference", "ndsbrkga better")
PUBLISHED_OUTCOMES = (789, 27, 144)


def _sized(table: pd.DataFrame) -> pd.DataFrame:
    cities = {name: parse_name(name).n_cities for name in table.instance.unique()}
    return table.assign(cities=table.instance.map(cities))


def evidence(results: Results, part: str | None = None) -> Evidence:
    """Return the hypervolumes, in the published box, of one part or else of the longer runs: those
    of the samples and of the thorough instances. Where there are none, the grid's stand in."""
    grid = results.runs.rename(columns={"comparable": "value"})
    sampled = grid.part.isin(SAMPLES)
    longer = sampled | (grid.thorough & ~grid.instance.isin(grid.instance[sampled]))
    grid = grid[grid.part == part if part else longer if longer.any() else grid.part == "grid"]
    table = published("wsm_published")
    theirs = pd.concat(
        table[["instance"]].assign(
            algorithm=name, mean=table[f"{name}_hv_mean"], std=table[f"{name}_hv_std"], runs=RUNS
        )
        for name in METHODS
    )
    return Evidence(_sized(grid.dropna(subset="value")), _sized(theirs))


def part_of(results: Results, part: str) -> pd.DataFrame:
    """Return the runs of "grid", "competition" or "unseen"."""
    return results.runs[results.runs.part == part]


def spelled(value: str | float | None) -> str:
    """Spell the value of a parameter."""
    return "off" if value is None else value if isinstance(value, str) else f"{value:g}"


def table1(results: Results) -> pd.DataFrame:
    """List the search space from its definition."""
    rows = []
    for name, values in SPACE.items():
        span = "{:g} to {:g}, in steps of {:g}".format(*values) if isinstance(values, tuple) else ""
        rows.append((LETTERS[name], name, span or ", ".join(map(spelled, values))))
    return pd.DataFrame(rows, columns=["letter", "parameter", "values"])


def table2(results: Results) -> pd.DataFrame:
    """List the limits."""
    table = published("competition_2019")[["instance", "max_solutions"]]
    return abbreviated(table.rename(columns={"max_solutions": "solutions"}))


def table3(results: Results) -> pd.DataFrame:
    """Rank our means among the published entries."""
    runs = results.successful[results.successful.part == "competition"]
    ours = summarise(runs, ["instance", "algorithm"], "comparable").assign(source="ours")
    theirs = published("competition_2019_table").set_axis(["instance", "algorithm", "mean"], axis=1)
    both = pd.concat((ours, theirs[theirs.instance.isin(ours.instance)].assign(source="published")))
    table = pd.concat(
        g.sort_values("mean", ascending=False) for _, g in both.groupby("instance", sort=False)
    )
    measures = table[["mean", "std"]].add_prefix("hypervolume ")
    table = pd.concat((table[["instance", "algorithm", "source"]], measures), axis=1)
    return with_digits(abbreviated(table), {"mean": 6, "std": 6})


def testable(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the instances that have so many runs that Wilcoxon's test could be significant."""
    counts = runs.groupby(["instance", "algorithm"]).run.transform("size")
    return runs[counts >= FEWEST_PAIRS]


def wilcoxon_counts(results: Results) -> pd.DataFrame:
    """Count the outcomes of Wilcoxon's test on the instances of the grid that have enough runs."""
    ours = [0] * len(OUTCOMES)
    for _, runs in testable(part_of(results, "grid")).groupby("instance"):
        wsm, rival = (runs.hypervolume[runs.algorithm == name] for name in METHODS)
        significant = wilcoxon_rows(wsm.to_numpy()[None], rival.to_numpy()[None]).item() < LEVEL
        ours[1 if not significant else 0 if wsm.mean() > rival.mean() else 2] += 1
    instances = part_of(results, "grid").instance.nunique()
    rows = [
        ("ours", instances, *ours, instances - sum(ours)),
        ("published", sum(PUBLISHED_OUTCOMES), *PUBLISHED_OUTCOMES, 0),
    ]
    return pd.DataFrame(rows, columns=["source", "instances", *OUTCOMES, "too few runs"])


def hypervolumes(results: Results) -> pd.DataFrame:
    """Average ours and the published ones over the same instances."""
    ours = means(part_of(results, "grid"), value="comparable").reindex(columns=["wsm", "ndsbrkga"])
    theirs = published("wsm_published").set_index("instance")[["wsm_hv_mean", "ndsbrkga_hv_mean"]]
    both = ours.join(theirs.set_axis(["published wsm", "published ndsbrkga"], axis=1))
    groups = both.groupby([parse_name(name).base for name in both.index], sort=False)
    table = groups.mean().assign(instances=groups.size()).rename_axis("base").reset_index()
    return with_digits(table, dict.fromkeys(METHODS, 4))


def differences(table: pd.DataFrame) -> pd.DataFrame:
    """Return the percentages of Figures 4, 8 and 9, from a table like the paper's by instance."""
    wsm, rival, best = table.wsm_hv_mean, table.ndsbrkga_hv_mean, table.wsm_best_ttp
    gains = {
        "hypervolume": (wsm - rival) / wsm.combine(rival, max),
        "over_rival": (best - table.ndsbrkga_best_ttp) / table.ndsbrkga_best_ttp.abs(),
        "over_field": (best - table.best_of_21_ttp) / table.best_of_21_ttp.abs(),
    }
    return 100 * pd.DataFrame(gains)


def contest(results: Results) -> tuple[pd.DataFrame, pd.Series]:
    """Return our mean hypervolumes on the competition's instances, and the best entry's."""
    ours = means(results.successful.query("part == 'competition'"), value="comparable")
    return ours, published("competition_2019_table").groupby("instance").hypervolume.max()
