"""What the greedy paper claims."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ttpkit.analysis.claims import Claim, judge, lacking, leading
from ttpkit.analysis.criteria import ALL, Outcome, ahead, centred, deciding, each, falls, leads
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.analysis.statistics import LEVEL, kruskal_rows
from ttpkit.analysis.wording import listed, spoken
from ttpkit.studies.greedy import protocol
from ttpkit.studies.greedy.exhibits import ITERATIONS, TOURS, evidence, published_by_alpha
from ttpkit.studies.greedy.protocol import FIXED, MIXES, REWARDS, STATED_RATE, STOCHASTIC
from ttpkit.studies.results import Results


def _cut_short(runs: Evidence) -> str:
    mixes = runs.ours[runs.ours.algorithm.str.startswith("hh")]
    if mixes.empty:
        return ""
    other = mixes.mutation_rate.dropna().ne(STATED_RATE).any()
    rate = f"the stated mutation rate of {STATED_RATE:g}" if other else ""
    return listed([lacking(iterations=(mixes.iterations.min(), ITERATIONS)), rate])


def _pairwise(statement: str, runs: Evidence, pairs: dict[str, str]) -> Claim:
    """The claim that in each pair, the second algorithm is ahead of the first in most cases."""

    def check(draws: Draws) -> Outcome:
        gains = {(a, b): leads(draws.mean, [a], [b]) for b, a in pairs.items()}
        return each({f"{spoken(a)} is ahead of {spoken(b)}": ahead(gains[a, b]) for a, b in gains})

    winners, runs = tuple(dict.fromkeys(pairs.values())), runs.of(*pairs, *pairs.values())
    return Claim(statement, runs, check, winners, tuple(pairs))


def _significant(runs: Evidence, mix: str, reward: str, count: int) -> Claim:
    """An instance counts if the test finds the hyper-heuristic better at some α. Its outcome
    depends on how many tours there are, and on how they vary, so this needs the paper's."""

    def outcome(draws: Draws, p: pd.Series) -> Outcome:
        lead = leads(draws.mean, [mix], [reward])
        better = (lead > 0) & (p.reindex(lead.index) < LEVEL)
        return centred(better.groupby(level=[DRAW, "instance"]).any(), lead, count / 10)

    runs = runs.of(mix, reward)
    tests = published_by_alpha("greedy_published_tests").assign(**{DRAW: 0})
    return Claim(
        f"{spoken(mix)} is significantly better than {reward} on {count} of the 10 instances",
        runs,
        lambda draws: outcome(draws, draws.test(kruskal_rows, mix, reward)),
        (mix,),
        (reward,),
        fewest_runs=TOURS,
        their_outcome=outcome(runs.published(), tests.set_index([DRAW, *runs.keys]).p),
    )


def _steadier(draws: Draws) -> Outcome:
    """Agreement is of means, so the size is the lead that HH1's mean has."""
    lower = ahead(-leads(draws.std.round(6) + 1e-9, ["hh1"], ["r1"]))
    return lower._replace(size=deciding(leads(draws.mean, ["hh1"], ["r1"])))


def _more_rewards_help(draws: Draws) -> Outcome:
    """The kinder reading asks that they do no harm from at least one of the two starts."""
    pairs = {"HH3 beats HH1": (["hh3"], ["hh1"]), "HH4 beats HH2": (["hh4"], ["hh2"])}
    gains = {name: leads(draws.mean, *pair) for name, pair in pairs.items()}
    outcome = ahead(pd.concat(gains, axis=1).max(axis=1), ALL, ties=True)
    words = f"they help from at least one of the two starts {outcome.words}"
    from_both = each({name: ahead(gain, ALL) for name, gain in gains.items()})
    return outcome._replace(words=words).noting(from_both.words)


def _hh6_is_best(runs: Evidence) -> Claim:
    """HH6 starts from the best reward, so only its lead over HH5 is in need of more tours."""

    def check(draws: Draws) -> Outcome:
        over_hh5 = leads(draws.mean, ["hh6 on all tours"], ["hh5 on all tours"])
        return ahead(leads(draws.mean, ["hh6"], STOCHASTIC[:3]).clip(upper=over_hh5), ALL, True)

    said = "Under a tail bound, HH6 is the best method on all instances"
    claim = leading(said, runs, ("hh6",), STOCHASTIC[:4], ALL, ties=True)
    both = runs.ours[runs.ours.algorithm.str.fullmatch(f"hh[56]({protocol.ON_MORE_TOURS})?")]
    both = both.assign(algorithm=both.algorithm.str[:3] + " on all tours")
    runs = replace(claim.evidence, ours=pd.concat([claim.evidence.ours, both], ignore_index=True))
    return claim._replace(evidence=runs, check=check, their_outcome=claim.check(runs.published()))


def _at_both_rates(claim: Claim, runs: Evidence) -> Claim:
    """Judge a claim at the rate that gives HH1's published means, and quote the other verdict."""
    names = runs.ours.algorithm
    ours = runs.ours.assign(algorithm=names.str.removesuffix(protocol.AT_OTHER_RATE))
    runs = replace(runs, ours=ours[names.isin(REWARDS) | (names != ours.algorithm)])
    runs = runs.of(*claim.evidence.theirs.algorithm.unique())
    if not runs.ours.mutation_rate.eq(protocol.INFERRED_RATE).any():
        return claim
    note = (
        f"that is at a mutation rate of {protocol.INFERRED_RATE:g}, which was chosen on HH1's "
        f"means (the verdict at the stated {STATED_RATE:g} is: {judge(claim).verdict})"
    )
    return claim._replace(
        evidence=runs,
        check=lambda draws: claim.check(draws).noting(note),
        their_outcome=claim.check(runs.published()),
    )


def _under_a_fixed_capacity(runs: Evidence) -> Iterator[Claim]:
    said = "r3 is the best reward that is scored once, on all instances"
    yield leading(said, runs, ("r3",), ("r1", "r2"), ALL)
    said = "r5 has the best mean of the five rewards on most instances"
    yield leading(said, runs, ("r5",), REWARDS[:4], ties=True)
    yield _pairwise("r2 and r4 do worse than r1", runs, {"r2": "r1", "r4": "r1"})
    yield leading("r3 and r5 beat r1 on all instances", runs, ("r3", "r5"), ("r1",), ALL)
    yield leading("Every hyper-heuristic beats r1 on all instances", runs, MIXES, ("r1",), ALL)
    said = "HH1 has a lower standard deviation than r1"
    yield Claim(said, runs.of("hh1", "r1"), _steadier, others=("hh1", "r1"))
    said = "More rewards in the mix help on all instances"
    yield Claim(said, runs.of(*MIXES), _more_rewards_help, ("hh3", "hh4"), ("hh1", "hh2"))
    said = "Starting from the best reward beats starting from r1"
    yield _pairwise(said, runs, {"hh1": "hh2", "hh3": "hh4"})
    said = "HH4 is the best hyper-heuristic, except on the two instances of 51 cities"
    larger = runs.where("not instance.str.startswith('eil51_')")
    yield leading(said, larger, ("hh4",), MIXES[:3], ALL, ties=True)
    yield _significant(runs, "hh4", "r5", 7)


def _under_a_tail_bound(runs: Evidence) -> Iterator[Claim]:
    said = "Under a tail bound, r7 beats r1, and r6 does not"
    yield _pairwise(said, runs, {"r1": "r7", "r6": "r1"})
    yield _hh6_is_best(runs)
    yield _significant(runs, "hh6", "r7", 5)
    said = "α = 0.999 gives a lower mean than α = 0.9 in almost all cases"
    runs = runs.of(*STOCHASTIC)
    yield Claim(said, runs, lambda draws: falls(draws.mean, 0.9, 0.999), others=STOCHASTIC)


def claims(results: Results) -> Iterator[Claim]:
    """Where no rent is charged, the best methods find the same packing, so ties count for them."""
    runs = evidence(results)
    fixed, bounded = runs.where(f"alpha == {FIXED}"), runs.where(f"alpha != {FIXED}")
    for claim in (*_under_a_fixed_capacity(fixed), *_under_a_tail_bound(bounded)):
        claim = claim.in_section("6.2", lacks=_cut_short(claim.evidence))
        on_the_rate = claim.check in (_steadier, _more_rewards_help)
        yield _at_both_rates(claim, fixed) if on_the_rate else claim
