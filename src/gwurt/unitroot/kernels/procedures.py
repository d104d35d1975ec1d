"""All seven procedures, for each row of a matrix."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gwurt.unitroot.kernels.adjust import adjust_fd, adjust_gls, adjust_ols
from gwurt.unitroot.kernels.benchmarks import dfgls, long_run_variance, mzt
from gwurt.unitroot.kernels.jit import Array, entry_point, kernel
from gwurt.unitroot.kernels.lasso import Path, first_entry, follow_path, new_path, set_adaptive_penalties
from gwurt.unitroot.kernels.regression import LEVEL, SINGULAR, fit_adf, select_lags
from gwurt.unitroot.kernels.screening import SINGULAR_REGRESSION, USABLE, screen

RESULT = np.dtype(
    [
        ("status", np.int64),
        ("lags", np.int64),
        ("rho", np.float64),
        ("tau", np.float64),
        ("tau_ie", np.float64),
        ("dfgls", np.float64),
        ("mzt", np.float64),
        ("j_alpha", np.float64),
        ("al_bic", np.bool_),
        ("alie_bic", np.bool_),
    ],
    align=True,
)


class Scratch(NamedTuple):
    fd: Array
    ols: Array
    gls: Array
    dx: Array
    gram: Array
    swept: Array
    path: Path


@entry_point
def run_procedures(
    rows: Array,
    terms: int,
    lags: int,
    search_lags: bool,
    slope_ranges: Array,
    classify: bool,
    results: NDArray[np.void],
) -> None:
    """Fill `results`. With `search_lags`, `lags` is the largest order that MAIC may choose.

    `slope_ranges` holds each row's J·ω. Without `classify`, the two BIC classifications are left false.
    """
    series, matrices = np.empty((4, rows.shape[1])), np.empty((2, lags + 2, lags + 2))
    scratch = Scratch(series[0], series[1], series[2], series[3], matrices[0], matrices[1], new_path(lags))
    for i in range(len(rows)):
        status = screen(rows[i])
        if status == USABLE and not run_on_series(
            rows[i], terms, lags, search_lags, slope_ranges[i], classify, scratch, results[i]
        ):
            status = SINGULAR_REGRESSION
        results[i]["status"] = status


@kernel
def run_on_series(
    y: Array,
    terms: int,
    k: int,
    search_lags: bool,
    slope_range: float,
    classify: bool,
    scratch: Scratch,
    result: np.void,
) -> bool:
    """False if a regression is singular."""
    fd, ols, gls, dx, gram, swept, path = scratch
    nobs = len(y)
    # OLS and GLS give the same on the FD-adjusted series, which is already rid of a large datum.
    adjust_fd(y, terms, fd)
    adjust_gls(fd, terms, gls)

    if search_lags:
        adjust_ols(fd, terms, ols)
        k = select_lags(ols, k, dx, gram, swept)
    if k == SINGULAR or not fit_adf(gls, k, dx, gram, swept):
        return False
    omega2 = long_run_variance(swept, k, nobs)
    j_alpha = slope_range / math.sqrt(omega2)
    result["lags"] = k
    result["dfgls"] = dfgls(swept, k, nobs)
    result["mzt"] = mzt(gls, k, omega2)
    result["j_alpha"] = j_alpha

    if not fit_adf(fd, k, dx, gram, swept):
        return False
    result["rho"] = swept[LEVEL, k + 1]
    result["tau"], result["al_bic"] = knot_test(gram, swept, k, nobs, 1.0, classify, path)
    result["tau_ie"], result["alie_bic"] = knot_test(gram, swept, k, nobs, j_alpha, classify, path)
    return True


@kernel
def knot_test(
    gram: Array, ols: Array, k: int, nobs: int, j_alpha: float, classify: bool, path: Path
) -> tuple[float, bool]:
    """λ₀/σ̂² of Arnold and Reinschlüssel (2024), and the BIC-tuned classification."""
    n = nobs - k - 1
    set_adaptive_penalties(ols, k, j_alpha, path)
    level_knot, level_kept = (
        follow_path(gram, k, n, path) if classify else (first_entry(gram, k, path), False)
    )
    return level_knot / (ols[k + 1, k + 1] / n), level_kept


@entry_point
def first_difference_adjustment(y: Array, terms: int) -> tuple[int, Array]:
    """The status from `screen`, and the FD-adjusted series."""
    adjusted = np.empty(len(y))
    adjust_fd(y, terms, adjusted)
    return screen(y), adjusted
