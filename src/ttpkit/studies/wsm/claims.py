"""What the WSM paper claims, and our findings, which it does not mention."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import FEWEST_INSTANCES, ONLY_A_FIGURE, Claim, lacking, leading
from ttpkit.analysis.criteria import ALL, ALMOST_ALL, Outcome, ahead, centred, counted, leads, level
from ttpkit.analysis.evidence import Draws, Evidence
from ttpkit.analysis.statistics import LEVEL, wilcoxon_rows
from ttpkit.analysis.wording import listed
from ttpkit.catalogue.names import KINDS, parse_name
from ttpkit.studies.results import Findings, Results, published
from ttpkit.studies.wsm import exhibits
from ttpkit.studies.wsm.exhibits import PUBLISHED_OUTCOMES, RUNS, SECONDS, evidence, part_of
from ttpkit.studies.wsm.protocol import GENERAL, LARGE, METHODS, TUNED, published_parameters

CLAIMED_RECORDS = 379
"""The paper's count of instances on which WSM beats the best of 21 algorithms."""
_PAIR = (("wsm",), ("ndsbrkga",))
_UNPUBLISHED = pd.DataFrame(columns=["instance", "algorithm", "mean", "std", "runs"])
_MEANS = ("mean", "published mean")


def _source(table: pd.DataFrame) -> str | None:
    """Name the bases that some runs or groups were drawn from, if they were."""
    return next(iter(table.get("drawn from", pd.Series()).dropna()), None)


def _breadth(runs: Evidence) -> str:
    """Name what instances of our own choice lack to stand for the paper's."""
    names = runs.ours.instance.unique()
    kinds = {parse_name(name).kind for name in names}
    return lacking(kinds_of_item=(len(kinds), len(KINDS)), instances=(len(names), FEWEST_INSTANCES))


def _uniform(tuned: pd.DataFrame) -> Claim:
    def check(draws: Draws) -> Outcome:
        return counted(draws.mean.wsm > 0, ALMOST_ALL, PERCENT, "groups")

    ours = tuned.assign(algorithm="wsm", run=0, value=1.0 * (tuned.distribution == "uniform"))
    theirs = pd.DataFrame(
        {"instance": group, "algorithm": "wsm", "mean": 1.0 * (one["distribution"] == "uniform")}
        for group, one in published_parameters().items()
    )
    said = "Tuning chooses the uniform distribution for almost all groups"
    return Claim(said, Evidence(ours, theirs), check, sample=_source(tuned), fewest_runs=1)


def _unseen(results: Results) -> Claim:
    def check(draws: Draws) -> Outcome:
        outcome = counted(leads(draws.mean, [TUNED], [GENERAL]).abs() < PERCENT, ALL, PERCENT)
        return outcome._replace(
            words=f"the two are within {PERCENT:g}% of each other {outcome.words}. We chose these "
            "instances, as the paper names only two of its groups, so the verdict covers ours only"
        )

    ours = part_of(results, "unseen").rename(columns={"hypervolume": "value"})
    runs = Evidence(ours, _UNPUBLISHED).where("instance.str.match('(?!pr76_|rl11849_)')")
    said = (
        "On unseen instances the general parameters do as well as tuned ones, except on pr76 and "
        "rl11849"
    )
    lacks = _breadth(runs)
    return Claim(said, runs, check, lacks=lacks, seconds=SECONDS, their_outcome=ONLY_A_FIGURE)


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
        lacks=lacking(seconds=(runs.seconds.min(), exhibits.COMPETITION_SECONDS)),
        seconds=exhibits.COMPETITION_SECONDS,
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
        return centred(lead > 0, lead, share)

    return Claim(
        f"WSM's best TTP objective beats those of 21 algorithms on {CLAIMED_RECORDS} instances "
        "(Section 4.6)",
        Evidence(runs, theirs).of("wsm"),
        check,
        ("wsm",),
        lacks=lacking(seconds=(runs.seconds.min(), SECONDS)),
        seconds=SECONDS,
        fewest_runs=RUNS,
        calibration=cells,
    )


def _significantly_better(draws: Draws, p: pd.Series) -> Outcome:
    lead, share = leads(draws.mean, *_PAIR), PUBLISHED_OUTCOMES[0] / sum(PUBLISHED_OUTCOMES)
    return centred((lead > 0) & (p < LEVEL), lead, share)


def _significant(results: Results) -> Claim:
    """The authors' single runs are not at hand, but each instance's p-value on them is."""
    runs = evidence(results, "grid")
    theirs, p = runs.published(), published("wsm_published").set_index("instance").wilcoxon_p
    p = p[theirs.mean.index.get_level_values("instance")].set_axis(theirs.mean.index)
    enough = exhibits.testable(runs.ours)
    return Claim(
        f"WSM is significantly better on {PUBLISHED_OUTCOMES[0]} of the "
        f"{sum(PUBLISHED_OUTCOMES)} instances (Section 4.3)",
        replace(runs, ours=enough) if len(enough) else runs,
        lambda draws: _significantly_better(draws, draws.test(wilcoxon_rows, *METHODS)),
        *_PAIR,
        seconds=SECONDS,
        fewest_runs=RUNS,
        their_outcome=_significantly_better(theirs, p),
    )


def _similar(draws: Draws) -> Outcome:
    return level(leads(draws.mean, *_PAIR), PERCENT, "WSM")


def _by_size(results: Results) -> Iterator[Claim]:
    """Test each claim on its sample, if it has one, and else on the instances that we have."""
    sample = _source(part_of(results, "larger"))
    runs = evidence(results, "larger" if sample else None).where(f"cities >= {LARGE}")
    said = "WSM has a greater hypervolume than NDS-BRKGA on the larger instances"
    yield leading(said, runs, *_PAIR).in_section("4.3", seconds=SECONDS, sample=sample)
    sample = _source(part_of(results, "smaller"))
    runs = evidence(results, "smaller" if sample else None).where(f"cities < {LARGE}")
    said = "On the smaller instances the two have similar hypervolumes (Section 4.3)"
    yield Claim(said, runs, _similar, others=METHODS, seconds=SECONDS, sample=sample)


def claims(results: Results) -> Iterator[Claim]:
    """What is said of the larger or smaller instances may be tested on a sample. A count needs all
    960, and the paper's runs."""
    cells = evidence(results).calibration()
    tuned = results.data("tuned").rename(columns={"group": "instance"})
    weak = lacking(runs_of_tuning=(tuned.experiments.min(), exhibits.TUNING_RUNS))
    for claim in (_uniform(tuned), _unseen(results)):
        lacks = listed([weak, claim.lacks])
        yield claim.in_section("4.2", others=("wsm",), lacks=lacks, calibration=cells)
    yield from _by_size(results)
    yield from (_significant(results), _competition(results), _records(results, cells))


def _tilt(cells: pd.DataFrame, instances: str) -> Findings:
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


def findings(results: Results) -> Findings:
    """Yield what we found that the paper does not say."""
    gains = exhibits.differences(published("wsm_published"))
    if (records := (gains.over_field > 0).sum()) != CLAIMED_RECORDS:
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
    judged = evidence(results)
    yield from _tilt(judged.calibration(), "on which we judge its claims")
    grid = evidence(results, "grid").calibration()
    yield from _tilt(grid[~grid.instance.isin(judged.ours.instance)], "that have only short runs")
