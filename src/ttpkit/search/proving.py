"""Hands what a proof finds to a search."""

from collections.abc import Iterator

from ttpkit.arrays import Ints
from ttpkit.proof.prove import MEGABYTES, prove
from ttpkit.search.single import Search, limit_objective


def proving(search: Search, tour: Ints, megabytes: float = MEGABYTES) -> Iterator[None]:
    """Search all tours and packings, and yield many times a second until the best is proved so."""
    offered = None
    for known in prove(search.problem, tour, search.budget, megabytes):
        if known.packing is not offered:
            offered = known.packing
            search.offer(known.tour, offered.picked, offered.bound)
        limit_objective(search, known.upper_bound, known.optimal)
        yield
