"""Gaussian ARMA(1,1) likelihoods that are invariant to level, trend and scale (King 1980).

With H a basis of the complement of Z = (1, t), ln|H′ΣH| = ln|Σ| + ln|Z′Σ⁻¹Z| − ln|Z′Z|, and the quadratic
form is the RSS of GLS on Z. The Kalman filter whitens y and Z in O(T), so no T×T matrix is needed.
"""

import math

import numpy as np

from gwurt.unitroot.kernels.jit import Array, entry_point, kernel
from gwurt.unitroot.kernels.regression import dot

BURN_IN = 50


@kernel
def fill_precisions(ar: float, ma: float, precision: Array) -> None:
    """One over the variance of each one-step prediction error."""
    state_variance = 0.0
    for _ in range(BURN_IN):
        state_variance = ar**2 * state_variance + (ar + ma) ** 2
    for t in range(len(precision)):
        precision[t] = 1.0 / (1.0 + state_variance)
        state_variance *= ma**2 * precision[t]


@kernel
def whiten(x: Array, ar: float, ma: float, precision: Array, scale: Array, out: Array) -> None:
    """The standardised one-step prediction errors of x. `scale` is the root of `precision`."""
    error = x[0]
    out[0] = error * scale[0]
    for t in range(len(x) - 1):
        error = x[t + 1] - ar * x[t] - ma * precision[t] * error
        out[t + 1] = error * scale[t + 1]


@kernel
def project_out(basis: Array, x: Array) -> None:
    """Leave in x what the orthonormal rows of `basis` do not explain."""
    for direction in basis:
        coefficient = dot(direction, x)
        for t in range(len(x)):
            x[t] -= coefficient * direction[t]


@entry_point
def restricted_likelihoods(rows: Array, regressors: Array, ar: float, ma: float) -> Array:
    """−½·(ln|Σ| + ln|Z′Σ⁻¹Z|) − (n − p)/2·ln RSS for each row; Z's p columns are `regressors`' rows."""
    count, n = regressors.shape
    precision, scale, white = np.empty(n), np.empty(n), np.empty(n)
    fill_precisions(ar, ma, precision)
    log_determinants = 0.0
    for t in range(n):
        scale[t] = math.sqrt(precision[t])
        log_determinants -= math.log(precision[t])

    basis = np.empty((count, n))
    for j in range(count):
        whiten(regressors[j], ar, ma, precision, scale, white)
        project_out(basis[:j], white)
        length = math.sqrt(dot(white, white))
        log_determinants += 2.0 * math.log(length)
        for t in range(n):
            basis[j, t] = white[t] / length

    likelihoods = np.empty(len(rows))
    for i in range(len(rows)):
        whiten(rows[i], ar, ma, precision, scale, white)
        project_out(basis, white)
        likelihoods[i] = -0.5 * log_determinants - 0.5 * (n - count) * math.log(dot(white, white))
    return likelihoods
