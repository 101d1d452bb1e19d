"""What the WSM paper claims, and our findings, which it does not mention."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import FEWEST_INSTANCES, ONLY_A_FIGURE, Claim, joined, lacking
from ttpkit.analysis.criteria import (
    ALL,
    ALMOST_ALL,
    MOST,
    Outcome,
    ahead,
    centred,
    counted,
    deciding,
    leads,
    level,
)
from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.analysis.statistics import LEVEL, wilcoxon_rows
from ttpkit.catalogue.names import KINDS, parse_name
from ttpkit.studies.results import Results, published
from ttpkit.studies.wsm.protocol import GENERAL, LARGE, TUNED, published_parameters
from ttpkit.studies.wsm.tables import (
    CLAIMED_RECORDS,
    COMPETITION_SECONDS,
    METHODS,
    PUBLISHED_OUTCOMES,
    RUNS,
    SECONDS,
    TUNING_RUNS,
    evidence,
    part_of,
    published_records,
    testable,
)

_PAIR = (("wsm",), ("ndsbrkga",))
_UNPUBLISHED = pd.DataFrame(columns=["instance", "algorithm", "mean", "std", "runs"])
_MEANS = ("mean", "published mean")


def _source(table: pd.DataFrame) -> str | None:
    """Name the bases that some runs or groups were drawn from, if they were."""
    return next(iter(table.get("drawn from", pd.Series()).dropna()), None)


def _breadth(runs: Evidence) -> str | None:
    """Name what instances of our own choice lack to stand for the paper's."""
    names = runs.ours.instance.unique()
    kinds = {parse_name(name).kind for name in names}
    return lacking(kinds_of_item=(len(kinds), len(KINDS)), instances=(len(names), FEWEST_INSTANCES))


def _tuning(results: Results, cells: pd.DataFrame) -> list[Claim]:
    tuned = results.data("tuned").rename(columns={"group": "instance"})
    weak = lacking(runs_of_tuning=(tuned.filter(["experiments"]).min().min(), TUNING_RUNS))
    chosen = {group: one["distribution"] for group, one in published_parameters().items()}
    uniform = Evidence(
        tuned.assign(algorithm="wsm", run=0, value=1.0 * (tuned.distribution == "uniform")),
        pd.DataFrame({"instance": list(chosen), "algorithm": "wsm"}).assign(
            mean=[1.0 * (name == "uniform") for name in chosen.values()]
        ),
    )
    runs = part_of(results, "unseen").rename(columns={"hypervolume": "value"})
    unseen = Evidence(runs, _UNPUBLISHED).where("instance.str.match('(?!pr76_|rl11849_)')")

    def same(draws: Draws) -> Outcome:
        gains = leads(draws.mean, [TUNED], [GENERAL])
        outcome = counted(gains.abs() < PERCENT, ALL, PERCENT)
        return outcome._replace(
            words=f"the two are within {PERCENT:g}% of each other {outcome.words}. We chose these "
            "instances, as the paper names only two of its groups, so the verdict covers ours only"
        )

    return [
        Claim(
            "Tuning chooses the uniform distribution for almost all groups (Section 4.2)",
            uniform,
            lambda draws: counted(draws.mean.wsm > 0, ALMOST_ALL, PERCENT, "groups"),
            others=("wsm",),
            lacks=weak,
            sample=_source(tuned),
            fewest_runs=1,
            calibration=cells,
        ),
        Claim(
            "On unseen instances the general parameters do as well as tuned ones, except on pr76 "
            "and rl11849 (Section 4.2)",
            unseen,
            same,
            others=("wsm",),
            lacks=joined(weak, _breadth(unseen)),
            seconds=SECONDS,
            their_outcome=ONLY_A_FIGURE,
            calibration=cells,
        ),
    ]


def _competition(results: Results) -> Claim:
    table = published("competition_2019").set_index("instance")
    table = table[[parse_name(name).n_cities >= LARGE for name in table.index]]
    entries = table[["hv_hpi", "hv_ndsbrkga"]].max(axis=1)
    runs = part_of(results, "competition").rename(columns={"comparable": "value"})
    theirs = table.hv_wsm_5h.rename("mean").reset_index().assign(algorithm="wsm", std=0.0, runs=1)

    def check(draws: Draws) -> Outcome:
        best = entries[draws.mean.index.get_level_values("instance")].to_numpy()
        return ahead(leads(draws.mean.assign(entry=best), ["wsm"], ["entry"]), ALL)

    return Claim(
        "WSM beats every competition entry, except on the three smallest instances (Section 4.4)",
        Evidence(runs, theirs).of("wsm"),
        check,
        ("wsm",),
        lacks=lacking(seconds=(runs.seconds.min(), COMPETITION_SECONDS)),
        seconds=COMPETITION_SECONDS,
        fewest_runs=1,
    )


def _records(results: Results, cells: pd.DataFrame) -> Claim:
    table = published("wsm_published").set_index("instance")
    runs = part_of(results, "grid").rename(columns={"objective": "value"})
    theirs = table.wsm_best_ttp.rename("max").reset_index().assign(algorithm="wsm")

    def check(draws: Draws) -> Outcome:
        field = table.best_of_21_ttp[draws.best.index.get_level_values("instance")].to_numpy()
        lead = leads(draws.best.assign(field=field), ["wsm"], ["field"])
        share = CLAIMED_RECORDS / len(lead.loc[0]) if len(lead) else ALL
        return centred(lead > 0, share, deciding(lead, share), "instances")

    own = Evidence(runs, theirs).of("wsm")
    return Claim(
        f"WSM's best TTP objective beats those of 21 algorithms on {CLAIMED_RECORDS} instances "
        "(Section 4.6)",
        own,
        check,
        ("wsm",),
        lacks=lacking(seconds=(runs.seconds.min(), SECONDS)),
        seconds=SECONDS,
        fewest_runs=RUNS,
        calibration=cells,
    )


def _significantly_better(draws: Draws, p: pd.Series) -> Outcome:
    lead, share = leads(draws.mean, *_PAIR), PUBLISHED_OUTCOMES[0] / sum(PUBLISHED_OUTCOMES)
    return centred((lead > 0) & (p < LEVEL), share, deciding(lead, share), "instances")


def _published_p(draws: Draws) -> pd.Series:
    """The authors' single runs are not at hand, but each instance's p-value on them is."""
    p, cases = published("wsm_published").set_index("instance").wilcoxon_p, draws.mean.index
    return p[cases.get_level_values("instance")].set_axis(cases)


def _by_size(results: Results, part: str, statement: str, **test: Any) -> Claim:
    """Test a claim on its sample, if it has one, and else on the instances that we have."""
    sample = _source(part_of(results, part))
    sign = ">=" if part == "larger" else "<"
    runs = evidence(results, part if sample else None).where(f"cities {sign} {LARGE}")
    return Claim(statement, runs, seconds=SECONDS, sample=sample, **test)


def claims(results: Results) -> list[Claim]:
    """What is said of the larger or smaller instances may be tested on a sample. A count needs all
    960, and the paper's runs."""
    runs = evidence(results, "grid")
    cells, theirs = evidence(results).calibration(), runs.published()
    if len(enough := testable(runs.ours)):
        runs = replace(runs, ours=enough)
    return [
        *_tuning(results, cells),
        _by_size(
            results,
            "larger",
            "WSM has a greater hypervolume than NDS-BRKGA on the larger instances (Section 4.3)",
            check=lambda draws: ahead(leads(draws.mean, *_PAIR), MOST),
            winners=_PAIR[0],
            losers=_PAIR[1],
        ),
        _by_size(
            results,
            "smaller",
            "On the smaller instances the two have similar hypervolumes (Section 4.3)",
            check=lambda draws: level(leads(draws.mean, *_PAIR), PERCENT, "WSM"),
            others=METHODS,
        ),
        Claim(
            f"WSM is significantly better on {PUBLISHED_OUTCOMES[0]} of the "
            f"{sum(PUBLISHED_OUTCOMES)} instances (Section 4.3)",
            runs,
            lambda draws: _significantly_better(draws, draws.test(wilcoxon_rows, *METHODS)),
            *_PAIR,
            seconds=SECONDS,
            fewest_runs=RUNS,
            their_outcome=_significantly_better(theirs, _published_p(theirs)),
        ),
        _competition(results),
        _records(results, cells),
    ]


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
