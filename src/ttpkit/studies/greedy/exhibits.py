"""The greedy study's runs beside the published results, as evidence, tables and figures."""

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis import plots
from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import LEVEL, kruskal_rows, mann_whitney
from ttpkit.analysis.style import COLOURS, panels
from ttpkit.analysis.tables import with_digits
from ttpkit.solvers.greedy import HYPER_HEURISTICS
from ttpkit.studies.greedy.protocol import FIXED, MIXES, REWARDS, STOCHASTIC
from ttpkit.studies.results import Results, abbreviated, published, side_by_side, summarise

TOURS, ITERATIONS = 30, 1000
"""The paper's protocol."""
_CELL = ["instance", "alpha", "algorithm"]
_MIDDLE: dict = {"ha": "center", "va": "center"}
_CITIES = {1: (0, 0), 2: (1, 1), 3: (3, 1), 4: (4, 0)}
_NOTES = {
    2: ("$e_1$: the weight of $e_2$ counts,\nas it lies further on", (0.6, 1.45), COLOURS[0]),
    3: ("$e_2$: already picked", (3.2, 1.45), COLOURS[1]),
    4: ("$e_3$: the weight of $e_2$\ndoes not count", (4.3, -0.5), COLOURS[0]),
}


def published_by_alpha(name: str = "greedy_published") -> pd.DataFrame:
    """Read a published table, in which a fixed capacity has no α."""
    return published(name).fillna({"alpha": FIXED})


def evidence(results: Results) -> Evidence:
    """Runs of one number pack the same tour."""
    theirs = published_by_alpha().assign(runs=TOURS)
    ours = results.runs.rename(columns={"objective": "value"})
    return Evidence(ours, theirs, ("instance", "alpha"), paired=True)


def table1(results: Results) -> pd.DataFrame:
    """List the hyper-heuristics from their definitions."""
    return pd.DataFrame(
        {
            "capacity": "tail bound" if max(heuristic.rewards) > 5 else "fixed",
            "algorithm": name,
            "starts from": "the best reward" if heuristic.starts_from_best else "r1",
            "rewards": ", ".join(f"r{reward}" for reward in heuristic.rewards),
        }
        for name, heuristic in HYPER_HEURISTICS.items()
    )


def table2(results: Results) -> pd.DataFrame:
    """List what each heuristic asks of the one Pack, where the paper has six variants of it."""
    uses: dict[str, tuple[int, ...]] = {f"r{k}": (k,) for k in range(1, 8)}
    uses |= {name: heuristic.rewards for name, heuristic in HYPER_HEURISTICS.items()}
    return pd.DataFrame(
        {
            "heuristic": name,
            "scores after each pick": "yes" if max(rewards) > 3 else "no",
            "a reward per pick": "yes" if len(rewards) > 1 else "no",
            "tail bound": "yes" if max(rewards) > 5 else "no",
        }
        for name, rewards in uses.items()
    )


def means(results: Results, algorithms: tuple[str, ...]) -> pd.DataFrame:
    """Set some heuristics beside their published means."""
    fixed = algorithms != STOCHASTIC
    ours = summarise(results.runs[(results.runs.alpha == FIXED) == fixed], _CELL)
    table = side_by_side(ours, published_by_alpha(), ["instance", "alpha"], algorithms)
    return table.drop(columns="alpha") if fixed else table


def duel(results: Results, reward: str, mix: str) -> pd.DataFrame:
    """Test a hyper-heuristic against a reward, on each instance and at each alpha."""
    rows = []
    for (instance, alpha), runs in results.runs.groupby(["instance", "alpha"], sort=False):
        single, mixed = (runs.objective[runs.algorithm == name] for name in (reward, mix))
        if len(mixed):
            p = kruskal_rows(single.to_numpy()[None], mixed.to_numpy()[None]).item()
            better = "neither" if p >= LEVEL else mix if mixed.mean() > single.mean() else reward
            rows.append((instance, alpha, mann_whitney(single, mixed)[0], p, better))
    ours = pd.DataFrame(rows, columns=["instance", "alpha", "exact p", "p", "better"])
    theirs = published_by_alpha("greedy_published_tests").rename(columns={"p": "published p"})
    theirs["published better"] = [mix if p < LEVEL else "neither" for p in theirs["published p"]]
    table = abbreviated(ours.merge(theirs, how="left"))
    return table.drop(columns="alpha") if mix in MIXES else table


def gaps(results: Results) -> pd.DataFrame:
    """Compare each run with the exact packing of its tour. Under a tail bound, that optimum
    may not fit, so the gap there includes the price of the bound."""
    runs = results.runs
    exact = runs[runs.algorithm == "exact"][["instance", "run", "objective"]]
    shown = runs[runs.algorithm.isin((*REWARDS, *MIXES, *STOCHASTIC))]
    paired = shown.merge(exact.rename(columns={"objective": "optimum"}))
    paired["gap"] = 100 * (paired.optimum - paired.objective) / paired.optimum.abs()
    keys = ["alpha", "instance"]
    table = paired.pivot_table("gap", keys, "algorithm", sort=False)
    table.insert(0, "optimum", paired.groupby(keys).optimum.mean())
    table = table.reset_index().sort_values("alpha", ascending=False, kind="stable")
    table["alpha"] = ["fixed" if alpha == FIXED else f"{alpha:g}" for alpha in table.alpha]
    return with_digits(abbreviated(table), dict.fromkeys(paired.algorithm, 2))


def figure1(results: Results) -> Figure:
    """Draw the four-city tour with which the paper explains r4."""
    figure, (panel,) = panels(height=2.8, width=6)
    for city, (x, y) in _CITIES.items():
        after = city % 4 + 1
        arrow = {"arrowstyle": "-|>", "shrinkA": 13, "shrinkB": 13, "color": "#555555"}
        panel.annotate("", _CITIES[after], (x, y), arrowprops=arrow)
        middle = ((x + _CITIES[after][0]) / 2, (y + _CITIES[after][1]) / 2)
        panel.text(*middle, f"$d_{{{city}{after}}}$", **_MIDDLE, backgroundcolor="w")
        panel.text(x, y, str(city), **_MIDDLE, bbox={"boxstyle": "circle", "fc": "w"})
    for note, place, colour in _NOTES.values():
        panel.text(*place, note, color=colour, **_MIDDLE, fontsize=9)
    panel.set(xlim=(-0.6, 5.2), ylim=(-0.8, 1.8))
    panel.set_axis_off()
    return figure


def shortfalls(results: Results) -> Figure:
    """Sum up Tables 3, 4 and 6."""
    runs = evidence(results)
    fixed, bounded = runs.where(f"alpha == {FIXED}"), runs.where(f"alpha != {FIXED}")
    return plots.shortfalls({"fixed capacity": fixed, "tail bound": bounded}, height=3.8, width=7)
