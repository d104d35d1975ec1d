"""ADF regressions, all on one Gram matrix and the sweep operator (Goodnight 1979).

For ADF(k), column 0 is the lagged level, columns 1 to k are the lagged differences, and column k+1 is the
response Δx_t. Sweeping a column moves it into the regression; sweeping it again takes it out. The response's
column then holds the coefficients of the swept regressors, and the RSS on the diagonal.
"""

import math

import numpy as np

from gwurt.unitroot.kernels.jit import Array, kernel

LEVEL = 0
SINGULAR = -1
# A column of which the others leave less than this share unexplained is lost in rounding.
COLLINEAR = 1e-11


@kernel
def dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def fill_gram(x: Array, k: int, dx: Array, gram: Array) -> None:
    """The cross products of ADF(k) on its T−k−1 complete rows. `dx` is scratch space."""
    end, response = len(x) - 1, k + 1
    for t in range(end):
        dx[t] = x[t + 1] - x[t]
    level, change = x[k:end], dx[k:end]
    for lag in range(k + 1):
        column = lag if lag else response
        product = dot(change, dx[k - lag : end - lag])
        gram[response, column] = gram[column, response] = product
        # Lagging both columns once more adds a row at the start and drops one at the end.
        for i in range(1, k - lag + 1):
            j = i + lag
            product += dx[k - i] * dx[k - j] - dx[end - i] * dx[end - j]
            gram[i, j] = gram[j, i] = product
    gram[LEVEL, LEVEL] = dot(level, level)
    gram[LEVEL, response] = gram[response, LEVEL] = product = dot(level, change)
    # The same shift works for the level, since x_{t−1} = x_{t−2} + Δx_{t−1}.
    for j in range(1, k + 1):
        product += gram[1, j] + x[k - 1] * dx[k - j] - x[end - 1] * dx[end - j]
        gram[LEVEL, j] = gram[j, LEVEL] = product


@kernel
def copy_gram(gram: Array, k: int, swept: Array) -> None:
    for i in range(k + 2):
        for j in range(k + 2):
            swept[i, j] = gram[i, j]


@kernel
def sweep(swept: Array, k: int, column: int) -> None:
    inverse = 1.0 / swept[column, column]
    swept[column, column] = 1.0
    for j in range(k + 2):
        swept[column, j] *= inverse
    for i in range(k + 2):
        if i != column:
            factor, swept[i, column] = swept[i, column], 0.0
            for j in range(k + 2):
                swept[i, j] -= factor * swept[column, j]


@kernel
def sweep_forward(swept: Array, k: int, column: int) -> None:
    """The quarter of a sweep that nested fits need: the level's row, and the upper triangle still to come."""
    # Unsigned indices spare Numba the check for negative ones.
    pivot, start, end = np.uint64(column), np.uint64(column + 1), np.uint64(k + 2)
    inverse = 1.0 / swept[pivot, pivot]
    for i in range(start, end):
        factor = swept[pivot, i] * inverse
        for j in range(i, end):
            swept[i, j] -= factor * swept[pivot, j]
        swept[LEVEL, i] = factor if column == LEVEL else swept[LEVEL, i] - swept[LEVEL, pivot] * factor


@kernel
def is_lost(gram: Array, column: int, swept: Array) -> bool:
    """Whether the swept regressors explain this one, or the response, exactly."""
    return not swept[column, column] > COLLINEAR * gram[column, column]


@kernel
def fit_adf(x: Array, k: int, dx: Array, gram: Array, swept: Array) -> bool:
    """Fit ADF(k) to x. False if the regression is singular."""
    fill_gram(x, k, dx, gram)
    copy_gram(gram, k, swept)
    for column in range(k + 1):
        if is_lost(gram, column, swept):
            return False
        sweep(swept, k, column)
    return not is_lost(gram, k + 1, swept)


@kernel
def select_lags(x: Array, k_max: int, dx: Array, gram: Array, swept: Array) -> int:
    """The order that minimises the MAIC of Ng and Perron (2001), or SINGULAR.

    The models are nested and share their rows, so one pass of sweeps fits them all.
    """
    fill_gram(x, k_max, dx, gram)
    copy_gram(gram, k_max, swept)
    response, n = k_max + 1, len(x) - k_max
    best, lowest = 0, math.inf
    for k in range(k_max + 1):
        if is_lost(gram, k, swept):
            return SINGULAR
        sweep_forward(swept, k_max, k)
        if is_lost(gram, response, swept):
            return SINGULAR
        variance, rho = swept[response, response] / n, swept[LEVEL, response]
        maic = math.log(variance) + 2.0 * (rho**2 * gram[LEVEL, LEVEL] / variance + k) / n
        if maic < lowest:
            best, lowest = k, maic
    return best
