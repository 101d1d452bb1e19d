"""The parts of tandem that benchmarks/ablation.py takes away one at a time."""

from typing import NamedTuple


class Recipe(NamedTuple):
    """The defaults are tandem.

    There is a chain of coarse levels for each of the `discounts`, the share of its length that
    a leg between clusters costs. `most_members` caps the population. Without `repacking`, moves
    are judged with the packing fixed.
    """

    discounts: tuple[float, ...] = (0.3, 0.7)
    most_members: int = 100
    repacking: bool = True
    longest_stretch: int = 3


TANDEM = Recipe()
