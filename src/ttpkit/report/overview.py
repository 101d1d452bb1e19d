"""The tables and sentences that sum up a preset, for the notebooks, the index and the article."""

import pandas as pd

from ttpkit.analysis import claims
from ttpkit.analysis.calibration import SHARE, enough
from ttpkit.analysis.criteria import lead
from ttpkit.analysis.tables import with_digits
from ttpkit.analysis.wording import listed, spoken
from ttpkit.studies.base import EXTRA
from ttpkit.studies.results import EXTRA_RUNS
from ttpkit.studies.study import study_named

TANDEM_LEADS = (
    "tandem's mean against the best mean of each paper's algorithms, both as we ran them and as "
    "published: the cases in which it is level or ahead, and its median and least lead in percent. "
    "The measure is the objective. For wsm it is the hypervolume, and what is published is the "
    "best entry of the 2019 competitions."
)
_PHRASES = {
    claims.HOLDS: ("holds", "hold"),
    claims.FAILS: ("does not hold", "do not hold"),
    claims.UNKNOWN: ("cannot be checked", "cannot be checked"),
    claims.REPRODUCED: ("is reproduced", "are reproduced"),
    claims.DIFFERENT: ("comes out different", "come out different"),
    claims.INCONCLUSIVE: ("is inconclusive", "are inconclusive"),
    claims.UNTESTABLE: ("is not testable at this budget", "are not testable at this budget"),
    claims.TIE: ("is a tie", "are ties"),
    claims.NO_EVIDENCE: ("has no evidence either way", "have no evidence either way"),
}
_MOST_NAMED = 6


def tandem_leads(preset: str, studies: list[str]) -> pd.DataFrame:
    """Set tandem against the rest, in each study where it ran beside the paper's algorithms."""
    rows = []
    for study in map(study_named, studies):
        results = study.results(preset)
        if not study.contest or not (results.successful.algorithm == EXTRA).any():
            continue
        ours, theirs = study.contest(results)
        rivals = {"our runs": ours.drop(columns=EXTRA).max(axis=1), "the published values": theirs}
        budget = results.efforts([EXTRA_RUNS])[0].budget
        for source, best in rivals.items():
            if len(gaps := lead(ours[EXTRA], best)):
                level = f"{(gaps > -1e-6).sum()} of {len(gaps)}"
                rows.append((study.name, budget, source, level, gaps.median(), gaps.min()))
    columns = ["study", "tandem's budget", "against", "level or ahead", "median lead", "least lead"]
    return with_digits(pd.DataFrame(rows, columns=columns), {"lead": 2})


def _counted(verdicts: pd.Series) -> str:
    counts = verdicts.value_counts()
    return listed(
        [f"{counts[v]} {words[int(counts[v] > 1)]}" for v, words in _PHRASES.items() if v in counts]
    )


def claims_in_words(judged: pd.DataFrame) -> str:
    """Count the verdicts on both sides."""
    return (
        f"We judge {len(judged)} claims. On the authors' own data, "
        f"{_counted(judged['on their data'])}. On our runs, {_counted(judged.verdict)}."
    )


def calibration_in_words(table: pd.DataFrame) -> str:
    """Sum up a table of each algorithm's calibration."""
    if table.empty:
        return "None of these runs has a published mean to compare with."
    words = f"{table.agree.sum()} of our {table.cells.sum()} means agree with the published ones."
    off = table[~enough(table)]
    if off.empty:
        return f"{words} For every algorithm, at least {SHARE:.0%} agree."
    gaps = off.set_index("algorithm")["mean gap"].sort_values(key=lambda g: -g.abs(), kind="stable")
    names = [f"{spoken(str(name))} ({gap:+z.1f}%)" for name, gap in gaps.items()]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
    return (
        f"{words} For the following, fewer than {SHARE:.0%} agree, and the mean gap is in "
        f"brackets: {listed(names)}."
    )


def overview_in_words(table: pd.DataFrame) -> str:
    """Name the first two of the comparison's overview."""
    (best, rank), *others = table[["algorithm", "mean rank"]].head(2).to_numpy()
    second = "".join(f" The next is {name}, with {value:.2f}." for name, value in others)
    return f"Of the {len(table)} algorithms, {best} has the best mean rank, {rank:.2f}.{second}"


IN_WORDS = {
    "claims": claims_in_words,
    "calibration": calibration_in_words,
    "overview": overview_in_words,
}
"""What sums up a table, by the table's name."""
