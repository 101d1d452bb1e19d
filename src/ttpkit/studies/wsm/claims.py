"""What the WSM paper claims."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import FEWEST_INSTANCES, ONLY_A_FIGURE, Claim, lacking, leading
from ttpkit.analysis.criteria import ALL, ALMOST_ALL, Outcome, ahead, centred, counted, leads, level
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.analysis.statistics import FEWEST_PAIRS, LEVEL, wilcoxon_rows
from ttpkit.analysis.wording import listed
from ttpkit.catalogue.names import KINDS, parse_name
from ttpkit.studies.results import Results, published
from ttpkit.studies.wsm import exhibits, protocol
from ttpkit.studies.wsm.exhibits import RUNS, evidence, part_of
from ttpkit.studies.wsm.protocol import CONTROL, GENERAL, METHODS, SECONDS, TUNED

CLAIMED_WINS, INSTANCES = 789, 960
"""The paper's count of instances on which WSM is significantly better, and of all."""
CLAIMED_RECORDS = 379
"""The paper's count of instances on which WSM beats the best of 21 algorithms."""
_PAIR = (("wsm",), ("ndsbrkga",))
_UNPUBLISHED = pd.DataFrame(columns=["instance", "algorithm", "mean", "std", "runs"])
_SMALLER = "instance.str.match('eil51_|pr152_|a280_')"
"""The paper gives no bound for "smaller". Its bases go from 280 cities to 1,000."""
_COUNT = "No practical budget decides this count, which takes 30 full runs on all 960 instances."


def _source(table: pd.DataFrame) -> str | None:
    """Name the bases that some runs or groups were drawn from, if they were."""
    return next(iter(table.get("drawn from", pd.Series()).dropna()), None)


def _uniform(tuned: pd.DataFrame) -> Claim:
    def check(draws: Draws) -> Outcome:
        outcome = counted(draws.mean.wsm > 0, ALMOST_ALL, PERCENT, "groups")
        note = f"we added {added} of them after a smaller sample had left the claim undecided"
        return outcome.noting(note) if added and len(draws.mean) != len(theirs) else outcome

    added = list(tuned.get("added", ())).count(True)
    ours = tuned.assign(algorithm="wsm", run=0, value=1.0 * (tuned.distribution == "uniform"))
    theirs = pd.DataFrame(
        {"instance": group, "algorithm": "wsm", "mean": 1.0 * (one["distribution"] == "uniform")}
        for group, one in protocol.published_parameters().items()
    )
    said = "Tuning chooses the uniform distribution for almost all groups"
    return Claim(said, Evidence(ours, theirs), check, sample=_source(tuned), fewest_runs=1)


def _as_good(draws: Draws) -> Outcome:
    """The margin is half of what the control loses, so the control fails it, and there is none if
    the control loses nothing. A loss beyond it, but within `PERCENT`, decides nothing."""
    general, control = (leads(draws.mean, [TUNED], [name]) for name in (GENERAL, CONTROL))
    near = counted(general < PERCENT, ALL, PERCENT)
    if general.empty:
        return near
    lead = general.groupby(level=DRAW).mean()
    margin = control.groupby(level=DRAW).mean().reindex(lead.index) / 2
    bound = "no control that loses to them gives a margin"
    if margin.iloc[0] > 0:
        bound = f"the margin is {margin.iloc[0]:.3f}%, half of their lead over the control"
    words = (
        f"on instances of our choice, the general ones lose under {PERCENT:g}% {near.words}. "
        f"The tuned parameters lead by {lead.iloc[0]:+.3f}% on average, and {bound}"
    )
    return near._replace(holds=near.holds & (lead < margin) & (margin > 0), words=words)


def _unseen(results: Results) -> Claim:
    ours = part_of(results, "unseen").rename(columns={"hypervolume": "value"})
    runs = Evidence(ours, _UNPUBLISHED).where("instance.str.match('(?!pr76_|rl11849_)')")
    said = (
        "On unseen instances the general parameters do as well as tuned ones, except on pr76 and "
        "rl11849"
    )
    names = runs.ours.instance.unique()
    kinds = len({parse_name(name).kind for name in names})
    lacks = lacking(kinds_of_item=(kinds, len(KINDS)), instances=(len(names), FEWEST_INSTANCES))
    return Claim(said, runs, _as_good, lacks=lacks, their_outcome=ONLY_A_FIGURE)


def _against(runs: pd.DataFrame, value: str, theirs: pd.Series) -> Evidence:
    """Set a measure of WSM's runs beside its published one, which is a mean or a best value."""
    cells = pd.DataFrame({"mean": theirs, "max": theirs, "algorithm": "wsm", "std": 0.0, "runs": 1})
    return Evidence(runs.rename(columns={value: "value"}), cells.reset_index()).of("wsm")


def _competition(results: Results) -> Claim:
    table = published("competition_2019").query(f"not {_SMALLER}").set_index("instance")
    runs, entries = part_of(results, "competition"), table[["hv_hpi", "hv_ndsbrkga"]].max(axis=1)

    def check(draws: Draws) -> Outcome:
        return ahead(leads(draws.mean.join(entries.rename("entry")), ["wsm"], ["entry"]), ALL)

    return Claim(
        "WSM beats every competition entry, except on the three smallest instances (Section 4.4)",
        _against(runs, "comparable", table.hv_wsm_5h),
        check,
        ("wsm",),
        lacks=lacking(seconds=(runs.seconds.min(), exhibits.FIVE_HOURS)),
        fewest_runs=1,
        out_of_reach="No practical budget decides this, which takes five hours on each instance.",
    )


def _records(results: Results, cells: pd.DataFrame) -> Claim:
    table, runs = published("wsm_published").set_index("instance"), part_of(results, "grid")

    def check(draws: Draws) -> Outcome:
        lead = leads(draws.best.join(table.best_of_21_ttp), ["wsm"], ["best_of_21_ttp"])
        return centred(lead > 0, lead, CLAIMED_RECORDS / len(table))

    return Claim(
        f"WSM's best TTP objective beats those of 21 algorithms on {CLAIMED_RECORDS} instances "
        "(Section 4.6)",
        _against(runs, "objective", table.wsm_best_ttp),
        check,
        ("wsm",),
        lacks=lacking(seconds=(runs.seconds.min(), SECONDS)),
        fewest_runs=RUNS,
        calibration=cells,
        out_of_reach=_COUNT,
    )


def _significantly_better(draws: Draws, p: pd.Series) -> Outcome:
    lead = leads(draws.mean, *_PAIR)
    return centred((lead > 0) & (p < LEVEL), lead, CLAIMED_WINS / INSTANCES)


def _significant(results: Results) -> Claim:
    """The authors' single runs are not at hand, but each instance's p-value on them is. Of ours,
    only the instances count that have so many runs that Wilcoxon's test could be significant."""
    runs = evidence(results)
    counts = runs.ours.groupby(["instance", "algorithm"]).run.transform("size")
    theirs, p = runs.published(), published("wsm_published").set_index("instance").wilcoxon_p
    p = p[theirs.mean.index.get_level_values("instance")].set_axis(theirs.mean.index)
    return Claim(
        f"WSM is significantly better on {CLAIMED_WINS} of the {INSTANCES} instances (Section 4.3)",
        replace(runs, ours=runs.ours[counts >= FEWEST_PAIRS]),
        lambda draws: _significantly_better(draws, draws.test(wilcoxon_rows, *METHODS)),
        *_PAIR,
        fewest_runs=RUNS,
        their_outcome=_significantly_better(theirs, p),
        out_of_reach=_COUNT,
    )


def _similar(draws: Draws) -> Outcome:
    return level(leads(draws.mean, *_PAIR), PERCENT, "WSM")


def _by_size(results: Results) -> Iterator[Claim]:
    """Test each claim on its sample, if it has one, and else on the grid."""
    runs = evidence(results, "larger").where(f"not {_SMALLER}")
    said = "WSM has a greater hypervolume than NDS-BRKGA on the larger instances"
    yield leading(said, runs, *_PAIR).in_section("4.3", sample=_source(runs.ours))
    runs = evidence(results, "smaller").where(_SMALLER)
    said = "On the smaller instances the two have similar hypervolumes (Section 4.3)"
    yield Claim(said, runs, _similar, METHODS, METHODS, sample=_source(runs.ours))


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
