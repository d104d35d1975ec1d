"""Readings to hydrological-year means."""

import itertools
from typing import NamedTuple

import numpy as np
import pandas as pd

from gwurt.series.rules import SeriesRules

YEAR_DIGITS = 10_000


class AnnualRecord(NamedTuple):
    """The years in which one well was read, oldest first."""

    year: np.ndarray
    level: np.ndarray  # NaN for a year that does not count as observed
    dry_readings: np.ndarray


def annual_means(readings: pd.DataFrame, rules: SeriesRules) -> dict[str, AnnualRecord]:
    """Each year's mean of monthly means, so that a change of rhythm does not tilt it towards a season."""
    if readings.empty:
        return {}
    station, station_ids = pd.factorize(readings["station_id"])
    level, is_annual = readings["level"].to_numpy(), readings["annual"].to_numpy()
    year, month = hydrological_months(readings["date"].to_numpy(), is_annual, rules.first_month)
    # One row for each well and year, and one column for each month.
    row, keys = pd.factorize(station * YEAR_DIGITS + year, sort=True)
    row_station, row_year = np.divmod(keys, YEAR_DIGITS)
    measured = np.isfinite(level)
    cell, cells = (12 * row + month)[measured], 12 * len(keys)
    counts = np.bincount(cell, minlength=cells).reshape(-1, 12)
    sums = np.bincount(cell, level[measured], minlength=cells).reshape(-1, 12)
    read = counts > 0
    means = (sums / np.maximum(counts, 1)).sum(axis=1) / np.maximum(read.sum(axis=1), 1)

    latest_month = np.zeros(len(station_ids), np.int64)
    np.maximum.at(latest_month, station[measured], (12 * year + month)[measured])
    is_over = latest_month[row_station] >= 12 * row_year + 11
    observed = is_over & (longest_gap(read) <= rules.max_gap_months)
    observed[row[is_annual & measured]] = True

    dry = np.bincount(row[readings["dry"].to_numpy()], minlength=len(keys))
    means[~observed] = np.nan
    bounds = np.searchsorted(row_station, np.arange(len(station_ids) + 1))
    wells = (slice(start, end) for start, end in itertools.pairwise(bounds))
    return {
        station_id: AnnualRecord(row_year[well], means[well], dry[well])
        for station_id, well in zip(station_ids.tolist(), wells, strict=True)
    }


def hydrological_months(
    dates: np.ndarray, is_annual: np.ndarray, first_month: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each date's year, and its month in that year from 0. An annual value keeps the year that it names."""
    since_year_0 = dates.astype("datetime64[M]").astype(np.int64) + 12 * 1970
    return np.divmod(since_year_0 + np.where(is_annual, 0, (13 - first_month) % 12), 12)


def longest_gap(read: np.ndarray) -> np.ndarray:
    """Each row's longest run of months without a reading."""
    run = longest = np.zeros(len(read), np.int8)
    for month in read.T:
        run = np.where(month, 0, run + 1)
        longest = np.maximum(longest, run)
    return longest
