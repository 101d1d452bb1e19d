"""NDS-BRKGA (Chagas, Blank, Wagner, Souza and Deb 2020): NSGA-II survival on random keys."""

import math
from collections.abc import Iterator

import numpy as np

from ttpkit.arrays import Bools, Floats, Ints, ranking
from ttpkit.compiling.jit import kernel, lowest_bit
from ttpkit.errors import InputError, require_count, require_number
from ttpkit.model.front import Packed
from ttpkit.model.problem import Problem, distance, fill_distances, items_by_city, make_route, pace
from ttpkit.model.solution import backwards
from ttpkit.packing.threshold import knapsack_width, refine, threshold_packing
from ttpkit.search.fresh_tours import fresh_tours
from ttpkit.search.front import FrontSearch

_KEYS_PER_BLOCK, _FEW_CITIES = 100_000, 1024
_POLISHED_SHARE, _TRIES = 0.1, 100
WARM_UP = {"population": 10, "polish_every": 1}


def ndsbrkga(
    search: FrontSearch,
    *,
    population: int = 1000,
    elite_share: float = 0.6,
    mutant_share: float = 0.0,
    bias: float = 0.8,
    seeded_share: float = 0.3,
    polish_every: int = 50,
) -> None:
    """An iteration is a generation. The front is that of all time, not only of the population."""
    require_count("population", population, 4, 100_000)
    require_count("polish_every", polish_every)
    elites = int(population * require_number("elite_share", elite_share, 0, 1))
    mutants = int(population * require_number("mutant_share", mutant_share, 0, 1))
    seeded = math.ceil(population * require_number("seeded_share", seeded_share, 0, 1))
    require_number("bias", bias, 0, 1)
    if not 0 < elites < population or elites + mutants > population:
        raise InputError("the shares must give at least one elite and one other, and at most all")
    members = _Population(search, population)
    for block in members.blocks(np.arange(members.seed(seeded) if seeded else 0, population)):
        members.randomise(block)
        members.publish(block)
    order = rows = _survival_order(members.points, elites)[0]
    for generation in search.budget:
        members.breed(rows[elites + mutants :], order, elites, bias)
        for block in members.blocks(rows[elites : elites + mutants]):
            members.randomise(block)
        order, front = (rows[k] for k in _survival_order(members.points[rows], elites))
        members.publish(front)
        if (generation + 1) % polish_every:
            rows = order
        else:  # As in the authors' program, the old elite stays, and no child joins it.
            members.polish(rows[:elites])
            order[:elites] = rows[:elites]


class _Population:
    """A record for each member. The first city's key is 0. An item's key only ever matters as above
    or below a half, and is passed on whole, so a bit stands for it."""

    def __init__(self, search: FrontSearch, size: int) -> None:
        self.search, self.rng = search, search.rng
        self.n, self.m = n, m = search.instance.n_cities, search.instance.n_items
        fields = [("bits", "u1", ((m + 63) // 64 * 8,)), ("point", "f8", 2), ("keys", "u4", n)]
        self.records = np.zeros(size, np.dtype(fields, align=True))
        self.points, self.legs = self.records["point"], np.empty((n * (n <= _FEW_CITIES),) * 2)
        fill_distances(search.problem.plane, self.legs)
        np.empty(2**24, np.uint8)  # Once this is freed, glibc reuses its pages for smaller arrays.

    def blocks(self, rows: Ints) -> Iterator[Ints]:
        """Split members into blocks that fit in the cache, and end the search when its time is up.
        The first is always made, so that a stop does not waste the tour before it."""
        size = 1 + _KEYS_PER_BLOCK // (self.n + self.m // 8)
        for done in range(0, len(rows), size):
            if done:
                self.search.budget.check()
            yield rows[done : done + size]

    def tours(self, records: np.ndarray) -> Ints:
        """Sort the cities by their keys. Each key carries its city, which is far faster than
        `argsort`. A city of up to 13 bits takes the key's last bits, which is faster still."""
        keys, last = records["keys"], np.uint32(2 ** (self.n - 1).bit_length() - 1)
        order = keys & ~last if last < 2**13 else keys.astype(np.uint64) << 32
        order |= np.arange(self.n, dtype=order.dtype)
        order.sort()
        return np.bitwise_and(order, last, out=order).astype(np.uint32, copy=False).view(np.int32)

    def decoded(self, records: np.ndarray, shares: Floats) -> np.ndarray:
        words, cargo = records[:, None].view(np.uint64), np.empty(self.n, complex)
        _repair_and_time(self.search.problem, self.legs, self.tours(records), words, shares, cargo)
        return records

    def publish(self, rows: Ints) -> None:
        for block in self.blocks(rows[self.search.archive.admits(self.points[rows])]):
            new = self.records.take(block)
            pairs = zip(self.tours(new), new["bits"][:, : (self.m + 7) // 8], strict=True)
            solutions = [Packed(tour.copy(), bits.copy()) for tour, bits in pairs]
            self.search.archive.add(new["point"], solutions.__getitem__)

    def randomise(self, rows: Ints) -> None:
        kind = self.records.dtype
        new = self.rng.bit_generator.random_raw(len(rows) * kind.itemsize // 8).view(kind)
        new["keys"][:, 0] = 0
        new["bits"] &= np.packbits(np.arange(8 * kind["bits"].itemsize) < self.m)
        self.records.put(rows, self.decoded(new, self.rng.random(len(rows))))

    def seed(self, draws: int) -> int:
        """Pair parts of a good knapsack solution with one good tour, each in its faster direction,
        and the empty part with both. A part that is drawn twice is used once. Return how many."""
        search, knapsack = self.search, self.search.problem._replace(rent=0.0)
        route = make_route(knapsack, tour := next(fresh_tours(search, share=0.3)))
        rough = threshold_packing(knapsack, route)
        chosen = refine(knapsack, route, rough, knapsack_width(route), search.budget.meter).picked
        rank, count = np.full(8 * self.records["bits"].shape[1], np.inf), chosen.sum()
        by_ratio = items_by_city(knapsack.profit, knapsack.weight, 1 - chosen)  # The chosen first.
        rank[by_ratio[:count]] = np.arange(count)
        sizes = np.unique([0, count, -1, *self.rng.integers(1, max(count, 2), draws)][:draws])
        keys = np.argsort([tour, backwards(tour)])[:, None] * (2**32 // self.n)
        for block in self.blocks(np.arange(len(sizes))):
            ways = np.zeros((2, len(block)), self.records.dtype)
            ways["keys"], ways["bits"] = keys, np.packbits(rank < sizes[block, None], axis=1)
            forth, back = (self.decoded(way, np.ones(len(way)))["point"][:, 0] for way in ways)
            self.records[block] = np.where((forth < back) | (sizes[block] < 0), *ways)
            self.publish(block)
        return len(sizes)

    def breed(self, rows: Ints, order: Ints, elites: int, bias: float) -> None:
        """Cross an elite with any other member; each key is the elite's with chance `bias`."""
        rng, size = self.rng, self.records["bits"].shape[1]
        elite, mate = (rng.integers(high, size=len(rows)) for high in (elites, len(order) - 1))
        children = self.records.take(order[mate + (mate >= elite)])
        for block in self.blocks(np.arange(len(rows))):
            new = children[block[0] : block[-1] + 1]
            genes, others = new[:, None].view(np.uint32), self.records.take(order[elite[block]])
            draws = rng.bit_generator.random_raw((len(new), size + genes.shape[1] // 8 + 1))
            # A random byte for each key is enough, since the threshold is rounded at random.
            flags = draws.view(np.uint8) < int(256 * bias + rng.random())
            mask = np.negative(flags[:, -genes.shape[1] :], dtype=np.uint32)
            mask.view(np.uint8)[:, :size] = np.packbits(flags[:, : 8 * size], axis=1)
            genes ^= (genes ^ others[:, None].view(np.uint32)) & mask
            self.decoded(new, rng.random(len(new)))
        self.records.put(rows, children)

    def polish(self, elite: Ints) -> None:
        """Try random reversals on some of the elite, and let random flips of those compete with it.
        The authors' "2-opt" reverses the keys of consecutive city numbers, not part of a tour."""
        chosen = self.rng.choice(elite, math.ceil(_POLISHED_SHARE * len(elite)), replace=False)
        for block in self.blocks(chosen):
            for ends in np.sort(self.rng.integers(self.n, size=(_TRIES, len(block), 2))):
                self.search.budget.check()
                tried = self.records.take(block)
                for keys, a, b in zip(tried["keys"], *ends.T.tolist(), strict=True):
                    keys[a + 1 : b + 1] = keys[b:a:-1]
                self.decoded(tried, np.ones(len(block)))
                kept = tried["point"][:, 0] <= self.points[block, 0]
                self.records.put(block[kept], tried.compress(kept))
        flips = np.arange(_TRIES * len(chosen) if self.m else 0)
        items, shares = self.rng.integers(self.m, size=len(flips)), self.rng.random(len(flips))

        def flipped(block: Ints) -> np.ndarray:
            tried, (byte, bit) = self.records.take(chosen[block // _TRIES]), divmod(items[block], 8)
            tried["bits"][np.arange(len(block)), byte] ^= (128 >> bit).astype(np.uint8)
            return self.decoded(tried, shares[block])

        # All the flips would not fit in memory, so those that survive are made again.
        outcomes = (flipped(block)["point"].copy() for block in self.blocks(flips))
        points = np.vstack([np.empty((0, 2)), *outcomes])
        kept, tree = np.empty(len(flips), np.bool_), np.full(len(flips) + 1, -np.inf)
        _unbeaten(points, np.lexsort(points.T[::-1]), tree, kept)
        order = _survival_order(np.vstack((self.points[elite], points[kept])), len(elite))[0]
        best, rest = np.split(order - len(elite), [len(elite)])
        made = [flipped(block) for block in self.blocks(flips[kept][best[best >= 0]])]
        self.records.put(elite[rest[rest < 0]], np.hstack([self.records[:0], *made]))
        self.publish(elite)


def _survival_order(points: Floats, survivors: int) -> tuple[Ints, Ints]:
    """Return all indices, the survivors first, and the non-dominated ones. Low ranks survive, and
    of the last rank the least crowded. Repeats of a non-dominated point have the highest rank."""
    costs, order = points[:, 0] - 1j * points[:, 1], ranking(-points[:, 0]).astype(np.int64)
    order = order[costs[order].argsort(kind="stable")]  # This is quick on a nearly sorted array.
    _rank(costs[order], ranks := np.zeros(len(points), np.int64), np.full(len(points), np.inf))
    last = np.partition(ranks, survivors - 1)[survivors - 1]
    layer = order[ranks == last]
    room, axes = np.full(len(layer), np.inf), points.take(layer, axis=0).T
    room[1:-1] = sum((axis[2:] - axis[:-2]) / (axis[-1] - axis[0] or 1) for axis in axes)
    parts = order[ranks < last], layer[ranking(room)], order[ranks > last]
    return np.concatenate(parts), order[ranks == 0]


@kernel
def _rank(costs: np.ndarray, ranks: Ints, least: Floats) -> None:
    """Rank sorted costs. `least` holds the least second cost of each rank so far, so it rises."""
    for i in range(len(costs)):
        if i and costs[i] == costs[i - 1]:
            ranks[i] = ranks[i - 1] or len(costs)
        else:
            ranks[i] = np.searchsorted(least[:i], costs[i].imag, side="right")
            least[ranks[i]] = costs[i].imag


@kernel
def _unbeaten(points: Floats, by_time: Ints, tree: Floats, kept: Bools) -> None:
    """Keep the points that no earlier one beats in both objectives, by a Fenwick tree."""
    for k in by_time:
        below, above = k, k + 1
        while below and tree[below] <= points[k, 1]:
            below &= below - 1
        kept[k] = not below
        while above < len(tree) and tree[above] < points[k, 1]:
            tree[above], above = points[k, 1], above + (above & -above)


@kernel
def _repair_and_time(
    problem: Problem, legs: Floats, tours: Ints, words: Ints, shares: Floats, cargo: np.ndarray
) -> None:
    """Empty cities from the start of each tour whose packing does not fit, down to its share of
    the capacity; then evaluate it. `words` are the records, in which item i is bit i ^ 7."""
    n, one, weights, profits = len(cargo), np.uint64(1), problem.weight, problem.profit
    points, size = words.view(np.float64), (len(weights) + 63) // 64
    for k, tour in enumerate(tours):
        total = load = time = profit = 0.0
        cargo[:] = 0
        for place, word in enumerate(words[k, :size]):
            while word:
                item, word = np.uint32(64 * place + (lowest_bit(word) ^ 7)), word & (word - one)
                cargo[np.uint32(problem.city[item])] += complex(weights[item], profits[item])
                total += weights[item]
        allowed = problem.capacity * (shares[k] if total > problem.capacity else 1.0)
        for i in range(n):
            city, to = np.uint32(tour[i]), np.uint32(tour[i + 1] if i + 1 < n else 0)
            # The total may be too large to be exact, and the load is not.
            if total > allowed or load + cargo[city].real > problem.capacity:
                total -= cargo[city].real
                for item in problem.items[problem.first[city] : problem.first[city + 1]]:
                    words[k, np.uint32(item) >> 6] &= ~(one << np.uint64(item & 63 ^ 7))
            else:
                load, profit = load + cargo[city].real, profit + cargo[city].imag
            leg = legs[city, to] if len(legs) else distance(problem.plane, int(city), int(to))
            time += leg * pace(problem, load)
        points[k, size], points[k, size + 1] = time, profit
