"""The greedy study's runs beside the published results, as evidence, tables and figures."""

import pandas as pd
from matplotlib.figure import Figure

from ttpkit.analysis import plots
from ttpkit.analysis.calibration import by_algorithm, calibrate
from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.statistics import LEVEL, kruskal_rows, mann_whitney, signed_ranks
from ttpkit.analysis.style import COLOURS, panels
from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import YOURS
from ttpkit.solvers.greedy import HYPER_HEURISTICS
from ttpkit.studies.greedy.protocol import AT_OTHER_RATE, FIXED, MIXES, STATED_RATE, STOCHASTIC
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


def _yours(runs: pd.DataFrame) -> list[str]:
    """Return the labels of the user's rewards and mixes."""
    return [name for name in runs.algorithm.unique() if name.startswith(YOURS)]


def about_yours(results: Results) -> str:
    """Explain the user's labels, if there are any."""
    words = f'"{YOURS}NAME" is a reward of yours, or a hyper-heuristic with your rewards added. '
    return words if _yours(results.runs) else ""


def evidence(results: Results, with_yours: bool = False) -> Evidence:
    """Runs of one number pack the same tour. The user's are no evidence on the paper."""
    theirs = published_by_alpha().assign(runs=TOURS)
    ours = results.runs.rename(columns={"objective": "value"})
    ours = ours if with_yours else ours[~ours.algorithm.isin(_yours(ours))]
    return Evidence(ours, theirs, ("instance", "alpha"), paired=True)


def _heuristics(results: Results) -> dict[str, list[str]]:
    """Return the rewards that each heuristic uses."""
    uses = {f"r{k}": [f"r{k}"] for k in range(1, 8)}
    uses |= {name: [f"r{k}" for k in one.rewards] for name, one in HYPER_HEURISTICS.items()}
    yours = {name: name.removeprefix(YOURS) for name in _yours(results.runs)}
    added = [name for name, bare in yours.items() if bare not in HYPER_HEURISTICS]
    return uses | {n: [n] if n in added else uses[bare] + added for n, bare in yours.items()}


def table1(results: Results) -> pd.DataFrame:
    """List the hyper-heuristics from their definitions."""
    return pd.DataFrame(
        {
            "capacity": "tail bound" if "r7" in rewards else "fixed",
            "algorithm": name,
            "starts from": "the best reward" if mix.starts_from_best else "r1",
            "rewards": ", ".join(rewards),
        }
        for name, rewards in _heuristics(results).items()
        if (mix := HYPER_HEURISTICS.get(name.removeprefix(YOURS)))
    )


def table2(results: Results) -> pd.DataFrame:
    """List what each heuristic asks of the one Pack, where the paper has six variants of it."""
    return pd.DataFrame(
        {
            "heuristic": name,
            "scores after each pick": "yes" if {*uses} & {"r4", "r5", "r6", "r7"} else otherwise,
            "a reward per pick": "yes" if len(uses) > 1 else "no",
            "tail bound": "yes" if {*uses} & {"r6", "r7"} or uses[0].startswith(YOURS) else "no",
        }
        for name, uses in _heuristics(results).items()
        for otherwise in ["if it reads the load" if name.startswith(YOURS) else "no"]
    )


def means(results: Results, algorithms: tuple[str, ...]) -> pd.DataFrame:
    """Set some heuristics beside their published means, and the user's of that kind after them."""
    fixed, uses = algorithms != STOCHASTIC, _heuristics(results)
    ours = summarise(results.runs[(results.runs.alpha == FIXED) == fixed], _CELL)
    own = [n for n in _yours(ours) if not fixed or (len(uses[n]) > 1) == (algorithms == MIXES)]
    table = side_by_side(ours, published_by_alpha(), ["instance", "alpha"], [*algorithms, *own])
    return table.drop(columns="alpha") if fixed else table


def duel(results: Results, reward: str, mix: str) -> pd.DataFrame:
    """Test a hyper-heuristic against a reward, on each instance and at each alpha. The user's
    heuristics are tested against it too, and then every row also has a test paired by tour."""
    rows, own = [], _yours(results.runs)
    for case, runs in results.runs.groupby(["instance", "alpha"], sort=False):
        values = {name: one.to_numpy() for name, one in runs.groupby("algorithm").objective}
        for name in (mix, *_yours(runs)) if mix in values else ():
            base, other = values[reward], values[name]
            p = kruskal_rows(base[None], other[None]).item()
            better = "neither" if p >= LEVEL else name if other.mean() > base.mean() else reward
            better = better if len(base) > 3 else "too few tours to test"
            exact, paired = mann_whitney(base, other)[0], signed_ranks(base, other)[0]
            rows.append((*case, name, exact, p, better, paired))
    ours = pd.DataFrame(rows, columns=[*_CELL, "exact p", "p", "better", "paired p"])
    theirs = published_by_alpha("greedy_published_tests").rename(columns={"p": "published p"})
    theirs["published better"] = [mix if p < LEVEL else "neither" for p in theirs["published p"]]
    table = abbreviated(ours.merge(theirs.assign(algorithm=mix), how="left"))
    return table.drop(columns=["alpha"] * (mix in MIXES) + ["algorithm", "paired p"] * (not own))


def gaps(results: Results) -> pd.DataFrame:
    """Compare each run with the exact packing of its tour. Under a tail bound, that optimum
    may not fit, so the gap there includes the price of the bound."""
    runs = results.runs
    exact = runs[runs.algorithm == "exact"][["instance", "run", "objective"]]
    shown = runs[runs.algorithm.isin(_heuristics(results))]
    paired = shown.merge(exact.rename(columns={"objective": "optimum"}))
    paired["gap"] = 100 * (paired.optimum - paired.objective) / paired.optimum.abs()
    keys = ["alpha", "instance"]
    table = paired.pivot_table("gap", keys, "algorithm", sort=False)
    table.insert(0, "optimum", paired.groupby(keys).optimum.mean())
    table = table.reset_index().sort_values("alpha", ascending=False, kind="stable")
    table["alpha"] = ["fixed" if alpha == FIXED else f"{alpha:g}" for alpha in table.alpha]
    return with_digits(abbreviated(table), dict.fromkeys(paired.algorithm, 2))


def mutation_rates(results: Results) -> pd.DataFrame:
    """Set the hyper-heuristics against their published means, at each rate at which they ran."""
    runs, key = evidence(results), "mutation rate"
    ours = runs.ours[runs.ours.algorithm.str.fullmatch(f"hh[1-5]({AT_OTHER_RATE})?")]
    ours = ours.assign(algorithm=ours.algorithm.str.removesuffix(AT_OTHER_RATE))
    ours[key] = ours.mutation_rate.astype(float).fillna(STATED_RATE)
    theirs = runs.theirs.merge(ours[key].drop_duplicates(), how="cross")
    return by_algorithm(calibrate(ours, theirs, [*runs.keys, key]), [key])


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
    runs = evidence(results, with_yours=True)
    fixed, bounded = runs.where(f"alpha == {FIXED}"), runs.where(f"alpha != {FIXED}")
    return plots.shortfalls({"fixed capacity": fixed, "tail bound": bounded}, height=3.8, width=7)
