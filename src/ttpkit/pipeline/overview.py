"""The tables that sum up a preset across its studies."""

import pandas as pd

from ttpkit.analysis.claims import THEIR_VERDICTS, VERDICTS
from ttpkit.analysis.tables import read_csv
from ttpkit.studies.results import Results
from ttpkit.studies.study import CLAIMS, EXTRA, STUDIES, Place, exhibits, part

SCORECARD = (
    "The claims of each paper: in the first three columns on its authors' own data, and in the "
    "last four on our runs."
)
STANDING = (
    "tandem's mean against the best mean of each paper's algorithms, both as we ran them and as "
    "published: the cases in which it is level or ahead, and its median and least lead in percent. "
    "The measure is the objective, or for wsm the hypervolume."
)


def scorecard(preset: str, studies: list[str]) -> pd.DataFrame:
    """Count each paper's claims by their verdict on its authors' data, and by that on our runs."""
    rows = []
    for study in studies:
        if CLAIMS.name in exhibits(study):
            claims = read_csv(str(Place(preset, study).results / "claims.csv"))
            counts = pd.concat((claims["on their data"], claims.verdict)).value_counts()
            rows.append(
                [STUDIES[study], *counts.reindex([*THEIR_VERDICTS, *VERDICTS], fill_value=0)]
            )
    return pd.DataFrame(rows, columns=["paper", *THEIR_VERDICTS, *VERDICTS])


def leads(own: pd.Series, other: pd.Series) -> tuple[str, float, float] | None:
    """Sum up the cases that both have, as `STANDING` describes; None if there are none."""
    lead = (100 * (own - other) / other.abs()).dropna()
    return (
        (f"{(lead > -1e-6).sum()} of {len(lead)}", lead.median(), lead.min()) if len(lead) else None
    )


def standing(preset: str, studies: list[str]) -> pd.DataFrame:
    """Set tandem against the rest, in each study where it ran beside the paper's algorithms."""
    rows = []
    for study in studies:
        results = Results(Place(preset, study))
        if (results.everything.algorithm == EXTRA).any():
            ours, theirs = part(study, "tables").contest(results)
            rivals = {
                "our runs": ours.drop(columns=EXTRA).max(axis=1),
                "the published means": theirs,
            }
            for source, best in rivals.items():
                if summary := leads(ours[EXTRA], best):
                    rows.append((study, source, *summary))
    table = pd.DataFrame(
        rows, columns=["study", "against", "level or ahead", "median lead", "least lead"]
    )
    table.attrs["digits"] = {"lead": 2}
    return table
