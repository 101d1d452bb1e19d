"""Category D, nine items a city, which the benchmark does not have."""

from dataclasses import replace

from ttpkit.api.pack import pack
from ttpkit.api.tour import tour
from ttpkit.catalogue.coordinates import coordinates
from ttpkit.catalogue.names import Name
from ttpkit.catalogue.rebuild import assemble, write_instance
from ttpkit.errors import InputError
from ttpkit.model.instance import Instance
from ttpkit.status import OK
from ttpkit.studies.rws.protocol import CATEGORIES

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


def make_category_d(base: str, output: str) -> None:
    """Write the instance, with items from the benchmark's own random stream."""
    name = Name(base, *CATEGORIES["D"])
    instance = with_benchmark_rent(assemble(name, coordinates(base), 0.0))
    write_instance(output, replace(instance, name=f"{name} (constructed)"))
