"""Readings to hydrological-year means."""

import itertools
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from gwurt.series.rules import SeriesRules

YEAR_DIGITS = 10_000
STAND_IN_DAYS = 20  # a reading this near to a month's 15th may stand in for that month


class AnnualRecord(NamedTuple):
    """The years in which one well was read, oldest first. Months count from the year's first."""

    year: np.ndarray
    level: np.ndarray  # NaN for a year that does not count as observed
    dry_readings: np.ndarray
    read: np.ndarray  # year by month: it has a reading. All twelve for an annual value
    monthly: np.ndarray  # year by month: its mean, or else that of its stand-ins, or else NaN

    @classmethod
    def of_means(cls, year: np.ndarray, level: np.ndarray) -> Self:
        shape = (len(year), 12)
        return cls(year, level, np.zeros(len(year), np.int64), np.ones(shape, bool), np.full(shape, np.nan))


NO_RECORD = AnnualRecord.of_means(np.empty(0, np.int64), np.empty(0))


def annual_records(readings: pd.DataFrame, rules: SeriesRules) -> dict[str, AnnualRecord]:
    """Each year's mean of monthly means, so that a change of rhythm does not tilt it towards a season."""
    if readings.empty:
        return {}
    station, station_ids = pd.factorize(readings["station_id"])
    level, is_annual = readings["level"].to_numpy(), readings["annual"].to_numpy()
    month, neighbour = _hydrological_months(readings["date"].to_numpy(), is_annual, rules.first_month)
    # One row for each well and year, and one column for each month.
    row, keys = pd.factorize(station * YEAR_DIGITS + month // 12, sort=True)
    row_station, row_year = np.divmod(keys, YEAR_DIGITS)
    measured = np.isfinite(level)
    cell = 12 * row + month % 12
    own = _cell_means(cell[measured], level[measured], len(keys))
    read = ~np.isnan(own)
    means = np.where(read, own, 0).sum(axis=1) / np.maximum(read.sum(axis=1), 1)

    latest_month = np.zeros(len(station_ids), np.int64)
    np.maximum.at(latest_month, station[measured], month[measured])
    is_over = latest_month[row_station] >= 12 * row_year + 11
    observed = is_over & (longest_gap(read) <= rules.allowed_gap_months)
    given = row[is_annual & measured]
    observed[given] = True
    means[~observed] = np.nan

    near = measured & (neighbour != 0) & ~is_annual
    monthly = np.where(read, own, _stand_ins(cell[near], neighbour[near], level[near], keys))
    read[given] = True
    dry = np.bincount(row[readings["dry"].to_numpy()], minlength=len(keys))
    bounds = np.searchsorted(row_station, np.arange(len(station_ids) + 1))
    wells = (slice(start, end) for start, end in itertools.pairwise(bounds))
    return {
        station_id: AnnualRecord(row_year[well], means[well], dry[well], read[well], monthly[well])
        for station_id, well in zip(station_ids.tolist(), wells, strict=True)
    }


def twice_a_year(record: AnnualRecord, counted: np.ndarray) -> tuple[int, AnnualRecord]:
    """The first of the two months, six apart, that are read in most `counted` years, and the pair's means.

    The pair serves in all years, so that a change of rhythm makes no step. Of equally good pairs, the one
    that needs the fewest stand-ins wins, then the latest in the year.
    """
    means = (record.monthly[:, :6] + record.monthly[:, 6:]) / 2
    years = (~np.isnan(means[counted])).sum(axis=0)
    own_readings = record.read[counted].sum(axis=0).reshape(2, 6).sum(axis=0)
    pair = int(np.lexsort((own_readings, years))[-1])
    return pair, record._replace(level=means[:, pair])


def longest_gap(read: np.ndarray) -> np.ndarray:
    """Each row's longest run of months without a reading."""
    run = longest = np.zeros(len(read), np.int8)
    for month in read.T:
        run = np.where(month, 0, run + 1)
        longest = np.maximum(longest, run)
    return longest


def _hydrological_months(
    dates: np.ndarray, is_annual: np.ndarray, first_month: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each date's month, counted from the start of year 0, and the step to a month it may stand in for.

    An annual value keeps the year that it names.
    """
    day = dates.astype("datetime64[D]")
    # Calendar arithmetic is slow, and there are far fewer days than readings.
    days = np.arange(day.min(), day.max() + 1)
    position = (day - days[0]).astype(np.int64)
    months = days.astype("datetime64[M]")
    to_next, from_last = (months + 1).astype(days.dtype) - days, days - (months - 1).astype(days.dtype)
    neighbour = (to_next.astype(int) + 14 <= STAND_IN_DAYS).astype(np.int8)
    neighbour -= from_last.astype(int) - 14 <= STAND_IN_DAYS
    since_year_0 = (months.astype(np.int64) + 12 * 1970)[position]
    return since_year_0 + np.where(is_annual, 0, (13 - first_month) % 12), neighbour[position]


def _cell_means(cell: np.ndarray, level: np.ndarray, rows: int) -> np.ndarray:
    counts, sums = (np.bincount(cell, weights, 12 * rows) for weights in (None, level))
    return (sums / np.where(counts, counts, np.nan)).reshape(-1, 12)


def _stand_ins(cell: np.ndarray, step: np.ndarray, level: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """Across a year's end, the next row serves only if it is the same well's next year."""
    row, target_row = cell // 12, np.clip((cell + step) // 12, 0, len(keys) - 1)
    adjoining = keys[target_row] - keys[row] == (cell + step) // 12 - row
    return _cell_means((cell + step)[adjoining], level[adjoining], len(keys))
