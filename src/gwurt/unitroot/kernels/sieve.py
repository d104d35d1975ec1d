"""Draws of the sieve wild bootstrap."""

import numpy as np
from numpy.typing import NDArray

from gwurt.unitroot.kernels.jit import Array, entry_point, kernel

GROUP = 4  # terms whose 16 signed sums are tabulated together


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


@entry_point
def signed_sums(offset: Array, terms: Array, signs: NDArray[np.int8]) -> Array:
    """offset + signs @ terms. Looking the sums of four terms up at once takes a quarter of the arithmetic."""
    groups = 4 * -(-len(terms) // (4 * GROUP))
    tables = np.zeros((groups, 2**GROUP, len(offset)))
    for t in range(len(terms)):
        for pattern in range(2**GROUP):
            entry, sign = tables[t // GROUP, pattern], 1.0 if pattern >> t % GROUP & 1 else -1.0
            for r in range(len(offset)):
                entry[r] += sign * terms[t, r]
    sums = np.empty((len(signs), len(offset)))
    for b in range(len(signs)):
        add_entries(offset, tables, signs[b], sums[b])
    return sums


@kernel
def add_entries(offset: Array, tables: Array, signs: NDArray[np.int8], total: Array) -> None:
    for r in range(len(total)):
        total[r] = offset[r]
    for g in range(0, len(tables), 4):
        first, second = tables[g, sign_pattern(signs, g)], tables[g + 1, sign_pattern(signs, g + 1)]
        third, fourth = tables[g + 2, sign_pattern(signs, g + 2)], tables[g + 3, sign_pattern(signs, g + 3)]
        for r in range(len(total)):
            total[r] += first[r] + second[r] + third[r] + fourth[r]


@kernel
def sign_pattern(signs: NDArray[np.int8], group: int) -> int:
    pattern, start = 0, GROUP * group
    for bit in range(min(GROUP, len(signs) - start)):
        pattern += (signs[start + bit] > 0) << bit
    return pattern
