"""What the IBEA paper claims."""

import functools
from collections.abc import Iterator

import pandas as pd

from ttpkit.analysis.calibration import calibrate
from ttpkit.analysis.claims import FEWEST_RUNS, ONLY_A_FIGURE, Claim, lacking
from ttpkit.analysis.criteria import (
    ALL,
    MOST,
    Outcome,
    ahead,
    centred,
    counted,
    each,
    highest,
    lead,
    leads,
)
from ttpkit.analysis.evidence import DRAW, NEARLY_ALL, Draws, Evidence
from ttpkit.analysis.wording import listed
from ttpkit.catalogue.names import parse_name
from ttpkit.solvers.ibea import INDICATORS, SELECTIONS
from ttpkit.studies.ibea.exhibits import PUBLISHED_TOURS, evidence, selections, strengths
from ttpkit.studies.ibea.protocol import FPS, GENERATIONS
from ttpkit.studies.results import Results

_TOO_NOISY = "The scores vary too much between repeats for any practical budget to decide this."


def _generators(results: Results) -> Claim:
    tours = results.data("generators").rename(columns={"generator": "algorithm"})
    tours = tours.assign(run=tours.groupby(["instance", "algorithm"]).cumcount())
    distinct = tours[(tours.instance == tours.instance.iloc[0]) & (tours.run % 2 == 0)]
    theirs = pd.DataFrame(PUBLISHED_TOURS, ["runs", "mean", "std"]).T.rename_axis("algorithm")
    lengths = distinct.assign(value=distinct.length, case=0), theirs.reset_index().assign(case=0)
    rest = tuple(name for name in tours.algorithm.unique() if name != "inver-over")
    had = (distinct.algorithm == "inver-over").sum()

    def check(draws: Draws) -> Outcome:
        gains = leads(draws.best, ["inver-over"], rest)
        return centred(gains > 0, gains)

    return Claim(
        "Inver-over's best tour earns more than that of any other generator",
        Evidence(tours.assign(value=tours.reward), pd.DataFrame(columns=["instance"])),
        check,
        others=("inver-over", *rest),
        lacks=lacking(distinct_tours=(had, PUBLISHED_TOURS["inver-over"][0])),
        their_outcome=ONLY_A_FIGURE,
        calibration=calibrate(*lengths, ["case"]),
    )


def _gain(draws: Draws, setting: str, baseline: str) -> float:
    return lead(draws.mean[setting], draws.mean[baseline]).abs().mean()


def _best(runs: Evidence, selection: str, indicator: str) -> Claim:
    winner = f"{selection} {indicator}"
    rest = tuple(f"{name} {indicator}" for name in SELECTIONS if name != selection)

    def check(draws: Draws) -> Outcome:
        scores = strengths(draws).loc[indicator].groupby(level=DRAW).mean()
        return highest(scores, selection, min(_gain(draws, winner, other) for other in rest))

    statement = f"{selection.upper()} is the best selection under {indicator.upper()}"
    return Claim(statement, runs, check, (winner,), rest)


def _fps_is_safe(draws: Draws) -> Outcome:
    fps, outcomes = strengths(draws).fps, {}
    for name in INDICATORS:
        size = _gain(draws, f"fps {name}", f"uar {name}")
        outcomes[f"FPS is ahead under {name.upper()}"] = counted(fps.loc[name] > 0, MOST, size)
    return each(outcomes)


def _uncorrelated_lead(scores: pd.DataFrame) -> pd.Series:
    """Say for each group of bars in Figure 3 whether the uncorrelated instances score highest. The
    paper's bars have no sign, and without one the claim comes out better."""
    table = scores.rename_axis(columns="selection").stack().unstack("instance")
    by_kind = table.T.groupby(lambda name: parse_name(name).short_kind).mean().T
    return by_kind.idxmax(axis=1) == "unc"


def _uncorrelated_gain_most(runs: Evidence) -> Claim:
    """Scores are noisy, so even an exact repeat seldom has them lead in every setting. The claim
    fails only if they lead in fewer settings than in nearly all such repeats."""

    @functools.cache
    def by_chance(count: int) -> tuple[int, int]:
        scores = strengths(runs.shared().repeated(count))
        counts = _uncorrelated_lead(scores.abs()).groupby(level=DRAW).sum()
        low, high = counts.quantile([1 - NEARLY_ALL, NEARLY_ALL], "nearest")
        return low, high

    def check(draws: Draws) -> Outcome:
        size = min(_gain(draws, f"fps {name}", f"uar {name}") for name in INDICATORS)
        scores = strengths(draws)
        cases = _uncorrelated_lead(scores.abs())
        outcome = counted(cases, ALL, size, "settings")
        signed = counted(_uncorrelated_lead(scores), ALL, size, "settings")
        outcome = outcome.noting(f"with a sign on the scores, {signed.words}")
        if draws.sample is None or (count := int(draws.runs.min().min())) < FEWEST_RUNS:
            return outcome
        low, high = by_chance(count)
        words = f"an exact repeat with {count} runs would find it in {low} to {high} of them"
        return outcome._replace(fails=cases.groupby(level=DRAW).sum() < low).noting(words)

    said = "In every setting, selection matters most on the uncorrelated instances"
    others = tuple(runs.theirs.algorithm.unique())
    return Claim(said, runs, check, others=others, out_of_reach=_TOO_NOISY)


def _against_ma2b(results: Results) -> Claim:
    def check(draws: Draws) -> Outcome:
        return ahead(pd.concat(leads(draws.mean, [one], ["ma2b"]) for one in FPS))

    runs = evidence(results).of(*FPS, "ma2b").where("measure == 'reward'")
    lacks = "" if runs.ours.matched_time.all() else "the IBEA's time for MA2B, by ibea.match_time"
    said = "With FPS, the IBEA's mean reward beats MA2B's in most cases"
    return Claim(said, runs, check, FPS, ("ma2b",), lacks=lacks)


def claims(results: Results) -> Iterator[Claim]:
    """Selections are ranked as in Figure 3, by hypervolume and reward together."""
    yield _generators(results).in_section("3.2")
    runs, uniform = selections(results), tuple(f"uar {name}" for name in INDICATORS)
    said = "FPS beats uniform selection in most cases, under both indicators"
    for claim in (
        _best(runs, "har", "lhv"),
        _best(runs, "bst", "lsc")._replace(out_of_reach=_TOO_NOISY),
        Claim(said, runs, _fps_is_safe, FPS, uniform),
        _uncorrelated_gain_most(runs),
        _against_ma2b(results),
    ):
        had = claim.evidence.ours.query("algorithm != 'ma2b'").iterations.min()
        lacks = listed([lacking(generations=(had, GENERATIONS)), claim.lacks])
        yield claim.in_section("5.2", lacks=lacks)
