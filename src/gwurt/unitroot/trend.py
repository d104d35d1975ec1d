"""The trend test of Harvey, Leybourne and Taylor (2007), which holds with or without a unit root."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gwurt.unitroot.batch import compute, require_usable
from gwurt.unitroot.inputs import as_series
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.nulls import SMALLEST_PVALUE, PValue, tail_probability, upper_quantile

SWITCH = 0.00025  # their g


@dataclass(frozen=True, repr=False)
class TrendResult:
    slope: float
    conf_int: tuple[float, float]
    statistic: float
    pvalue: PValue
    alpha: float

    def __repr__(self) -> str:
        low, high = self.conf_int
        return (
            f"Trend test: slope {self.slope:.4g} per step, "
            f"{100 * (1 - self.alpha):g}% interval {low:.4g} to {high:.4g}, p-value {self.pvalue:.4f}\n"
            "Null: no linear trend, with or without a unit root."
        )


def trend_test(y: ArrayLike, *, alpha: float = 0.05) -> TrendResult:
    """Test for a linear trend, and give its slope per step with a 1 − `alpha` interval.

    The authors' normal critical value is too small for a few decades of data, so the p-value and the interval
    come from the distribution of |z| under a random walk of the same length.
    """
    if not SMALLEST_PVALUE < alpha < 1:
        raise ValueError(f"alpha must lie between {SMALLEST_PVALUE} and 1, not {alpha!r}")
    series = as_series(y)
    slope, error = (float(values[0]) for values in slopes_and_errors(series[np.newaxis]))
    margin = upper_quantile("trend", alpha, len(series)) * error
    pvalue = tail_probability("trend", abs(slope / error), len(series))
    return TrendResult(slope, (slope - margin, slope + margin), slope / error, pvalue, alpha)


def slopes_and_errors(rows: Array) -> tuple[Array, Array]:
    """Each row's slope and standard error. Their ratio is z = (1 − λ)·z₀ + λ·z₁."""
    unit_root = compute(rows, "ct", None, seed=0)
    require_usable(unit_root)
    nobs = rows.shape[1]
    bandwidth = bartlett_lags(nobs)

    level_slope, residuals = fit_line(rows)
    level_variance = bartlett_variance(residuals, bandwidth)
    level_error = np.sqrt(level_variance / (nobs * (nobs**2 - 1) / 12))

    changes = np.diff(rows)
    drift = changes.mean(axis=1)
    drift_error = np.sqrt(bartlett_variance(changes - drift[:, np.newaxis], bandwidth) / (nobs - 1))

    kpss = np.sum(residuals.cumsum(axis=1) ** 2, axis=1) / (nobs**2 * level_variance)
    wandering = np.exp(-SWITCH * (unit_root["dfgls"] / kpss) ** 2)  # λ
    # z is linear in the slope under test, so it is zero at a weighted mean of the two estimates.
    level_weight, drift_weight = (1 - wandering) / level_error, wandering / drift_error
    error = 1 / (level_weight + drift_weight)
    return (level_weight * level_slope + drift_weight * drift) * error, error


def fit_line(y: Array) -> tuple[Array, Array]:
    """The least-squares slope and residuals of a series, or of each row."""
    time = np.arange(y.shape[-1]) - (y.shape[-1] - 1) / 2
    centred = y - y.mean(axis=-1, keepdims=True)
    slope = np.sum(centred * time, axis=-1) / np.sum(time**2)
    return slope, centred - slope[..., np.newaxis] * time


def bartlett_lags(nobs: int) -> int:
    return math.floor(4 * (nobs / 100) ** 0.25)


def bartlett_variance(residuals: Array, lags: int) -> Array:
    total = np.vecdot(residuals, residuals)
    for lag in range(1, lags + 1):
        total += 2 * (1 - lag / (lags + 1)) * np.vecdot(residuals[:, lag:], residuals[:, :-lag])
    return total / residuals.shape[1]
