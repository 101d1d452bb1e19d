"""The RWS paper's claims."""

from ttpkit.analysis.calibration import PERCENT
from ttpkit.analysis.checks import MOST, Outcome, ahead, beats_each, highest, leads, level
from ttpkit.analysis.claims import ONLY_A_FIGURE, Claim, lacking
from ttpkit.analysis.evidence import DRAW, Draws, Evidence
from ttpkit.studies.results import Results
from ttpkit.studies.rws.evidence import SECONDS, beside_published, evidence, exponents
from ttpkit.studies.rws.protocol import PLAIN_RWS, RIVALS


def _beats_the_rest(statement: str, runs: Evidence, winner: str) -> Claim:
    rest = tuple(name for name in RIVALS if name != winner)
    return Claim(
        statement,
        runs,
        lambda draws: beats_each(draws, winner, rest, MOST),
        (winner,),
        rest,
        seconds=SECONDS,
    )


def _ranks_first(draws: Draws) -> Outcome:
    ranks = draws.mean.round(4).rank(axis=1, ascending=False).groupby(level=DRAW).mean()
    return highest(-ranks, "rws", beats_each(draws, "rws", RIVALS[:3], MOST).size, "mean ranks")


def _steeper_wins(draws: Draws) -> Outcome:
    return ahead(leads(draws.mean, ["rws"], [PLAIN_RWS]), MOST)


def _exponents(results: Results) -> list[Claim]:
    runs = beside_published(exponents(results), table4=True).of("rws", PLAIN_RWS)
    pair = ("rws",), (PLAIN_RWS,)
    small, c, d = (runs.where(f"category in {list(letters)}") for letters in ("AB", "C", "D"))

    def no_advantage(draws: Draws) -> Outcome:
        gains = leads(draws.mean, *pair)
        outcome = level(gains, PERCENT, "exponent 1.5")
        return outcome._replace(fails=outcome.fails & (gains.groupby(level=DRAW).mean() > 0))

    bases = (d.ours.instance.nunique(), c.theirs.instance.nunique())
    return [
        Claim(
            "Exponent 1.5 has no obvious advantage over 1 in categories A and B (Section 4.3)",
            small,
            no_advantage,
            others=("rws", PLAIN_RWS),
            seconds=SECONDS,
        ),
        Claim(
            "Exponent 1.5 is better than 1 in category C (Section 4.3)",
            c,
            _steeper_wins,
            *pair,
            seconds=SECONDS,
        ),
        Claim(
            "Exponent 1.5 is better than 1 in category D (Section 4.3)",
            d,
            _steeper_wins,
            *pair,
            lacks=lacking(bases=bases),
            seconds=SECONDS,
            their_outcome=ONLY_A_FIGURE,
            calibration=c.calibration(),
        ),
    ]


def claims(results: Results) -> list[Claim]:
    """Each needs all twenty bases."""
    runs = evidence(results).of(*RIVALS).where("category != 'D'")
    a, b, c = (runs.where(f"category == '{letter}'") for letter in "ABC")
    return [
        _beats_the_rest("S5 beats the others on most of category A (Section 4.3)", a, "s5"),
        _beats_the_rest("RWS beats its rivals on most of category B (Section 4.3)", b, "rws"),
        _beats_the_rest("RWS beats its rivals on most of category C (Section 4.3)", c, "rws"),
        Claim(
            "RWS has the best mean rank in category C (Section 4.3)",
            c,
            _ranks_first,
            ("rws",),
            RIVALS[:3],
            seconds=SECONDS,
        ),
        _beats_the_rest("RWS beats its rivals on most instances (Section 4.3)", runs, "rws"),
        *_exponents(results),
    ]
