"""Majority and minority votes, from neighbourhood sums."""

from collections.abc import Callable

import numpy as np

from ca_explorer.engine.digits import Array, dtype_for
from ca_explorer.engine.program import Lattice, Vote


def by_sum(cells: int, most: bool) -> Array:
    """The result for each sum of a vote of two symbols among an odd number of `cells`."""
    return np.asarray((2 * np.arange(cells + 1) > cells) == most)


def voter(vote: Vote, lattice: Lattice, outside: int) -> Callable[[Array], Array]:
    """The function from a layer's values to the vote's result at every site."""
    p, left, right = vote.read.p, vote.read.left, vote.read.right
    counts, cells = lattice.counts(left, right), lattice.cells(left, right)
    half, even = counts // 2, counts % 2 == 0
    can_tie = np.any(even)

    def binary(y: Array) -> Array:
        ones = lattice.sums(y, 2, left, right, outside)
        if can_tie:  # the site itself then counts twice
            ones = ones.astype(dtype_for(cells + 2), copy=False) + (y & even)
        return np.asarray(ones > half if vote.most else ones <= half).view(np.uint8)

    def plural(y: Array) -> Array:
        dtype = dtype_for(2 * cells + 2)
        winner, best = np.zeros_like(y), np.zeros(y.shape, dtype)
        for symbol in range(p):
            here = (y == symbol).view(np.uint8)
            halves = 2 * lattice.sums(here, 2, left, right, int(outside == symbol)).astype(dtype) + here
            score = halves if vote.most else ~halves
            np.maximum(winner, (score > best) * y.dtype.type(symbol), out=winner)
            np.maximum(best, score, out=best)
        return winner

    return binary if p == 2 else plural
