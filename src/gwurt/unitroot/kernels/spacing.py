"""The knots that the spacing test of Tibshirani et al. (2016) needs, beside the knot tests."""

import math

import numpy as np

from gwurt.unitroot.kernels.jit import Array, entry_point, kernel
from gwurt.unitroot.kernels.lasso import (
    END,
    Path,
    follow_path,
    new_path,
    next_knot,
    pass_knot,
    shrinkage_cost,
    start_path,
)
from gwurt.unitroot.kernels.regression import fill_gram


@kernel
def fill_spacing(gram: Array, k: int, regressor: int, path: Path, out: Array) -> None:
    """λ_{l−1}, λ_l, λ_{l+1} and ν, for the step l at which `regressor` enters the LAR path."""
    start_path(gram, k, path)
    previous = math.inf
    knot, mover = next_knot(path, k, False)
    while mover != regressor and mover != END:
        pass_knot(path, k, mover)
        previous = knot
        knot, mover = next_knot(path, k, False)
    cost_before = shrinkage_cost(path, k)
    pass_knot(path, k, regressor)
    out[0], out[1], out[2] = previous, knot, next_knot(path, k, False)[0]
    out[3] = math.sqrt(shrinkage_cost(path, k) - cost_before)


@entry_point
def trace_paths(rows: Array, weights: Array, regressor: int) -> Array:
    """For each adjusted series and its regressors' weights: what `fill_spacing` and `follow_path` give."""
    k, nobs = weights.shape[1] - 1, rows.shape[1]
    path, dx, gram = new_path(k), np.empty(nobs), np.empty((k + 2, k + 2))
    traces = np.empty((len(rows), 6))
    for i in range(len(rows)):
        fill_gram(rows[i], k, dx, gram)
        for j in range(k + 1):
            path.penalty[j] = 1.0 / weights[i, j]
        fill_spacing(gram, k, regressor, path, traces[i])
        traces[i, 4], traces[i, 5] = follow_path(gram, k, nobs - k - 1, path)
    return traces
