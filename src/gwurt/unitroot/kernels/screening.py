"""Series that no test can be run on."""

import math

import numpy as np

from gwurt.unitroot.kernels.jit import Array, kernel

USABLE, NOT_FINITE, CONSTANT, EXACT_LINE, SINGULAR_REGRESSION = range(5)
EPSILON = float(np.finfo(np.float64).eps)
# A line keeps the rounding errors of a datum that was subtracted from it.
STRAIGHT = 1e-8


@kernel
def screen(y: Array) -> int:
    """USABLE, or the reason why y is not."""
    last = len(y) - 1
    slope = (y[last] - y[0]) / last
    # Mean distances: from zero, from the first value, and from the line through both ends.
    size = spread = bend = 0.0
    for t in range(len(y)):
        size += abs(y[t])
        spread += abs(y[t] - y[0])
        bend += abs(y[t] - y[0] - slope * t)
    if not math.isfinite(size):
        return NOT_FINITE
    rounding = 16 * EPSILON * size
    if spread <= rounding:
        return CONSTANT
    return EXACT_LINE if bend <= max(rounding, STRAIGHT * spread) else USABLE
