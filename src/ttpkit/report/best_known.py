"""The page on which one can search and sort the best known values."""

import json
from pathlib import Path

import pandas as pd

from ttpkit.analysis.style import save
from ttpkit.catalogue.best_known import BestKnown, everything
from ttpkit.catalogue.names import CATEGORIES, ITEMS_PER_CITY, KINDS, bases
from ttpkit.report.page import asset, paragraph, write_page
from ttpkit.studies.survey.figures import NO_RUN, SHADES, STEPS, lead_map

PAGE = "best-known.html"
CAVEAT = (
    "Most of our values come from one run of a few seconds at most, so they can be beaten. Most "
    "published ones are the best of five runs of FLNS, whose default limit is 600 s. Where a "
    "published value is higher than ours, it is the best known, and we do not have its solution."
)


def heat_map_file(preset: str) -> Path:
    """Return where the picture of our lead goes."""
    return Path("results", preset, "best-known.png")


def in_words(known: list[BestKnown]) -> str:
    """Count our values by how they compare with the published ones."""
    leads = pd.Series([one.lead for one in known], dtype=float)
    return (
        f"Of the {len(known):,} benchmark instances, our best value is above the published one on "
        f"{(leads > 0).sum():,}, level with it on {(leads == 0).sum():,} and below it on "
        f"{(leads < 0).sum():,}. Its median lead is {leads.median():.2f}%. "
        f"Our value is proved optimal on {sum(one.optimal for one in known):,}."
    )


def _data(known: list[BestKnown]) -> str:
    """The rows are in the order of the heat map's cells."""
    fields = [name for name in vars(known[0]) if name != "published_rounding"] + ["lead"]
    data = {
        "fields": fields,
        "rows": [[getattr(one, name) for name in fields] for one in known],
        "bases": bases(),
        "kinds": KINDS,
        "perCity": ITEMS_PER_CITY,
        "capacities": len(CATEGORIES),
        "scale": {"steps": STEPS, "shades": SHADES, "none": NO_RUN},
    }
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def make_page(preset: str) -> None:
    """Write the page, and the picture that the index shows for it."""
    known = everything()
    leads = pd.Series({one.instance: one.lead for one in known}, dtype=float)
    save(lead_map(leads), heat_map_file(preset))
    parts = [
        '<nav><a href="index.html">All results</a> <a href="#map-title">The heat map</a></nav>',
        paragraph(in_words(known), "lead"),
        paragraph(CAVEAT),
        asset("best_known.html"),
        f'<script id="data" type="application/json">{_data(known)}</script>',
        f"<script>\n{asset('best_known.js')}</script>",
    ]
    write_page(Path("results", preset, PAGE), "Best known values of the TTP benchmark", parts)
