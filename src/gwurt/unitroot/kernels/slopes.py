"""J·ω: the range of a series' slopes on random walks (Herwartz and Siedenburg 2010)."""

import math

import numpy as np
from numpy.typing import NDArray

from gwurt.unitroot.kernels.adjust import adjust_fd, adjust_ols
from gwurt.unitroot.kernels.jit import Array, entry_point, kernel
from gwurt.unitroot.kernels.regression import dot

J_TAIL = 0.05  # α/2
# About an eighth of the slopes lie beyond this many root mean squares on either side.
TAIL_START = 1.15


@entry_point
def walk_slopes(rows: Array, terms: int, walks: NDArray[np.float32], walk_squares: Array) -> Array:
    """Each row's slope on each walk, beside the deterministic terms."""
    slopes, series = np.empty((len(rows), len(walk_squares))), np.empty((2, rows.shape[1]))
    for i in range(len(rows)):
        adjust_fd(rows[i], terms, series[0])
        adjust_ols(series[0], terms, series[1])
        fill_slopes(series[1], walks, walk_squares, slopes[i])
    return slopes


@kernel
def fill_slopes(residuals: Array, walks: NDArray[np.float32], walk_squares: Array, slopes: Array) -> None:
    """The residuals are orthogonal to the deterministic terms, so only `walk_squares` is adjusted."""
    for r in range(len(slopes)):
        slopes[r] = 0.0
    # Four years at a time, so that each slope is read and written a quarter as often.
    for block in range(len(residuals) // 4):
        w, (e0, e1, e2, e3) = walks[4 * block :], residuals[4 * block : 4 * block + 4]
        for r in range(len(slopes)):
            slopes[r] += e0 * w[0, r] + e1 * w[1, r] + e2 * w[2, r] + e3 * w[3, r]
    for t in range(len(residuals) // 4 * 4, len(residuals)):
        for r in range(len(slopes)):
            slopes[r] += residuals[t] * walks[t, r]
    for r in range(len(slopes)):
        slopes[r] /= walk_squares[r]


@entry_point
def slope_ranges(slopes: Array) -> Array:
    """The distance between each row's lower and upper quantile. NaN for a series that cannot be tested."""
    ranges, tail = np.empty(len(slopes)), np.empty(slopes.shape[1])
    for i in range(len(slopes)):
        row, ranges[i] = slopes[i], math.nan
        bound = -TAIL_START * math.sqrt(dot(row, row) / len(row))
        if -math.inf < bound < 0.0:
            ranges[i] = -lower_quantile(row, -1.0, bound, tail) - lower_quantile(row, 1.0, bound, tail)
    return ranges


@kernel
def lower_quantile(values: Array, sign: float, bound: float, tail: Array) -> float:
    """numpy's default quantile of sign·values at J_TAIL. Seeking it below `bound` first is quicker."""
    position = J_TAIL * (len(values) - 1)
    rank = int(position)
    count = gather_below(values, sign, bound, tail)
    if count < rank + 2:
        count = gather_below(values, sign, math.inf, tail)
    select(tail[:count], rank + 1)
    below, above = tail[0], tail[rank + 1]
    for value in tail[: rank + 1]:
        below = max(below, value)
    return below + (position - rank) * (above - below)


@kernel
def gather_below(values: Array, sign: float, bound: float, tail: Array) -> int:
    count = np.uint64(0)
    for i in range(len(values)):
        tail[count] = value = sign * values[i]
        count += np.uint64(value < bound)
    return int(np.int64(count))


@kernel
def select(values: Array, rank: int) -> None:
    """Quickselect: put the value of that rank in its place, and the smaller ones before it."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, values[rank] = values[rank], values[high]
        part, smaller = values[low:high], np.uint64(0)
        # Always swapping is faster than a branch that cannot be predicted.
        for i in range(len(part)):
            value = part[i]
            part[i], part[smaller] = part[smaller], value
            smaller += np.uint64(value < pivot)
        place = low + int(np.int64(smaller))
        values[high] = values[place]
        values[place] = pivot
        if place <= rank:
            low = place + 1
        if place >= rank:
            high = place - 1
