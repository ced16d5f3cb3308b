"""Sums over sliding windows, at a cost that grows only with the logarithm of their width."""

import math

import numpy as np

from ca_explorer.engine.digits import Array, dtype_for


def sums_along(y: Array, axis: int, width: int, top: int) -> Array:
    """The sums of `width` consecutive numbers along an axis, none of which is above `top`."""
    if y.ndim == 1:
        return _window_sums(y, 1, width, top)
    # NumPy adds one long row twice as fast as many short ones. Sums across the end of a row are left out.
    gaps = [math.prod(y.shape[i + 1 :]) for i in range(y.ndim)]
    sums, shape = _window_sums(y.ravel(), gaps[axis], width, top), list(y.shape)
    shape[axis] -= width - 1
    return np.lib.stride_tricks.as_strided(sums, shape, [gap * sums.itemsize for gap in gaps])


def _window_sums(y: Array, gap: int, width: int, top: int) -> Array:
    """The sums of `width` numbers that are `gap` apart in a row, by doubling: log(width) additions.

    Each addition is made in the smallest dtype that holds its result.
    """
    length, total, done, span = len(y) - (width - 1) * gap, None, 0, 1
    while True:
        if width & span:
            part, done = y[done * gap : done * gap + length], done + span
            total = part if total is None else total.astype(dtype_for(top * done + 1), copy=False) + part
            if done == width:
                return total
        y = y.astype(dtype_for(top * 2 * span + 1), copy=False)
        y, span = y[: -span * gap] + y[span * gap :], 2 * span
