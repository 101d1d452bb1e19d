"""What a table must say about our versions of the published algorithms that it shows."""

from collections.abc import Collection, Iterable

from ttpkit.analysis.calibration import SHARE
from ttpkit.analysis.wording import listed, spoken

UNVERIFIED = ("matls",)
DISAGREEING = ("r4", "hh1", "hh3", "hh5", "s5", "c5", "matls", "cs2sa", "rws", "ndsbrkga", "ma2b")
"""With the library's defaults, too few of their means in the archive agree with the published
ones. A test holds this to the committed results."""


def caveats(shown: Iterable[str], disagreeing: Collection[str] = DISAGREEING) -> str:
    """Return sentences to add to the caption of a table that shows some of our algorithms.

    >>> caveats(["tandem", "hh1"])
    " Fewer than 90% of the published means agree with ttpkit's HH1."
    """
    names = list(dict.fromkeys(shown))
    off, unverified = (
        listed(spoken(name) for name in names if name in group)
        for group in (disagreeing, UNVERIFIED)
    )
    words = off and f" Fewer than {SHARE:.0%} of the published means agree with ttpkit's {off}."
    if unverified:
        words += f" ttpkit's {unverified} is unverified: it was written without its paper or code."
    return words
