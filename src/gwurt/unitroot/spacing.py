"""The spacing test of Tibshirani et al. (2016), which the paper's simulations compare its tests with."""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.kernels.spacing import trace_paths


class PathTests(NamedTuple):
    """One value for each series."""

    lar_knot: Array
    spacing_pvalue: Array
    level_knot: Array  # λ₀, on the Lasso path
    bic_stationary: Array


def path_tests(rows: Array, weights: Array, variance: Array, regressor: int = 0) -> PathTests:
    """The spacing test of a regressor, by default the lagged level, and the knot test with these weights."""
    before, knot, after, nu, level_knot, level_kept = trace_paths(rows, weights, regressor).T
    log_before, log_at, log_after = log_ndtr(-np.array([before, knot, after]) * nu / np.sqrt(variance))
    # [S(λ_l) − S(λ_{l−1})] / [S(λ_{l+1}) − S(λ_{l−1})] in logs, as S underflows for a strong regressor.
    pvalue = np.exp(log_at - log_after) * np.expm1(log_before - log_at) / np.expm1(log_before - log_after)
    return PathTests(knot, pvalue, level_knot, level_kept)
