"""What it would cost to decide a claim."""

from ttpkit.analysis.evidence import Evidence
from ttpkit.analysis.wording import roughly

_USUAL_RUNS, _FAR_MORE = 30, 10


def more_runs(evidence: Evidence, had: int) -> list[int]:
    """Return the numbers of runs a cell to consider: the paper's, if that is more, and far more."""
    known = evidence.theirs.get("runs")
    theirs = _USUAL_RUNS if known is None or known.isna().all() else int(known.max())
    return [*[theirs] * (theirs > had), _FAR_MORE * max(theirs, had)]


def cost(evidence: Evidence, runs: int, seconds: float | None, more_cases: float) -> str:
    """Say what so many runs of each of our settings would take, on so many times the cases, for so
    many `seconds` or else for as long as ours took. Say nothing if that is not known."""
    ours = evidence.ours
    settings = ours.groupby([*evidence.keys, "algorithm"]).run.transform("size")
    shares = 1 / settings / (ours.groupby("key").run.transform("size") if "key" in ours else 1)
    took = seconds or ours.get("took")
    if took is None or not (hours := float((shares * took).sum()) * runs * more_cases / 3600):
        return ""
    limit = (
        f"With {runs} run{'s' * (runs > 1)} of the paper's {seconds:,g} s, that"
        if seconds
        else "That"
    )
    return f"{limit} takes about {roughly(hours)} core-hours."
