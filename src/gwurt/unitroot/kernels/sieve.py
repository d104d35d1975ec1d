"""Draws of the sieve wild bootstrap."""

import numpy as np
from numpy.typing import NDArray

from gwurt.unitroot.kernels.jit import Array, entry_point


@entry_point
def recolour(start: float, residuals: Array, delta: Array, signs: NDArray[np.int8]) -> Array:
    """One unit root series for each row of signs: Δy*_t = Σ δ_j·Δy*_{t−j} ± e_t, from y*_1 = `start`."""
    k = len(delta)
    draws = np.empty((len(signs), len(residuals) + 1))
    change = np.zeros(k + len(residuals))  # led by k zeros for the time before the sample
    for b in range(len(signs)):
        draws[b, 0] = level = start
        for t in range(len(residuals)):
            value = signs[b, t] * residuals[t]
            for j in range(k):
                value += delta[j] * change[t + k - 1 - j]
            change[t + k] = value
            level += value
            draws[b, t + 1] = level
    return draws
