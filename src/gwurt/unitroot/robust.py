"""A unit root test that keeps its size when a random walk is seen through noise.

The statistic is a likelihood ratio of two mixtures of ARMA models, after King (1980) and Elliott, Müller and
Watson (2015). Its p-value is the largest under any of the unit root models.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gwurt.errors import InfeasibleTestError
from gwurt.unitroot.batch import compute_one
from gwurt.unitroot.error_processes import ErrorProcess
from gwurt.unitroot.inputs import adjusted_series
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.kernels.likelihood import restricted_likelihoods
from gwurt.unitroot.nulls import PValue, tail_probability
from gwurt.unitroot.walks import SIMULATION_WALKS

UNIT_ROOT_MODELS = (
    *(ErrorProcess(True, ma=ma) for ma in (-0.8, -0.7, -0.6, -0.45, -0.3, -0.15, 0.0, 0.3, 0.6)),
    *(ErrorProcess(True, ar=ar) for ar in (-0.4, 0.4, 0.8)),
)
STATIONARY_MODELS = tuple(
    ErrorProcess(False, ar, ma) for ar in (0.2, 0.4, 0.55, 0.7, 0.85) for ma in (0.0, 0.3)
)
# This statistic has no limit distribution, so its table cannot stand for longer series.
MAX_NOBS = 1000


@dataclass(frozen=True, repr=False)
class RobustResult:
    statistic: float
    pvalue: PValue

    def __repr__(self) -> str:
        return (
            f"Robust unit root test: statistic {self.statistic:.4f}, p-value {self.pvalue:.4f}\n"
            "Null: a unit root. Alternative: stationary around a linear trend."
        )


def robust_test(y: ArrayLike) -> RobustResult:
    """Test a unit root against stationarity around a trend, for 20 to 1,000 values. Large values reject."""
    adjusted = adjusted_series(y, "ct")
    if len(adjusted) > MAX_NOBS:
        raise InfeasibleTestError(f"the robust test takes at most {MAX_NOBS} values, not {len(adjusted)}")
    compute_one(adjusted, "ct", None, 0, SIMULATION_WALKS)  # refuses what the other tests refuse
    statistic = float(robust_statistics(adjusted[np.newaxis])[0])
    return RobustResult(statistic, tail_probability("robust", statistic, len(adjusted)))


def robust_statistics(rows: Array) -> Array:
    nobs, changes = rows.shape[1], np.diff(rows)
    # Differencing turns (1, t) into a constant, and leaves the invariant likelihood as it is.
    line, constant = np.array([np.ones(nobs), np.arange(nobs)], float), np.ones((1, nobs - 1))
    stationary = [restricted_likelihoods(rows, line, model.ar, model.ma) for model in STATIONARY_MODELS]
    unit_root = [restricted_likelihoods(changes, constant, model.ar, model.ma) for model in UNIT_ROOT_MODELS]
    return np.logaddexp.reduce(stationary) - np.logaddexp.reduce(unit_root)
