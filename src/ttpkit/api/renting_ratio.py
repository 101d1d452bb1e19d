"""The benchmark's rule for the renting ratio."""

from dataclasses import replace

from ttpkit.api.pack import pack
from ttpkit.api.tour import tour
from ttpkit.errors import InputError
from ttpkit.model.instance import Instance
from ttpkit.status import OK

_MOST_FOR_EXACT = 200_000
"""With more items and no rent, proving the optimum takes more memory than is allowed."""


def with_benchmark_rent(rent_free: Instance) -> Instance:
    """Set the renting ratio by the benchmark's rule: the optimal knapsack's profit, over the
    time that it takes to carry that packing round a good tour."""
    method = "exact" if rent_free.n_items <= _MOST_FOR_EXACT else "threshold"
    best = pack(rent_free, tour(rent_free), method)
    if best.status != OK:
        raise InputError(f"{rent_free.name}: its knapsack could not be solved ({best.status})")
    return replace(rent_free, renting_ratio=round(best.profit / best.time, 2))
