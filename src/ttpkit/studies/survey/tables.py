"""The survey's tables."""

import pandas as pd

from ttpkit.analysis.criteria import lead
from ttpkit.analysis.tables import with_digits
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.studies.results import Results, abbreviated
from ttpkit.studies.survey.protocol import FIRST, LONGER, PROOF

_SIDES = {1: "above", 0: "level", -1: "below"}
MOST_LISTED = 20


def against_published(results: Results) -> pd.DataFrame:
    """Return for each instance tandem's best value in the `first` stage and in all, the exact
    solver's `bound`, and the published value. `lead` and `side` set tandem's best against that."""
    runs = results.successful.reindex(columns=["instance", "stage", "objective", "upper_bound"])
    by_stage = runs.pivot_table("objective", "instance", "stage", "max", sort=False)
    stages = by_stage.reindex(columns=[FIRST, LONGER])
    known = [look_up(name) for name in stages.index]
    table = pd.DataFrame({"first": stages[FIRST], "tandem": stages.max(axis=1)})
    table["bound"] = runs.groupby("instance").upper_bound.min()
    table["published"] = [one.published for one in known]
    table["rounding"] = [one.published_rounding for one in known]
    table["source"] = [one.published_source for one in known]
    for side, values in (("first side", table["first"]), ("side", table.tandem)):
        table[side] = [
            _SIDES[one.against_published(v)] for one, v in zip(known, values, strict=True)
        ]
    return table.assign(lead=lead(table.tandem, table.published).mask(table.side == "level", 0.0))


def leads(results: Results) -> pd.DataFrame:
    """Count by the source of the published value."""
    table = against_published(results)
    groups = sorted(table.groupby("source"), key=lambda group: -len(group[1]))
    lines = [
        {
            "published by": source,
            "instances": len(own),
            **{side: (own.side == side).sum() for side in _SIDES.values()},
            "below after the first runs": (own["first side"] == "below").sum(),
            "median lead": own.lead.median(),
            "least lead": own.lead.min(),
        }
        for source, own in (*groups, ("all", table))
    ]
    return with_digits(pd.DataFrame(lines), {"lead": 2})


def behind(results: Results) -> pd.DataFrame:
    """List the instances on which the first runs were below the published value, and what came of
    each. Only the worst are listed, after any whose published value is impossible."""
    table = against_published(results)
    table = table[table["first side"] == "below"]
    outcomes = [
        "impossible"
        if Printed(one.published, one.rounding).against(Printed(one.bound)) > 0
        else one.side
        for one in table.itertuples()
    ]
    shown = table[["published", "source"]].assign(
        **{"first lead": lead(table["first"], table.published), "last lead": table.lead},
        outcome=outcomes,
    )
    shown = shown.sort_values(["last lead", "first lead"], kind="stable")
    shown = shown.sort_values("outcome", key=lambda words: words != "impossible", kind="stable")
    shown = abbreviated(shown.head(MOST_LISTED).reset_index())
    return with_digits(shown, {"lead": 3, "published": 2})


def proofs(results: Results) -> pd.DataFrame:
    """Sum up the exact solver's runs by base."""
    names = ["instance", "objective", "optimal", "upper_bound", "took"]
    runs = results.successful.query(f"stage == '{PROOF}'").reindex(columns=names)
    runs = runs.join(against_published(results)["first"], "instance")
    lines = []
    for base, own in runs.groupby(runs.instance.map(lambda name: name.split("_")[0]), sort=False):
        proved = own[own.optimal.isin([True])]
        pairs = zip(proved["first"], proved.objective, strict=True)
        reached = sum(Printed(found).against(Printed(best)) == 0 for found, best in pairs)
        widths = lead(own.upper_bound, own.objective).drop(proved.index, errors="ignore")
        lines.append((base, len(own), len(proved), proved.took.median(), reached, widths.median()))
    columns = ["base", "tried", "proved", "median seconds of a proof"]
    columns += ["optima that tandem's first runs found", "median gap to the bound, of the rest"]
    return with_digits(pd.DataFrame(lines, columns=columns), {"proof": 1, "rest": 2})
