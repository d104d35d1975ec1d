"""The established tests: DF-GLS, MZt and J. `swept` is a fitted ADF(k) on the GLS-adjusted series."""

import math

import numpy as np
from numpy.typing import NDArray

from gwurt.unitroot.kernels.jit import Array, kernel
from gwurt.unitroot.kernels.regression import LEVEL, dot

J_TAIL = 0.05  # α/2


@kernel
def dfgls(swept: Array, k: int, nobs: int) -> float:
    """The t-ratio of ρ̂ (Elliott, Rothenberg and Stock 1996)."""
    rows = nobs - k - 1
    variance = swept[k + 1, k + 1] / (rows - k - 1)
    return swept[LEVEL, k + 1] / math.sqrt(variance * swept[LEVEL, LEVEL])


@kernel
def long_run_variance(swept: Array, k: int, nobs: int) -> float:
    """ω², the autoregressive estimate of Perron and Ng (1998)."""
    lag_sum = 0.0
    for j in range(1, k + 1):
        lag_sum += swept[j, k + 1]
    return swept[k + 1, k + 1] / (nobs - k) / (1.0 - lag_sum) ** 2


@kernel
def mzt(g: Array, k: int, omega2: float) -> float:
    """The modified Phillips-Perron statistic of Ng and Perron (2001)."""
    steps = len(g) - 1
    s2 = omega2 * (steps - 1 - k) / steps
    kappa = dot(g[:steps], g[:steps]) / steps**2
    return (g[steps] ** 2 / steps - s2) / (2.0 * math.sqrt(kappa * s2))


@kernel
def slope_range(residuals: Array, walks: NDArray[np.float32], walk_squares: Array, slopes: Array) -> float:
    """J·ω: the spread of the series' slopes on random walks (Herwartz and Siedenburg 2010).

    The residuals are orthogonal to the deterministic terms, so only `walk_squares` needs adjusting for them.
    """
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
    return quantile(slopes, 1.0 - J_TAIL) - quantile(slopes, J_TAIL)


@kernel
def quantile(values: Array, probability: float) -> float:
    """numpy's default quantile, for a probability below 1. Reorders `values`."""
    position = probability * (len(values) - 1)
    rank = int(position)
    select(values, rank)
    below, above = values[rank], math.inf
    for value in values[rank + 1 :]:
        above = min(above, value)
    return below + (position - rank) * (above - below)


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
