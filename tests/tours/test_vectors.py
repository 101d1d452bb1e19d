import numba
import numpy as np

from ttpkit.compiling.jit import bits_below
from ttpkit.tours.moves import make_steps
from ttpkit.tours.pieces import locate, make_pieces


def test_the_vector_comparison_gives_a_bit_for_each_number():
    compiled = numba.njit(lambda numbers, start, limit: bits_below(numbers, start, limit))
    numbers = np.random.default_rng(0).integers(-9, 9, (20, 2), np.int32)
    for start in range(9):
        for limit in range(-9, 10):
            bits = [compiled(numbers, start, limit) >> k & 1 for k in range(32)]
            assert bits == (numbers.ravel()[start : start + 32] < limit).tolist()


def test_what_it_reads_is_whole_vectors():
    assert make_pieces(np.arange(5)).span[0].size % 32 == make_steps().joined.size % 32 == 0


def test_each_position_is_found_among_many_pieces():
    rng, pieces = np.random.default_rng(0), make_pieces(np.arange(300))
    parts = np.split(np.arange(300), np.sort(rng.choice(np.arange(1, 300), 139, replace=False)))
    parts = [parts[k][:: rng.choice((1, -1))] for k in rng.permutation(140)]
    pieces.span[1, :140] = [(part[0], part[-1]) for part in parts]
    compiled = numba.njit(lambda pieces, at: locate(pieces, 1, at))
    assert all(compiled(pieces, at) == k for k, part in enumerate(parts) for at in part)
