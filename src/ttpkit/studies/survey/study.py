"""The survey, and what it shows."""

from ttpkit.studies.effort import Part
from ttpkit.studies.exhibits import figure, table
from ttpkit.studies.study import Study
from ttpkit.studies.survey import figures, protocol, tables

_TANDEM = (
    Part(f"stage == '{protocol.FIRST}'", "on every instance"),
    Part(f"stage == '{protocol.LONGER}'", "more on some of them"),
)
_EXACT = (Part(f"stage == '{protocol.PROOF}'", "of the exact solver"),)
_EXHIBITS = (
    table(
        tables.leads,
        "tandem's best value against the highest published one that we could find, to the "
        "precision of that. Leads are in percent. Most of tandem's values are from one short run, "
        "while flns-best5 is the best of five runs of FLNS, whose default limit is 600 s.",
        _TANDEM,
    ),
    figure(figures.heat_map, "tandem's lead over the published value on each instance.", _TANDEM),
    table(
        tables.behind,
        f"Up to {tables.MOST_LISTED} of the instances on which tandem's first runs were below the "
        "published value, the worst first, with its lead in percent after those runs and after "
        "all. The outcome says where tandem ended up, or that the published value is impossible, "
        "because it is above the exact solver's bound. A lead is large if the value is near zero.",
        _TANDEM,
    ),
    table(tables.proofs, "What the exact solver proved. Gaps are in percent.", _EXACT),
)

STUDY = Study(
    name="survey",
    title="tandem on the whole benchmark",
    plan=protocol.plan,
    tags=("instance", "algorithm", "stage"),
    exhibits=_EXHIBITS,
    check=protocol.check,
)
