"""The established tests: DF-GLS and MZt. `swept` is a fitted ADF(k) on the GLS-adjusted series."""

import math

from gwurt.unitroot.kernels.jit import Array, kernel
from gwurt.unitroot.kernels.regression import LEVEL, dot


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
