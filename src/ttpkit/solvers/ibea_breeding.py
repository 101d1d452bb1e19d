"""How the IBEA chooses parents, and makes children of them."""

from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.draws import below
from ttpkit.compiling.jit import kernel
from ttpkit.solvers.ibea_settings import SELECTIONS
from ttpkit.tours.genetic import mutate, preserving_crossover

_CROSSOVER_RATE = 0.8
_FPS, _TS, _BST, _EXT = map(SELECTIONS.index, ("fps", "ts", "bst", "ext"))


class Selection(NamedTuple):
    """One of the `SELECTIONS`, by its number, with the running sum of its weights `by_rank`.
    `select` leaves its choice in `parents`. The others are scratch space."""

    kind: int
    by_rank: Floats
    parents: Ints
    ranking: Ints
    keys: Floats


def make_selection(name: str, size: int) -> Selection:
    """Prepare to choose half of so many members. Most selections weigh the ranks equally."""
    rank = np.arange(1.0, size + 1)
    by_rank = {"exp": np.cumprod(np.full(size, 0.5)), "iq": 1 / (rank * rank), "har": 1 / rank}
    sums = by_rank.get(name, np.ones(size)).cumsum()
    scratch = (np.empty(size // 2, np.int64), np.empty(size, np.int64), np.empty(size))
    return Selection(SELECTIONS.index(name), sums, *scratch)


@kernel
def _rank(losses: Floats, ranking: Ints, keys: Floats, rng: np.random.Generator) -> None:
    """Order the members by falling loss, and equals at random, by Shell's sort."""
    for k in range(len(ranking)):
        ranking[k], keys[k] = k, rng.random()
    gap = len(ranking)
    while gap > 1:
        gap = gap // 4 + 1
        for k in range(gap, len(ranking)):
            one, at = ranking[k], k
            while at >= gap:
                other = ranking[at - gap]
                if (losses[other], keys[one]) >= (losses[one], keys[other]):
                    break
                ranking[at], at = other, at - gap
            ranking[at] = one


@kernel
def select(selection: Selection, losses: Floats, rng: np.random.Generator) -> None:
    """Choose parents by their indicator values."""
    kind, sums, ranks, ranking, keys = selection
    size, count = len(losses), len(ranks)
    _rank(losses, ranking, keys, rng)
    if kind == _FPS and losses[ranking[0]] > 0:
        sums, total = keys, 0.0
        for k in range(size):
            total += losses[ranking[k]]
            sums[k] = total
    for k in range(count):
        if kind in (_BST, _EXT):
            ranks[k] = k if kind == _BST or k < count - count // 2 else size - count + k
        elif kind == _TS:
            ranks[k] = below(rng, size)
        else:
            drawn, rank = rng.random() * sums[size - 1], 0
            while rank + 1 < size and sums[rank] <= drawn:
                rank += 1
            ranks[k] = rank
    for k in range(count):
        ranks[k] = ranking[min(ranks[k], below(rng, size)) if kind == _TS else ranks[k]]


@kernel
def breed(
    tours: Ints,
    parents: Ints,
    slots: Ints,
    onward: Ints,
    always_mutate: bool,
    rng: np.random.Generator,
) -> None:
    """Write a child of each parent to its slot. `onward` is scratch space."""
    for k in range(len(slots)):
        child, parent = tours[slots[k]], tours[parents[k]]
        if rng.random() < _CROSSOVER_RATE:
            mate = tours[parents[int(rng.random() * len(parents))]]
            preserving_crossover(parent, mate, child, onward, rng)
        else:
            for i in range(len(child)):
                child[i] = parent[i]
        mutate(child, rng, always_mutate)
