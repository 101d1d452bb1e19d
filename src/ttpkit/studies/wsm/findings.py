"""What the WSM paper does not say."""

from collections.abc import Iterator

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.studies.results import Results
from ttpkit.studies.wsm.evidence import evidence
from ttpkit.studies.wsm.protocol import published_parameters
from ttpkit.studies.wsm.tables import CLAIMED_RECORDS, published_records

_MEANS = ("mean", "published mean")


def _in_their_data(results: Results) -> Iterator[tuple[str, str]]:
    """Yield the findings that need none of our runs."""
    if (records := published_records(results)) != CLAIMED_RECORDS:
        side = "higher" if records < CLAIMED_RECORDS else "lower"
        yield (
            f"Its count of new best TTP solutions is {side} than its results give.",
            f"It states {CLAIMED_RECORDS}; its published results give {records}.",
        )
    detours = [parameters["detour"] for parameters in published_parameters().values()]
    if detours.count(1):
        yield (
            "In our copy, its list of values for tuning omits β = 1.",
            f"Yet {detours.count(1)} of its {len(detours)} tuned settings use it.",
        )


def _tilt(cells: pd.DataFrame, instances: str) -> Iterator[tuple[str, str]]:
    """Say which method is further above its published hypervolumes in some cells."""
    if len(gaps := cells.groupby("algorithm").gap.mean()):
        tilt = gaps.wsm - gaps.ndsbrkga
        ahead = "WSM" if tilt > 0 else "NDS-BRKGA"
        favoured = f"neither method by as much as {PERCENT:g}%" if abs(tilt) < PERCENT else ahead
        means = [cells.pivot(index="instance", columns="algorithm", values=c) for c in _MEANS]
        ours, theirs = (table.wsm > table.ndsbrkga for table in means)
        yield (
            f"On the {len(ours)} instances {instances}, our runs favour {favoured}, compared with "
            "its runs of ten minutes.",
            f"From their published hypervolumes, our WSM differs by {gaps.wsm:+.2f}% on average, "
            f"and our NDS-BRKGA by {gaps.ndsbrkga:+.2f}%. WSM is ahead on {ours.sum()} of these "
            f"instances in our runs, and on {theirs.sum()} in the published ones; the same method "
            f"is ahead in both on {(ours == theirs).sum()}.",
        )


def findings(results: Results) -> Iterator[tuple[str, str]]:
    """Yield each finding with its evidence. One that the data have no evidence on is left out."""
    yield from _in_their_data(results)
    judged = evidence(results)
    yield from _tilt(judged.calibration(), "on which we judge its claims")
    grid = evidence(results, "grid").calibration()
    yield from _tilt(grid[~grid.instance.isin(judged.ours.instance)], "that have only short runs")
