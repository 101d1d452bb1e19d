"""What the RWS paper claims, and our findings, which it does not mention."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.claims import ONLY_A_FIGURE, Claim, lacking, leading
from ttpkit.analysis.criteria import (
    MOST,
    Outcome,
    ahead,
    counted,
    each,
    highest,
    lead,
    leads,
    level,
)
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.analysis.statistics import LEVEL, sign_test
from ttpkit.analysis.wording import listed, spoken
from ttpkit.studies.base import LIBRARY
from ttpkit.studies.results import Findings, Results, published
from ttpkit.studies.rws import exhibits
from ttpkit.studies.rws.exhibits import SECONDS, beside_published, evidence, exponents
from ttpkit.studies.rws.protocol import AUTHORS, PLAIN_RWS, PRINTED, RIVALS

_EXPONENTS = ("rws",), (PLAIN_RWS,)


def _beats_each(draws: Draws, winner: str) -> Outcome:
    """Check that one algorithm's mean is above that of each rival in most cases. They need not be
    the same cases, which is the reading that is kindest to the claim."""
    rest, outcomes = [name for name in RIVALS if name != winner], dict[str, Outcome]()
    for rival in rest:
        subject = "of" if outcomes else f"{spoken(winner)} is ahead of"
        outcomes[f"{subject} {spoken(rival)}"] = ahead(leads(draws.mean, [winner], [rival]))
    at_once = counted(leads(draws.mean, [winner], rest) > 0, MOST, 0)
    return each(outcomes).noting(f"it is ahead of them all at once {at_once.words}")


def _beats_the_rest(statement: str, runs: Evidence, winner: str) -> Claim:
    rest = tuple(name for name in RIVALS if name != winner)
    return Claim(statement, runs, lambda draws: _beats_each(draws, winner), (winner,), rest)


def _ranks_first(draws: Draws) -> Outcome:
    ranks = draws.mean.round(4).rank(axis=1, ascending=False).groupby(level=DRAW).mean()
    return highest(-ranks, "rws", _beats_each(draws, "rws").size, "mean ranks")


def _no_advantage(draws: Draws) -> Outcome:
    gains = leads(draws.mean, *_EXPONENTS)
    outcome = level(gains, PERCENT, "exponent 1.5")
    return outcome._replace(fails=outcome.fails & (gains.groupby(level=DRAW).mean() > 0))


def _on_exponents(results: Results) -> Iterator[Claim]:
    runs = beside_published(exponents(results), table4=True).of("rws", PLAIN_RWS)
    small, c, d = (runs.where(f"category in {list(letters)}") for letters in ("AB", "C", "D"))
    said = "Exponent 1.5 has no obvious advantage over 1 in categories A and B"
    yield Claim(said, small, _no_advantage, others=("rws", PLAIN_RWS))
    yield leading("Exponent 1.5 is better than 1 in category C", c, *_EXPONENTS)
    lacks = lacking(bases=(d.ours.instance.nunique(), c.theirs.instance.nunique()))
    claim = leading("Exponent 1.5 is better than 1 in category D", d, *_EXPONENTS)
    yield claim._replace(lacks=lacks, their_outcome=ONLY_A_FIGURE, calibration=c.calibration())


def claims(results: Results) -> list[Claim]:
    """Each needs all twenty bases."""
    runs = evidence(results).of(*RIVALS).where("category != 'D'")
    a, b, c = (runs.where(f"category == '{letter}'") for letter in "ABC")
    made = [
        _beats_the_rest("S5 beats the others on most of category A", a, "s5"),
        _beats_the_rest("RWS beats its rivals on most of category B", b, "rws"),
        _beats_the_rest("RWS beats its rivals on most of category C", c, "rws"),
        Claim("RWS has the best mean rank in category C", c, _ranks_first, ("rws",), RIVALS[:3]),
        _beats_the_rest("RWS beats its rivals on most instances", runs, "rws"),
        *_on_exponents(results),
    ]
    return [claim.in_section("4.3", seconds=SECONDS) for claim in made]


def _in_their_data(results: Results) -> Findings:
    """Yield the findings that need none of our runs."""
    cells = published("rws_published")
    rival = cells[(cells.algorithm == "cs2sa") & ~cells.instance.str.contains("bounded")]
    if (rival.rsd == 0).mean() > 0.5:
        yield (
            "Most published means of CS2SA* in categories B and C are a single result, as from "
            "one stored tour.",
            f"Their standard deviation is zero in {(rival.rsd == 0).sum()} of {len(rival)} cells.",
        )
    if len(differing := exhibits.misprints(results)):
        yield (
            "It gives the means of RWS twice, and they do not all agree.",
            f"Table 4 differs from Tables 1 to 3 on {len(differing)} instances.",
        )
    first = evidence(results).of(*RIVALS).published().mean.idxmax(axis=1)
    wins = pd.crosstab(first, first.index.get_level_values("category"))
    rws, s5 = (listed(map(str, wins.loc[name])) for name in ("rws", "s5"))
    yield (
        f"In its own tables, RWS has the highest mean of the four on {wins.loc['rws'].sum()} of "
        f"{len(first)} instances.",
        f"In categories A, B and C, that is RWS on {rws}, and S5 on {s5}.",
    )


def _distance_from_published(results: Results) -> Findings:
    if (cells := exhibits.version_cells(results)).empty:
        return
    shares = cells.groupby("version").calibrated.mean()
    counts = {
        version: listed(
            f"{one.calibrated.sum()} of {len(one)} for {spoken(str(name))} (mean gap "
            f"{one.gap.mean():+z.1f}%)"
            for name, one in own.groupby("algorithm", sort=False)
        )
        for version, own in cells.groupby("version")
    }
    words = f"With neither, our versions agree with {shares[LIBRARY]:.0%} of the published means"
    detail = f"With neither, the calibrated cells are {counts[LIBRARY]}."
    if AUTHORS in shares:
        words += f", and with both, with {shares[AUTHORS]:.0%}"
        detail += f" With both, they are {counts[AUTHORS]}."
    if results.runs.thorough.any():
        detail += " These counts leave out the longer runs in category C."
    yield (
        "The code that we take to be its authors' starts from stored tours, and has two bugs in "
        f"its first packing, which CS2SA* shares. {words}.",
        detail,
    )
    if PRINTED in shares:
        yield (
            f"RWS as the paper prints it agrees with {shares[PRINTED]:.0%} of its published means.",
            f"The calibrated cells are {counts[PRINTED]}.",
        )


def _better_exponent(results: Results) -> tuple[str, str]:
    ours = exhibits.exponent_means(results)
    gains, p = lead(ours.rws, ours[PLAIN_RWS]), sign_test(ours.loc[["C", "D"]])
    medians = ", ".join(f"{m:+z.2f}% in {c}" for c, m in gains.groupby("category").median().items())
    better = "1.5" if np.sign(gains.loc[["C", "D"]]).sum() > 0 else "1"
    outcome = (
        f"exponent {better} wins more often" if p < LEVEL else "we cannot tell which exponent wins"
    )
    return (
        f"With the score of the authors' code, which is not the printed one, {outcome} in "
        "categories C and D.",
        f"The median gain from exponent 1.5 is {medians} (sign test on C and D, p = {p:.2g}).",
    )


def findings(results: Results) -> Findings:
    """Yield what we found that the paper does not say."""
    yield from _distance_from_published(results)
    yield from _in_their_data(results)
    yield _better_exponent(results)
