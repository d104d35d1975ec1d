"""Readings to hydrological-year means."""

import itertools
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from gwurt.series.rules import SeriesRules

SECONDS_A_DAY = 86_400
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
    day, calendar = _calendar(readings["date"].to_numpy(), is_annual, rules.first_month)
    # One row for each well and year, and one column for each month. A spare year keeps the wells' keys apart.
    first_year, years = calendar.year.min(), np.ptp(calendar.year) + 2
    key = station * years + (calendar.year - first_year).take(day)
    occurs = np.bincount(key) > 0
    keys, row = np.flatnonzero(occurs), (np.cumsum(occurs) - 1).take(key)
    row_station, row_year = keys // years, keys % years + first_year
    measured = np.isfinite(level)
    cell = 12 * row + calendar.month.take(day)
    own = _cell_means(np.where(measured, cell, 12 * len(keys)), level, len(keys))
    read = ~np.isnan(own)
    means = np.where(read, own, 0).sum(axis=1) / np.maximum(read.sum(axis=1), 1)

    last_read = np.zeros(len(station_ids), np.int64)
    np.maximum.at(last_read, row_station, np.where(read.any(axis=1), row_year, 0))
    is_over = read[:, 11] | (row_year < last_read[row_station])
    observed = is_over & (longest_gap(read) <= rules.allowed_gap_months)
    given = row[is_annual & measured]
    observed[given] = True
    means[~observed] = np.nan

    step = calendar.neighbour.take(day)
    near = np.flatnonzero(measured & (step != 0))
    monthly = np.where(read, own, _stand_ins(cell.take(near), step.take(near), level.take(near), keys))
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


class _Calendar(NamedTuple):
    year: np.ndarray
    month: np.ndarray  # from the year's first, as 0
    neighbour: np.ndarray  # the step to a month that the day may stand in for


def _calendar(dates: np.ndarray, is_annual: np.ndarray, first_month: int) -> tuple[np.ndarray, _Calendar]:
    """Each date's place in a table of days, as calendar arithmetic is too slow to do for every reading."""
    day = dates.astype("datetime64[s]", copy=False).view(np.int64) // SECONDS_A_DAY
    first, last = day.min(), day.max()
    # Even that table is put together from whole months.
    before, after = np.array([first, last], "datetime64[D]").astype("datetime64[M]") + np.array([-1, 2])
    months = np.arange(before, after + 1)
    starts = months.astype("datetime64[D]").astype(np.int64)
    place = np.repeat(np.arange(len(months) - 1), np.diff(starts))[first - starts[0] : last + 1 - starts[0]]
    days, middles = np.arange(first, last + 1), starts + 14
    neighbour = (middles[place + 1] - days <= STAND_IN_DAYS).astype(np.int8)
    neighbour -= days - middles[place - 1] <= STAND_IN_DAYS
    since_year_0 = months.astype(np.int64) + 12 * 1970
    year, month = np.divmod(since_year_0 + (13 - first_month) % 12, 12)
    calendar = _Calendar(year[place], month[place], neighbour)
    if not is_annual.any():
        return day - first, calendar
    # An annual value keeps the year that it names, so it looks into a second half of the table.
    plain = (*np.divmod(since_year_0[place], 12), np.zeros_like(neighbour))
    return day - first + len(days) * is_annual, _Calendar(*map(np.append, calendar, plain))


def _cell_means(cell: np.ndarray, level: np.ndarray, rows: int) -> np.ndarray:
    """Cells beyond the rows are left out."""
    counts, sums = (np.bincount(cell, weights, 12 * rows)[: 12 * rows] for weights in (None, level))
    return (sums / np.where(counts, counts, np.nan)).reshape(-1, 12)


def _stand_ins(cell: np.ndarray, step: np.ndarray, level: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """Across a year's end, the next row serves only if it is the same well's next year."""
    # The first cell of each row that follows no year of its well, and the cell beyond the last row.
    walled = np.zeros(12 * len(keys) + 1, bool)
    walled[::12] = np.concatenate([[True], np.diff(keys) != 1, [True]])
    target = cell + step
    return _cell_means(
        np.where(walled.take(np.maximum(cell, target)), 12 * len(keys), target), level, len(keys)
    )
