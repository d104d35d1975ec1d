"""Checking what callers hand in, so that errors come at once and name their cause."""

import math
import operator
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gwurt.errors import InfeasibleTestError
from gwurt.unitroot.kernels import screening
from gwurt.unitroot.kernels.jit import Array
from gwurt.unitroot.kernels.procedures import first_difference_adjustment
from gwurt.unitroot.timeline import evenly_spaced, is_calendar

Trend = Literal["n", "c", "ct"]
TRENDS: tuple[Trend, ...] = ("n", "c", "ct")
TESTS = ("tau", "tau_ie", "dfgls", "mzt", "j_alpha")
CLASSIFIERS = ("al_bic", "alie_bic")
MIN_NOBS = 20

CAUSES = {
    screening.NOT_FINITE: "holds NaN or infinity; fill or cut the gaps first",
    screening.CONSTANT: "is constant",
    screening.EXACT_LINE: "is an exact straight line",
    screening.SINGULAR_REGRESSION: "makes the regression singular: it is exactly periodic or mostly flat",
}


def count_terms(trend: str) -> int:
    if trend not in TRENDS:
        raise ValueError(f"trend must be 'n', 'c' or 'ct', not {trend!r}")
    return TRENDS.index(trend)


def as_count(value: int, name: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 0:
        raise ValueError(f"{name} must be a whole number, 0 or more, not {value!r}")
    return operator.index(value)


def check_length(nobs: int) -> None:
    if nobs < MIN_NOBS:
        state = f"is too short: it has {nobs} values" if nobs else "is empty"
        raise InfeasibleTestError(f"the series {state}, and the tests need at least {MIN_NOBS}")


def as_numbers(values: ArrayLike) -> Array:
    """Floats that the kernels can take. Masked and missing values become NaN."""
    if np.asarray(values).dtype.kind in "cmM":
        raise TypeError("the series must hold real numbers, not dates or complex numbers")
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    elif hasattr(values, "to_numpy"):
        values = values.to_numpy(np.float64, na_value=np.nan)
    # Numba would compile again for a read-only array, which pandas hands out.
    return np.require(values, np.float64, ["C", "W", "E"])


def as_rows(values: ArrayLike) -> tuple[Array, pd.Index | None]:
    """A series in each row, and the series' names if they have any."""
    names = None
    if isinstance(values, pd.DataFrame):
        frame: pd.DataFrame = values
        if is_calendar(frame.columns):
            frame = evenly_spaced(frame.T).T
        elif is_calendar(frame.index):
            frame = evenly_spaced(frame).T
        values, names = frame, frame.index
    rows = as_numbers(values)
    if rows.ndim != 2:
        raise ValueError(f"expected a matrix with one series a row, not the shape {rows.shape}")
    check_length(rows.shape[1])
    return rows, names


def in_time_order(values: ArrayLike) -> Any:
    """A Series as `evenly_spaced` leaves it. Lists and arrays are taken to be in order."""
    if isinstance(values, pd.DataFrame):
        if values.shape[1] != 1:
            raise ValueError(
                f"expected one series, not the shape {values.shape}; choose a column, turn a table of "
                "readings into years with gwurt.annual_means, or test many series with batch_statistics"
            )
        values = values.iloc[:, 0]
    return evenly_spaced(values) if isinstance(values, pd.Series) else values


def labelled_series(values: ArrayLike) -> pd.Series:
    """`as_series`, with its years or dates if it has them, for drawing."""
    ordered = in_time_order(values)
    if not isinstance(ordered, pd.Series):
        return pd.Series(as_series(ordered))
    y = pd.Series(as_series(as_numbers(ordered)), ordered.index if is_calendar(ordered.index) else None)
    return y.to_timestamp() if isinstance(y.index, pd.PeriodIndex) else y


def as_series(values: ArrayLike) -> Array:
    y = as_numbers(in_time_order(values))
    if y.ndim == 2 and y.shape[1] == 1:
        y = y.ravel()
    if y.ndim != 1:
        raise ValueError(f"expected one series, not the shape {y.shape}; batch_statistics takes many")
    check_length(len(y))
    return y


def adjusted_series(values: ArrayLike, trend: str) -> Array:
    """The series adjusted by first differences, which every test starts from. Adjusting twice is harmless."""
    status, adjusted = first_difference_adjustment(as_series(values), count_terms(trend))
    if status != screening.USABLE:
        raise InfeasibleTestError(f"the series {CAUSES[status]}")
    return adjusted


def max_lags(nobs: int) -> int:
    """Schwert's bound, lowered for very short series."""
    return min(math.floor(12 * (nobs / 100) ** 0.25), (nobs - 1) // 3)


def checked_lags(lags: int, nobs: int) -> int:
    lags = as_count(lags, "lags")
    needed = 2 * lags + 3
    if nobs < needed:
        raise InfeasibleTestError(f"the series is too short: {lags} lags need {needed} values, not {nobs}")
    return lags
