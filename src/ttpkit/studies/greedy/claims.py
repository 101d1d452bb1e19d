"""The greedy paper's claims, all from its Section 6.2."""

import pandas as pd

from ttpkit.analysis.checks import (
    ALL,
    ALMOST_ALL,
    MOST,
    Outcome,
    ahead,
    centred,
    deciding,
    each,
    leads,
    noting,
)
from ttpkit.analysis.claims import Claim, joined, lacking
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.analysis.statistics import LEVEL, kruskal_rows
from ttpkit.analysis.wording import spoken
from ttpkit.studies.greedy.evidence import ITERATIONS, STATED_RATE, TOURS, evidence
from ttpkit.studies.greedy.protocol import FIXED, MIXES, REWARDS, STOCHASTIC
from ttpkit.studies.results import Results, published

_OTHER_TOURS = "this count depends on the tours, and ours come from another program"


def _cut_short(runs: Evidence) -> str | None:
    mixes = runs.ours[runs.ours.algorithm.str.startswith("hh")]
    if mixes.empty:
        return None
    other = "mutation_rate" in mixes and mixes.mutation_rate.dropna().ne(STATED_RATE).any()
    rate = f"the stated mutation rate of {STATED_RATE:g}" if other else None
    return joined(lacking(iterations=(mixes.iterations.min(), ITERATIONS)), rate)


def _ahead(
    statement: str,
    runs: Evidence,
    winners: tuple[str, ...],
    losers: tuple[str, ...],
    least: float,
    ties: bool = False,
) -> Claim:
    def check(draws: Draws) -> Outcome:
        return ahead(leads(draws.mean, winners, losers), least, ties)

    runs = runs.of(*winners, *losers)
    return Claim(statement, runs, check, winners, losers, lacks=_cut_short(runs))


def _pairwise(statement: str, runs: Evidence, pairs: dict[str, str]) -> Claim:
    """The claim that in each pair, the second algorithm is ahead of the first in most cases."""

    def check(draws: Draws) -> Outcome:
        return each(
            {
                f"{spoken(a)} is ahead of {spoken(b)}": ahead(leads(draws.mean, [a], [b]), MOST)
                for b, a in pairs.items()
            }
        )

    winners, runs = tuple(dict.fromkeys(pairs.values())), runs.of(*pairs, *pairs.values())
    return Claim(statement, runs, check, winners, tuple(pairs), lacks=_cut_short(runs))


def _significant(statement: str, runs: Evidence, mix: str, reward: str, least: float) -> Claim:
    """An instance counts if the test finds the hyper-heuristic better at some α. Its outcome
    depends on how many tours there are, and on how they vary, so this needs the paper's."""

    def outcome(draws: Draws, p: pd.Series) -> Outcome:
        lead = leads(draws.mean, [mix], [reward])
        better = (lead > 0) & (p.reindex(lead.index) < LEVEL)
        return centred(
            better.groupby(level=[DRAW, "instance"]).any(),
            least,
            deciding(lead, least),
            "instances",
        )

    runs = runs.of(mix, reward)
    tests = published("greedy_published_tests").fillna({"alpha": FIXED}).assign(**{DRAW: 0})
    return Claim(
        statement,
        runs,
        lambda draws: outcome(draws, draws.test(kruskal_rows, mix, reward)),
        (mix,),
        (reward,),
        lacks=_cut_short(runs),
        doubt=None if "tours" in runs.ours else _OTHER_TOURS,
        fewest_runs=TOURS,
        their_outcome=outcome(runs.published(), tests.set_index([DRAW, *runs.keys]).p),
    )


def _tighter_is_lower(draws: Draws) -> Outcome:
    by_alpha = draws.mean.stack().unstack("alpha").rename(columns=str)
    return ahead(leads(by_alpha, ["0.9"], ["0.999"]), ALMOST_ALL)


def _steadier(draws: Draws) -> Outcome:
    """Calibration is of means, so the size is the lead that HH1's mean has."""
    lower = ahead(-leads(draws.std.round(6) + 1e-9, ["hh1"], ["r1"]), MOST)
    return lower._replace(size=deciding(leads(draws.mean, ["hh1"], ["r1"]), MOST))


def _more_rewards_help(draws: Draws) -> Outcome:
    """The kinder reading asks that they do no harm from at least one of the two starts."""
    pairs = {"HH3 beats HH1": (["hh3"], ["hh1"]), "HH4 beats HH2": (["hh4"], ["hh2"])}
    gains = {name: leads(draws.mean, *pair) for name, pair in pairs.items()}
    outcome = ahead(pd.concat(gains, axis=1).max(axis=1), ALL, ties=True)
    return noting(
        outcome._replace(words=f"they help from at least one of the two starts {outcome.words}"),
        each({name: ahead(gain, ALL) for name, gain in gains.items()}).words,
    )


def claims(results: Results) -> list[Claim]:
    """Where no rent is charged, the best methods find the same packing, so ties count for them."""
    runs = evidence(results).of(*REWARDS, *MIXES, *STOCHASTIC)
    fixed, bounded = runs.where(f"alpha == {FIXED}"), runs.where(f"alpha != {FIXED}")
    return [
        _ahead(
            "r3 is the best reward that is scored once, on all instances (Section 6.2)",
            fixed,
            ("r3",),
            ("r1", "r2"),
            ALL,
        ),
        _ahead(
            "r5 has the best mean of the five rewards on most instances (Section 6.2)",
            fixed,
            ("r5",),
            REWARDS[:4],
            MOST,
            ties=True,
        ),
        _pairwise("r2 and r4 do worse than r1 (Section 6.2)", fixed, {"r2": "r1", "r4": "r1"}),
        _ahead(
            "r3 and r5 beat r1 on all instances (Section 6.2)", fixed, ("r3", "r5"), ("r1",), ALL
        ),
        _ahead(
            "Every hyper-heuristic beats r1 on all instances (Section 6.2)",
            fixed,
            MIXES,
            ("r1",),
            ALL,
        ),
        Claim(
            "HH1 has a lower standard deviation than r1 (Section 6.2)",
            (pair := fixed.of("hh1", "r1")),
            _steadier,
            others=("hh1", "r1"),
            lacks=_cut_short(pair),
        ),
        Claim(
            "More rewards in the mix help on all instances (Section 6.2)",
            (mixes := fixed.of(*MIXES)),
            _more_rewards_help,
            ("hh3", "hh4"),
            ("hh1", "hh2"),
            lacks=_cut_short(mixes),
        ),
        _pairwise(
            "Starting from the best reward beats starting from r1 (Section 6.2)",
            fixed,
            {"hh1": "hh2", "hh3": "hh4"},
        ),
        _ahead(
            "HH4 is the best hyper-heuristic, except on the two instances of 51 cities "
            "(Section 6.2)",
            fixed.where("not instance.str.startswith('eil51_')"),
            ("hh4",),
            MIXES[:3],
            ALL,
            ties=True,
        ),
        _significant(
            "HH4 is significantly better than r5 on 7 of the 10 instances (Section 6.2)",
            fixed,
            "hh4",
            "r5",
            0.7,
        ),
        _pairwise(
            "Under a tail bound, r7 beats r1, and r6 does not (Section 6.2)",
            bounded,
            {"r1": "r7", "r6": "r1"},
        ),
        _ahead(
            "Under a tail bound, HH6 is the best method on all instances (Section 6.2)",
            bounded,
            ("hh6",),
            STOCHASTIC[:4],
            ALL,
            ties=True,
        ),
        _significant(
            "HH6 is significantly better than r7 on 5 of the 10 instances (Section 6.2)",
            bounded,
            "hh6",
            "r7",
            0.5,
        ),
        Claim(
            "α = 0.999 gives a lower mean than α = 0.9 in almost all cases (Section 6.2)",
            bounded,
            _tighter_is_lower,
            others=STOCHASTIC,
            lacks=_cut_short(bounded),
        ),
    ]
