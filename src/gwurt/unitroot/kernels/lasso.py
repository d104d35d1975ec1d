"""The adaptive Lasso path of an ADF regression (Efron et al. 2004), on the swept Gram matrix.

Multiplying a regressor by a weight is the same as dividing its penalty by it. With the active regressors
swept in, everything is linear in λ until the next knot: `swept[j, response] − λ·slope[j]` is the coefficient
of an active regressor j, and the correlation x_j′r of an inactive one.
"""

import math
from typing import NamedTuple

import numpy as np

from gwurt.unitroot.kernels.jit import Array, entry_point, kernel
from gwurt.unitroot.kernels.regression import LEVEL, copy_gram, sweep

END = -1
# Paths have about k+1 knots. The bound only guards against cycling on exact ties.
MOST_KNOTS_PER_REGRESSOR = 20


class Path(NamedTuple):
    penalty: Array  # 1 / weight
    signed_penalty: Array  # the penalty with the coefficient's sign; 0 while inactive
    slope: Array
    swept: Array


@entry_point
def new_path(k: int) -> Path:
    return Path(np.empty(k + 1), np.empty(k + 1), np.empty(k + 1), np.empty((k + 2, k + 2)))


@kernel
def set_adaptive_penalties(ols: Array, k: int, j_alpha: float, path: Path) -> None:
    """Weights |δ̂_j| for the lags, and |ρ̂|/J for the level. J = 1 gives the plain adaptive Lasso."""
    for j in range(k + 1):
        path.penalty[j] = 1.0 / abs(ols[j, k + 1])
    path.penalty[LEVEL] *= j_alpha


@kernel
def start_path(gram: Array, k: int, path: Path) -> None:
    copy_gram(gram, k, path.swept)
    for j in range(k + 1):
        path.signed_penalty[j] = path.slope[j] = 0.0


@kernel
def next_knot(path: Path, k: int, allow_drops: bool) -> tuple[float, int]:
    """The next λ at which a regressor enters or leaves, and which one. (0, END) at the path's end."""
    knot, mover = 0.0, END
    for j in range(k + 1):
        at_zero, candidate = path.swept[j, k + 1], 0.0
        if path.signed_penalty[j] == 0.0:
            candidate = at_zero / (path.slope[j] + math.copysign(path.penalty[j], at_zero))
        elif allow_drops and at_zero * path.signed_penalty[j] < 0.0:
            candidate = at_zero / path.slope[j]
        if candidate > knot:
            knot, mover = candidate, j
    return knot, mover


@kernel
def pass_knot(path: Path, k: int, mover: int) -> None:
    """Let `mover` enter or leave."""
    entering = path.signed_penalty[mover] == 0.0
    signed = math.copysign(path.penalty[mover], path.swept[mover, k + 1])
    path.signed_penalty[mover] = signed if entering else 0.0
    sweep(path.swept, k, mover)
    for i in range(k + 1):
        slope = 0.0
        for j in range(k + 1):
            slope += path.swept[i, j] * path.signed_penalty[j]
        path.slope[i] = slope


@kernel
def shrinkage_cost(path: Path, k: int) -> float:
    """s′G⁻¹s over the active set. The Lasso's RSS exceeds that of OLS by λ² times this."""
    cost = 0.0
    for j in range(k + 1):
        cost += path.signed_penalty[j] * path.slope[j]
    return cost


@kernel
def first_entry(gram: Array, k: int, path: Path) -> float:
    """λ₀ alone, which needs only the start of the path."""
    start_path(gram, k, path)
    for _ in range(MOST_KNOTS_PER_REGRESSOR * (k + 1)):
        knot, mover = next_knot(path, k, True)
        if mover in (LEVEL, END):
            return knot
        pass_knot(path, k, mover)
    return 0.0


@kernel
def follow_path(gram: Array, k: int, n: int, path: Path) -> tuple[float, bool]:
    """λ₀, the knot at which the level first enters, and whether the knot with the least BIC keeps it."""
    start_path(gram, k, path)
    level_knot, lowest_bic, level_kept, active = 0.0, math.inf, False, 0
    for _ in range(MOST_KNOTS_PER_REGRESSOR * (k + 1)):
        knot, mover = next_knot(path, k, True)
        leaving = mover != END and path.signed_penalty[mover] != 0.0
        rss = path.swept[k + 1, k + 1] + knot**2 * shrinkage_cost(path, k)
        bic = n * math.log(rss / n) + math.log(n) * (active - leaving)
        if bic < lowest_bic:
            lowest_bic, level_kept = bic, path.signed_penalty[LEVEL] != 0.0 and mover != LEVEL
        if mover == END:
            break
        if mover == LEVEL and level_knot == 0.0:
            level_knot = knot
        active += -1 if leaving else 1
        pass_knot(path, k, mover)
    return level_knot, level_kept
