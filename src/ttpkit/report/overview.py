"""The tables that sum up a preset across its studies."""

import pandas as pd

from ttpkit.analysis.claims import THEIR_VERDICTS, VERDICTS
from ttpkit.analysis.criteria import lead
from ttpkit.analysis.tables import read_csv
from ttpkit.studies.base import EXTRA, EXTRA_RUNS, Place
from ttpkit.studies.exhibits import CLAIMS
from ttpkit.studies.registry import load_study

TANDEM_LEADS = (
    "tandem's mean against the best mean of each paper's algorithms, both as we ran them and as "
    "published: the cases in which it is level or ahead, and its median and least lead in percent. "
    "The measure is the objective. For wsm it is the hypervolume, and what is published is the "
    "best entry of the 2019 competitions. For rws, the longer runs in category C are left out."
)


def all_claims(preset: str, studies: list[str]) -> pd.DataFrame:
    """Return the papers' claims with their verdicts."""
    tables = {}
    for study in (study for study in studies if load_study(study).paper):
        table = read_csv(str(Place(preset, study).results / f"{CLAIMS}.csv"))
        tables[study] = table.drop(columns="budget", errors="ignore")
    if not tables:
        return pd.DataFrame()
    return pd.concat(tables, names=["study"]).reset_index("study").reset_index(drop=True)


def scorecard(claims: pd.DataFrame) -> pd.DataFrame:
    """Count each paper's claims by their verdict on its authors' data, and by that on our runs."""
    if claims.empty:
        return claims
    verdicts = [*THEIR_VERDICTS, *VERDICTS]
    rows = [
        [study, *(own.eq(v).to_numpy().sum() for v in verdicts)]
        for study, own in claims.groupby("study", sort=False)
    ]
    return pd.DataFrame(rows, columns=["paper", *verdicts])


def leads(own: pd.Series, other: pd.Series) -> tuple[str, float, float] | None:
    """Sum up the cases that both have, as `TANDEM_LEADS` describes; None if there are none."""
    if (gaps := lead(own, other)).empty:
        return None
    return f"{(gaps > -1e-6).sum()} of {len(gaps)}", gaps.median(), gaps.min()


def tandem_leads(preset: str, studies: list[str]) -> pd.DataFrame:
    """Set tandem against the rest, in each study where it ran beside the paper's algorithms."""
    rows = []
    for study in map(load_study, studies):
        results = study.results(preset)
        if study.contest and (results.successful.algorithm == EXTRA).any():
            ours, theirs = study.contest(results)
            rivals = {
                "our runs": ours.drop(columns=EXTRA).max(axis=1),
                "the published values": theirs,
            }
            budget = results.efforts([EXTRA_RUNS])[0].budget
            for source, best in rivals.items():
                if summary := leads(ours[EXTRA], best):
                    rows.append((study.name, budget, source, *summary))
    table = pd.DataFrame(
        rows,
        columns=[
            "study",
            "tandem's budget",
            "against",
            "level or ahead",
            "median lead",
            "least lead",
        ],
    )
    table.attrs["digits"] = {"lead": 2}
    return table
