"""What the RWS paper claims."""

from collections.abc import Iterator

import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import ONLY_A_FIGURE, Claim, lacking
from ttpkit.analysis.criteria import (
    Outcome,
    ahead,
    each,
    highest,
    leads,
    level,
    ranks,
    steadily_ahead,
)
from ttpkit.analysis.evidence import DRAW, NEARLY_ALL, Draws, Evidence
from ttpkit.analysis.wording import spoken
from ttpkit.studies.results import Results
from ttpkit.studies.rws.exhibits import evidence
from ttpkit.studies.rws.protocol import PLAIN_RWS, RIVALS

_EXPONENTS, _BOTH = (("rws",), (PLAIN_RWS,)), ("rws", PLAIN_RWS)
MARGIN = 0.1
"""The exponents tie if the mean lead of one is within so many percent. This was set before the
counted runs, at under half of the lead that the paper reports in category C, which is 0.22%."""
_TOO_CLOSE = "The algorithms are too close on too many instances for any practical budget to tell."


def _beats_each(draws: Draws, winner: str) -> Outcome:
    """Check that one algorithm's mean is above that of each rival in most cases. They need not be
    the same cases, which is the reading that is kindest to the claim."""
    rest, outcomes = [name for name in RIVALS if name != winner], dict[str, Outcome]()
    for rival in rest:
        subject = "of" if outcomes else f"{spoken(winner)} is ahead of"
        outcomes[f"{subject} {spoken(rival)}"] = ahead(leads(draws.mean, [winner], [rival]))
    at_once = ahead(leads(draws.mean, [winner], rest))
    return each(outcomes).noting(f"it is ahead of them all at once {at_once.words}")


def _beats_the_rest(statement: str, runs: Evidence, winner: str, out_of_reach: str = "") -> Claim:
    rest = tuple(name for name in RIVALS if name != winner)
    claim = Claim(statement, runs, lambda draws: _beats_each(draws, winner), (winner,), rest)
    return claim._replace(out_of_reach=out_of_reach)


def _ranks_first(draws: Draws) -> Outcome:
    places = ranks(draws.mean).groupby(level=DRAW).mean()
    words = f"mean ranks on {len(draws.mean.loc[0])} instances"
    return highest(-places, "rws", _beats_each(draws, "rws").size, words)


def _no_advantage(draws: Draws) -> Outcome:
    """An advantage is obvious if the mean lead is large, or if the wins exceed the losses by two
    standard deviations of a coin's. The paper's lead in category C is of the second kind."""
    gains = leads(draws.mean, *_EXPONENTS)
    outcome = level(gains, PERCENT, "exponent 1.5")
    steady = steadily_ahead(gains).to_numpy()
    large = outcome.fails & (gains.groupby(level=DRAW).mean().to_numpy() > 0)
    outcome = outcome._replace(holds=outcome.holds & ~steady, fails=large | steady)
    return outcome.noting(f"it is ahead {ahead(gains).words}")


def _better_or_tied(draws: Draws) -> Outcome:
    """Check that exponent 1.5 leads in most cases, unless the two pass a test of equivalence."""
    gains = leads(draws.mean, *_EXPONENTS)
    outcome, same = ahead(gains), level(gains, MARGIN, "exponent 1.5")
    if same.holds.mean() >= NEARLY_ALL:
        never = pd.Series(False, same.holds.index)
        outcome = outcome._replace(holds=never, fails=never, ties=same.holds)
    return outcome.noting(same.words)


def _on_exponents(results: Results) -> Iterator[Claim]:
    runs = evidence(results, table4=True).of(*_BOTH)
    small, c, d = (runs.where(f"category in {list(letters)}") for letters in ("AB", "C", "D"))
    said = "Exponent 1.5 has no obvious advantage over 1 in categories A and B"
    yield Claim(said, small, _no_advantage, _BOTH, _BOTH)
    yield Claim("Exponent 1.5 is better than 1 in category C", c, _better_or_tied, *_EXPONENTS)
    lacks = lacking(bases=(d.ours.instance.nunique(), c.theirs.instance.nunique()))
    claim = Claim("Exponent 1.5 is better than 1 in category D", d, _better_or_tied, *_EXPONENTS)
    yield claim._replace(lacks=lacks, their_outcome=ONLY_A_FIGURE, calibration=c.calibration())


def claims(results: Results) -> list[Claim]:
    """Each needs all twenty bases."""
    runs = evidence(results).of(*RIVALS).where("category != 'D'")
    a, b, c = (runs.where(f"category == '{letter}'") for letter in "ABC")
    made = [
        _beats_the_rest("S5 beats the others on most of category A", a, "s5"),
        _beats_the_rest("RWS beats its rivals on most of category B", b, "rws", _TOO_CLOSE),
        _beats_the_rest("RWS beats its rivals on most of category C", c, "rws"),
        Claim("RWS has the best mean rank in category C", c, _ranks_first, ("rws",), RIVALS[:3]),
        _beats_the_rest("RWS beats its rivals on most instances", runs, "rws", _TOO_CLOSE),
        *_on_exponents(results),
    ]
    return [claim.in_section("4.3") for claim in made]
