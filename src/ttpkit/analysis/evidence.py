"""Our runs beside the published figures for them, and the resampling of those runs."""

import zlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ttpkit.analysis.calibration import calibrate
from ttpkit.arrays import Floats

RESAMPLES, NEARLY_ALL = 1000, 0.975
"""The share of resamples that decides is one end of a 95% interval."""
ROUNDS, NEAR = 20, 0.02
"""A share that is this near to deciding, which is four of its standard errors, is taken from so
many rounds of resamples."""
DRAW = "draw"


@dataclass(frozen=True)
class Draws:
    """Cells summed up, with a row for each draw and case, and a column for each algorithm.

    Our runs as they are, and the published figures, are one draw. Resampled runs are many. Of our
    runs, `sample(*case, algorithm)` gives a cell's values, as an array of draws by runs.
    """

    mean: pd.DataFrame
    std: pd.DataFrame
    runs: pd.DataFrame
    best: pd.DataFrame
    sample: Callable[..., Floats] | None = None

    def of_other_instances(self) -> "Draws":
        """Resample the instances too, in every draw but the first."""
        names = self.mean.loc[0].index.get_level_values("instance")
        rows = [np.flatnonzero(names == name) for name in names.unique()]
        count = len(self.mean) // len(names)
        chosen = generator_for(self.mean).integers(len(rows), size=(count, len(rows)))
        chosen[0] = np.arange(len(rows))
        kept = np.concatenate([rows[k] + len(names) * d for d in range(count) for k in chosen[d]])
        return Draws(*(table.iloc[kept] for table in (self.mean, self.std, self.runs, self.best)))

    def test(self, p_values: Callable[[Floats, Floats], Floats], one: str, other: str) -> pd.Series:
        """Apply a test of rows of runs to two algorithms, in every draw and case."""
        assert self.sample
        both = self.mean.reindex(columns=[one, other]).dropna()
        cases = list(both.index.droplevel(DRAW).unique().to_frame().itertuples(index=False))
        p = [p_values(self.sample(*case, one), self.sample(*case, other)) for case in cases]
        return pd.Series(np.transpose(p).ravel(), both.index)


def generator_for(draws: pd.DataFrame | pd.Series) -> np.random.Generator:
    """Return random numbers of its own for each round of resamples."""
    return np.random.default_rng(int(draws.index.get_level_values(DRAW)[-1]))


def _laid_out(cells: pd.Index, summaries: Floats, round_: int) -> list[pd.DataFrame]:
    """Turn an array of statistics by draws by `cells` into a table of `Draws` for each statistic.
    The first draw of every round has the number 0."""
    places = pd.Series(np.arange(len(cells)), cells).unstack("algorithm", fill_value=-1)
    count = summaries.shape[1]
    draws = np.r_[0, np.arange(1, count) + round_ * count]
    rows = places.iloc[np.tile(np.arange(len(places)), count)]
    rows = rows.set_index(pd.Index(draws.repeat(len(places)), name=DRAW), append=True)
    index = rows.reorder_levels([DRAW, *places.index.names]).index
    values = np.where(places >= 0, summaries[:, :, places], np.nan)
    return [
        pd.DataFrame(one.reshape(len(index), -1), index, places.columns).dropna(how="all")
        for one in values
    ]


@dataclass(frozen=True)
class Evidence:
    """`ours` has a row per run, with its `value`. `theirs` has a row per published cell, with its
    `mean`, `std` and number of `runs`. Both have `algorithm`, and the `keys` that name a case.

    Runs are `paired` if those of one number on one instance share something, such as their tour.
    """

    ours: pd.DataFrame
    theirs: pd.DataFrame
    keys: tuple[str, ...] = ("instance",)
    paired: bool = False

    def where(self, query: str) -> "Evidence":
        """Keep the rows of both sides that match a query."""
        return replace(self, ours=self.ours.query(query), theirs=self.theirs.query(query))

    def of(self, *algorithms: str) -> "Evidence":
        """Keep these algorithms on both sides."""
        return self.where(f"algorithm in {list(algorithms)}")

    def calibration(self) -> pd.DataFrame:
        """Set our means against the published ones."""
        return calibrate(self.ours, self.theirs, self.keys)

    def shared(self) -> "Evidence":
        """Keep the cases that both sides have."""
        ours, theirs = (side.set_index(list(self.keys)).index for side in (self.ours, self.theirs))
        kept = self.ours[ours.isin(theirs)], self.theirs[theirs.isin(ours)]
        return Evidence(*kept, self.keys, self.paired)

    def published(self) -> Draws:
        """Return the published cells; `best` is their `max`, where that is known."""
        cells = self.theirs.assign(**{DRAW: 0}).set_index([DRAW, *self.keys, "algorithm"])
        cells = cells.reindex(columns=["mean", "std", "runs", "max"])
        return Draws(*(cells[name].unstack().sort_index() for name in cells))

    def repeated(self, runs: int) -> Draws:
        """Simulate exact repeats of the published experiment with so many runs a cell, taking each
        cell's runs to be normal, with its published mean and deviation."""
        once, rng = self.published(), np.random.default_rng(0)
        mean, std = (
            pd.concat(dict.fromkeys(range(RESAMPLES), table.loc[0]), names=[DRAW])
            for table in (once.mean, once.std)
        )
        mean += std * rng.normal(size=std.shape) / np.sqrt(runs)
        std *= np.sqrt(rng.chisquare(runs - 1, std.shape) / (runs - 1))
        return Draws(mean, std, 0 * mean + runs, np.nan * mean)

    def measured(self, resampled: bool = False, round_: int = 0) -> Draws:
        """Return our cells as they are and, if `resampled`, with their runs drawn many times.

        Each `round_` has other draws. A resample's best run is never above the true one, so those
        are centred on it.
        """
        groups = self.ours.sort_values("run", kind="stable").groupby([*self.keys, "algorithm"])
        values = {cell: own.to_numpy(float) for cell, own in groups.value}

        def sample(*cell: Hashable) -> Floats:
            name = " ".join(map(str, cell[:1] if self.paired else cell))
            rng = np.random.default_rng([zlib.crc32(name.encode()), round_])
            count = len(values[cell])
            chosen = rng.integers(count, size=(RESAMPLES if resampled else 1, count))
            chosen[0] = np.arange(count)
            return values[cell][chosen]

        def summary(draws: Floats) -> tuple[Floats, ...]:
            count, best = draws.shape[1], draws.max(axis=1)
            deviation = draws.std(axis=1, ddof=int(count > 1))
            best[1:] += (best[0] - best).mean()
            return draws.mean(axis=1), deviation, np.full(len(draws), count), best

        summaries = np.stack([summary(sample(*cell)) for cell in values], axis=-1)
        mean, std, counts, best = _laid_out(groups.size().index, summaries, round_)
        return Draws(mean, std, counts, best, sample)
