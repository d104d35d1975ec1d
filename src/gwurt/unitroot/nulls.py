"""P-values and critical values from the shipped null tables, which `make tables` simulates."""

from functools import cache, lru_cache
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

from gwurt.unitroot import inputs
from gwurt.unitroot.kernels.jit import Array

TABLES = Path(__file__).with_name("tables")
SMALLEST_PVALUE = 1e-4
LARGEST_PVALUE = 1 - SMALLEST_PVALUE
NORMAL = NormalDist()
# Quantiles are stored at equal steps of the normal score, on which scale they are nearly straight.
SCORES = np.linspace(NORMAL.inv_cdf(SMALLEST_PVALUE), NORMAL.inv_cdf(LARGEST_PVALUE), 201)
LEVELS = (0.01, 0.05, 0.1)
SMALL_VALUES_REJECT = ("dfgls", "mzt", "j_alpha")


class PValue(float):
    """A float that prints as a bound where the statistic lies beyond the table."""

    @property
    def bound(self) -> str:
        return {SMALLEST_PVALUE: "<", LARGEST_PVALUE: ">"}.get(self, "")

    def __repr__(self) -> str:
        return self.bound + float.__repr__(self)

    def __format__(self, spec: str) -> str:
        return repr(self) if self.bound else float.__format__(self, spec)


def pvalue(test: str, statistic: float, nobs: int, trend: inputs.Trend) -> PValue:
    """The share of Gaussian random walks of length `nobs` that give a statistic at least this extreme.

    Beyond the table it is 0.0001 or 0.9999, and prints as `<0.0001` or `>0.9999`.
    """
    return tail_probability(table_name(test, trend), orientation(test) * statistic, nobs)


def critical_values(test: str, nobs: int, trend: inputs.Trend) -> pd.Series:
    """The critical values at the levels 0.01, 0.05 and 0.1."""
    table = table_name(test, trend)
    values = [orientation(test) * upper_quantile(table, level, nobs) for level in LEVELS]
    return pd.Series(values, index=pd.Index(LEVELS, name="level"), name=test)


def orientation(test: str) -> int:
    """The sign that makes large values reject."""
    return -1 if test in SMALL_VALUES_REJECT else 1


def table_name(test: str, trend: str) -> str:
    inputs.count_terms(trend)
    if test not in inputs.TESTS:
        raise ValueError(f"test must be one of {', '.join(inputs.TESTS)}, not {test!r}")
    return f"{test}_{trend}"


def tail_probability(table: str, statistic: float, nobs: int) -> PValue:
    if np.isnan(statistic):
        raise ValueError("the statistic is NaN")
    quantiles = _quantiles(table, nobs)
    if statistic >= quantiles[-1]:
        return PValue(SMALLEST_PVALUE)
    if statistic <= quantiles[0]:
        return PValue(LARGEST_PVALUE)
    return PValue(NORMAL.cdf(-float(np.interp(statistic, quantiles, SCORES))))


def upper_quantile(table: str, level: float, nobs: int) -> float:
    return float(np.interp(-NORMAL.inv_cdf(level), SCORES, _quantiles(table, nobs)))


@lru_cache(maxsize=256)
def _quantiles(table: str, nobs: int) -> Array:
    """Linear in 1/T between the simulated lengths; the longest stands for all beyond it."""
    inputs.check_length(inputs.as_count(nobs, "nobs"))
    lengths, rows = _load(table)
    position = float(np.interp(-1 / nobs, -1 / lengths, np.arange(len(lengths))))
    below = min(int(position), len(lengths) - 2)
    return rows[below] + (position - below) * (rows[below + 1] - rows[below])


@cache
def _load(table: str) -> tuple[Array, Array]:
    with np.load(TABLES / f"{table}.npz") as stored:
        return stored["lengths"], stored["quantiles"].astype(np.float64)
