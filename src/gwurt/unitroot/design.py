"""The ADF regression written out as arrays, for what is not worth compiling."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gwurt.unitroot.kernels.jit import Array


class AdfFit(NamedTuple):
    regressors: Array  # the lagged level, then the lagged differences
    response: Array
    coefficients: Array
    variance: Array  # σ̂² = RSS/n


def fit_adf(x: Array, k: int) -> AdfFit:
    """ADF(k) by OLS, for an adjusted series or for each row of a matrix of them."""
    changes = sliding_window_view(np.diff(x), k + 1, axis=-1)[..., ::-1]
    response = changes[..., 0]
    regressors = np.concatenate([x[..., k:-1, np.newaxis], changes[..., 1:]], axis=-1)
    moments = np.vecmat(response, regressors)[..., np.newaxis]
    coefficients = np.linalg.solve(regressors.mT @ regressors, moments)[..., 0]
    residuals = response - np.matvec(regressors, coefficients)
    return AdfFit(regressors, response, coefficients, np.mean(residuals**2, axis=-1))
