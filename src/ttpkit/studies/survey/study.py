"""The survey, and what it shows: single runs against the published values, and the proofs."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap, to_hex
from matplotlib.figure import Figure

from ttpkit.analysis.criteria import lead
from ttpkit.analysis.style import panels
from ttpkit.analysis.tables import with_digits
from ttpkit.catalogue.best_known import Printed, look_up
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, bases, names_of
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.results import Part, Results
from ttpkit.studies.study import Study
from ttpkit.studies.survey.protocol import FIRST, PROOF, check, plan

_SIDES = {1: "above", 0: "level", -1: "below"}
STEPS = (-3, -1, -0.1, -1e-9, 1e-9, 0.1, 1, 3)
"""Percent. The narrow step round zero holds the values that are level."""
SHADES = [to_hex(colour) for colour in colormaps["RdBu"](np.linspace(0.05, 0.95, len(STEPS) + 1))]
"""The colours below, between and above the steps."""
NO_RUN = "#bbbbbb"


def against_published(results: Results) -> pd.DataFrame:
    """Return for each instance tandem's best value, and the published value. `lead` and `side` set
    the first against the second."""
    runs = results.successful.query(f"stage == '{FIRST}'")
    table = runs.groupby("instance", sort=False).objective.max().to_frame("tandem")
    known = [look_up(name) for name in table.index]
    table["published"] = [one.published for one in known]
    table["source"] = [one.published_source for one in known]
    sides = zip(known, table.tandem, strict=True)
    table["side"] = [_SIDES[one.against_published(value)] for one, value in sides]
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
            "median lead": own.lead.median(),
            "least lead": own.lead.min(),
        }
        for source, own in (*groups, ("all", table))
    ]
    return with_digits(pd.DataFrame(lines), {"lead": 2})


def proofs(results: Results) -> pd.DataFrame:
    """Sum up the exact solver's runs by base."""
    names = ["instance", "objective", "optimal", "upper_bound", "took"]
    runs = results.successful.query(f"stage == '{PROOF}'").reindex(columns=names)
    runs = runs.join(against_published(results).tandem, "instance")
    lines = []
    for base, own in runs.groupby(runs.instance.map(lambda name: name.split("_")[0]), sort=False):
        proved = own[own.optimal.isin([True])]
        pairs = zip(proved.tandem, proved.objective, strict=True)
        reached = sum(Printed(found).against(Printed(best)) == 0 for found, best in pairs)
        widths = lead(own.upper_bound, own.objective).drop(proved.index, errors="ignore")
        lines.append((base, len(own), len(proved), proved.took.median(), reached, widths.median()))
    columns = ["base", "tried", "proved", "median seconds of a proof"]
    columns += ["optima that tandem's first runs found", "median gap to the bound, of the rest"]
    return with_digits(pd.DataFrame(lines, columns=columns), {"proof": 1, "rest": 2})


def heat_map(results: Results) -> Figure:
    """Draw tandem's lead on every instance, with a row for each base that has any."""
    leads = against_published(results).lead
    grid = pd.DataFrame({base: leads.reindex(map(str, names_of(base))).array for base in bases()})
    grid = grid.T.dropna(how="all")
    figure, (panel,) = panels(height=1.9 + 0.105 * len(grid))
    norm = BoundaryNorm(STEPS, len(SHADES), extend="both")
    colours = ListedColormap(SHADES).with_extremes(bad=NO_RUN)
    image = panel.imshow(grid.to_numpy(float), colours, norm, aspect="auto", interpolation="none")
    panel.set_yticks(range(len(grid)), grid.index, fontsize=6.5)
    groups = [f"{count} {kind}" for count in ITEMS_PER_CITY for kind in KINDS]
    starts = len(CATEGORIES) * np.arange(len(groups)) - 0.5
    panel.set_xticks(starts + len(CATEGORIES) / 2, groups)
    panel.vlines(starts[1:], -0.5, len(grid) - 0.5, "white", linewidth=1.2)
    panel.tick_params(length=0)
    panel.set_xlabel("items per city and their kind; within each, the capacity grows from 1 to 10")
    bar = figure.colorbar(image, location="top", aspect=45, shrink=0.7, pad=0.01)
    ticks = {step: f"{step:g}" for step in STEPS if abs(step) >= 0.1} | {0: "level"}
    bar.set_ticks(list(ticks), labels=list(ticks.values()), fontsize=8)
    bar.minorticks_off()
    bar.set_label("lead over the published value, in percent (grey: no run)", fontsize=9)
    return figure


_TANDEM = (Part(f"stage == '{FIRST}'", "on every instance"),)
_EXACT = (Part(f"stage == '{PROOF}'", "of the exact solver"),)
_EXHIBITS = (
    table(
        leads,
        "tandem's short runs, with no start, against the highest published value that we could "
        "find, to the precision of that. Leads are in percent. flns-best5 is the best of five runs "
        "of FLNS, whose default limit is 600 s.",
        _TANDEM,
    ),
    figure(heat_map, "tandem's lead over the published value on each instance.", _TANDEM),
    table(proofs, "What the exact solver proved. Gaps are in percent.", _EXACT),
)

STUDY = Study(
    name="survey",
    title="tandem on the whole benchmark",
    plan=plan,
    tags=("instance", "algorithm", "stage"),
    exhibits=_EXHIBITS,
    check=check,
)
