"""The public look-up of best known values."""

import os

from ttpkit.catalogue.best_known import BestKnown, look_up
from ttpkit.catalogue.names import find_name
from ttpkit.catalogue.rebuild import identify, load_instance, names_a_file
from ttpkit.files import PathLike
from ttpkit.model.instance import Instance


def best_known(instance: Instance | PathLike) -> BestKnown | None:
    """Look up the best known value of a benchmark instance, under the fixed capacity.

    Args:
        instance: a benchmark name, a `.ttp` file, or an `Instance`. The last two are recognised by
            their content, whatever they are called.

    Returns:
        A `BestKnown`, with the `value`, its `source`, whether it is `optimal`, any `upper_bound`,
        and the `published` value. None for an instance that is not of the benchmark.

    >>> import ttpkit
    >>> known = ttpkit.best_known("eil51_n250_uncorr-similar-weights_05")
    >>> round(known.value, 3), known.optimal
    (14427.654, True)
    >>> round(known.gap(14000), 2)
    2.96
    """
    name = None
    if isinstance(instance, str | os.PathLike) and not names_a_file(instance):
        name = find_name(os.fspath(instance))  # It needs no coordinates, and so no download.
    name = name or identify(load_instance(instance))
    return look_up(str(name)) if name else None
