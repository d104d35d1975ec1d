"""The whole Lasso path, for looking at."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.linear_model import lars_path

from gwurt.unitroot import inputs
from gwurt.unitroot.batch import compute_one
from gwurt.unitroot.design import fit_adf
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.walks import REPORTING_WALKS

# scikit-learn takes alphas within 1e-7 of zero for zero, so σ̂ is set to this to lift the knots far above.
WORKING_SIGMA = 1e5
ROUNDING = 1e-10


@dataclass(frozen=True)
class LassoPath:
    knots: Array
    """λ/σ̂², falling to 0."""
    coefficients: pd.DataFrame
    """ρ (`level`) and the δ_j (`lag_1`, ...) at each knot. The last row is the OLS fit."""
    level_knot: float
    """The knot at which the lagged level first enters: the test statistic."""


def lasso_path(
    y: ArrayLike,
    trend: inputs.Trend = "ct",
    *,
    test: Literal["tau", "tau_ie"] = "tau",
    lags: int | None = None,
    seed: int = 0,
) -> LassoPath:
    """The adaptive Lasso path behind `tau` or `tau_ie`. Other arguments are as in `unit_root_tests`."""
    if test not in ("tau", "tau_ie"):
        raise ValueError(f"test must be 'tau' or 'tau_ie', not {test!r}")
    adjusted = inputs.adjusted_series(y, trend)
    result = compute_one(adjusted, trend, lags, seed, REPORTING_WALKS)
    fit = fit_adf(adjusted, int(result["lags"]))
    weights = np.abs(fit.coefficients)
    if test == "tau_ie":
        weights[0] /= result["j_alpha"]

    scale = WORKING_SIGMA / np.sqrt(fit.variance)
    alphas, _, weighted = lars_path(scale * weights * fit.regressors, scale * fit.response, method="lasso")
    knots = len(fit.response) * alphas / WORKING_SIGMA**2
    # A regressor that leaves is left at rounding error, not at zero.
    weighted[np.abs(weighted) < ROUNDING * np.abs(weighted).max(axis=1, keepdims=True)] = 0.0
    terms = ["level", *(f"lag_{j}" for j in range(1, len(weights)))]
    coefficients = pd.DataFrame(weighted.T * weights, index=pd.Index(knots, name="knot"), columns=terms)
    active = np.flatnonzero(weighted[0])
    return LassoPath(knots, coefficients, float(knots[active[0] - 1]) if len(active) else 0.0)
