"""The first bound: ng-walks (Baldacci, Mingozzi and Roberti 2011) with Lagrangian prizes.

A walk has as many stops as a tour. It may return to a city, but only after it has been to one that
does not have that city among its nearest. Each stop earns its city's prize, and all the prizes are
paid back once, so they cancel in a tour. Subgradient steps set them so that the best walk is
nearly one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ttpkit.arrays import Floats, Ints
from ttpkit.compiling.jit import halted, kernel
from ttpkit.control.budget import Budget, Meter
from ttpkit.proof.grid import NONE, Cargoes, Grid, Rounding, pick, travel
from ttpkit.proof.layers import CITY_BITS, Bounds, Layer, Room

_PATIENCE, _LEAST_STEP = 6, 0.02
"""The step is halved after so many rounds without a better bound, down to this share."""
_MOMENTUM = 0.5
"""The share of the last direction in the next, which damps the zigzag."""


class _Rules(NamedTuple):
    """A walk to city j is stored for each subset of j's nearest cities that it must avoid, since
    they come next. If it came from city i, that had to avoid `avoid[j, subset, i]`; or it cannot
    have, and that is -1."""

    grid: Grid
    avoid: Ints
    prize: Floats


class Walks:
    """The best walk from city 0 for each number of stops, last city, subset to avoid and load."""

    def __init__(self, rounding: Rounding, cells: int, nearest: int, room: Room) -> None:
        n, grid = rounding.n, rounding.grid(cells)
        nearest = min(nearest, n - 2)
        apart = grid.rent + np.diag(np.full(n, np.inf))
        near = 1 + np.argsort(apart[:, 1:], kind="stable")[:, :nearest]
        chosen = np.arange(2**nearest)[:, None] >> np.arange(nearest) & 1
        self._subsets = (chosen << near[:, None, :]).sum(axis=2)
        later = (self._subsets | 1 << np.arange(n)[:, None])[:, :, None]
        avoid = sum((later >> near[:, k] & 1) << k for k in range(nearest))
        avoid = np.where(later >> np.arange(n) & 1, -1, avoid)
        self._rules = _Rules(grid, avoid, np.zeros(n))
        self._values = room.array((n, n, 2**nearest, cells + 1))
        self._cargoes = [rounding.cargoes(cells, position) for position in range(n)]
        home = self._cargoes[0]
        self._values[0], own = NONE, slice(home.first[1])
        self._values[0, 0][:, home.cells[own]] = home.profit[own]

    def solve(self, prize: Floats, budget: Budget) -> tuple[float, Ints]:
        """Return the bound that some prizes give, and the cities of the best walk."""
        rules, values = self._rules, self._values
        rules.prize[:], scratch = prize, np.empty((2, values.shape[-1]))
        for stop in range(1, len(prize)):
            _extend(rules, self._cargoes[stop], values, stop, scratch, budget.meter)
            budget.check()
        home = values[-1, 1:, 0] - rules.grid.rent[1:, :1] * rules.grid.pace
        city, node = divmod(int(home.argmax()), home.shape[1])
        walk, state = np.zeros(len(prize), np.int32), (city + 1, 0, node)
        for stop in range(len(prize) - 1, 0, -1):
            walk[stop] = state[0]
            state = _step_back(rules, self._cargoes[stop], values[stop - 1], state)
        return float(home.max() - prize.sum()), walk

    def descend(self, target: float, budget: Budget) -> Iterator[tuple[float, Floats]]:
        """Yield the least bound so far and its prizes, by Polyak's steps towards a value."""
        prize, direction = np.zeros((2, len(self._values)))
        best, step, waited = (np.inf, prize), 1.0, 0
        while step > _LEAST_STEP:
            bound, walk = self.solve(prize, budget)
            waited = 0 if bound < best[0] - 1e-3 * (bound - target) else waited + 1
            if waited == _PATIENCE:
                step, waited = step / 2, 0
            yield (best := (bound, prize) if bound < best[0] else best)
            excess = np.bincount(walk, minlength=len(walk)) - 1
            direction = excess + _MOMENTUM * direction
            if not excess.any() or bound <= target:
                return
            size = max((direction * direction).sum(), (excess * excess).sum())
            prize = prize - step * (bound - target) / size * direction

    def bounds(self) -> list[Bounds]:
        """Return the walks that were last solved, as bounds on each number of first cities."""
        n, _, subsets, nodes = self._values.shape
        memory = self._subsets[:, -1] * (np.arange(n) > 0)
        keys = ((memory[:, None] & ~self._subsets) << CITY_BITS | np.arange(n)[:, None]).ravel()
        order = np.argsort(keys, kind="stable")
        keys, first, zero = keys[order], order * nodes, np.zeros(n * subsets, np.int64)
        bounds = []
        for values in self._values:
            unreached = np.argmax(values.reshape(-1, nodes)[:, ::-1] > NONE / 2, axis=1)[order]
            layer = Layer(keys, first, first + nodes - 1 - unreached, zero, zero, values.ravel())
            bounds.append(Bounds(layer, memory, self._rules.prize))
        return bounds


@kernel
def _extend(
    rules: _Rules, cargoes: Cargoes, values: Floats, stop: int, scratch: Floats, meter: Meter
) -> None:
    """Fill in the walks of some number of stops from those of one less."""
    grid, before, after = rules.grid, values[stop - 1], values[stop]
    n, far, arrived = len(before), scratch[0], scratch[1]
    after[0] = NONE
    for city in range(1, n):
        if halted(meter):
            return
        avoid = rules.avoid[city]
        far[:] = NONE
        for last in range(n):  # From a city far away, the subset makes no difference.
            if avoid[0, last] == avoid[-1, last] >= 0:
                travel(far, before[last, avoid[0, last]], grid.rent[last, city], grid.pace)
        for subset in range(len(avoid)):
            for k in range(len(far)):
                arrived[k] = far[k]
            for last in range(n):
                if avoid[0, last] != avoid[-1, last] and avoid[subset, last] >= 0:
                    left = before[last, avoid[subset, last]]
                    travel(arrived, left, grid.rent[last, city], grid.pace)
            packed = after[city, subset]
            packed[:] = NONE
            for row in range(cargoes.first[city], cargoes.first[city + 1]):
                pick(packed, arrived, cargoes.cells[row], cargoes.profit[row] + rules.prize[city])


@kernel
def _step_back(
    rules: _Rules, cargoes: Cargoes, before: Floats, state: tuple[int, int, int]
) -> tuple[int, int, int]:
    """Return the city, subset and node from which the best walk came to these."""
    (city, subset, node), best, found = state, -np.inf, state
    for row in range(cargoes.first[city], cargoes.first[city + 1]):
        earlier = node - cargoes.cells[row]
        for last in range(len(before) if earlier >= 0 else 0):
            avoid = rules.avoid[city, subset, last]
            if avoid >= 0:
                rent = rules.grid.rent[last, city] * rules.grid.pace[earlier]
                value = before[last, avoid, earlier] - rent + cargoes.profit[row]
                if value > best:
                    best, found = value, (last, avoid, earlier)
    return found
