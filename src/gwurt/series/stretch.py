"""Choosing the stretch of years to test."""

from typing import NamedTuple

import numpy as np

from gwurt.series.annual import AnnualRecord
from gwurt.series.rules import SeriesRules


class Stretch(NamedTuple):
    """Consecutive years, the first and the last of them observed."""

    year: np.ndarray
    level: np.ndarray
    interpolated: np.ndarray
    dry_readings: np.ndarray

    @property
    def observed_years(self) -> int:
        return int(np.sum(~self.interpolated))

    @property
    def span(self) -> tuple[int, int]:
        return int(self.year[0]), int(self.year[-1])


def longest_stretch(
    record: AnnualRecord, years: tuple[int | None, int | None], rules: SeriesRules
) -> Stretch | None:
    """The longest allowed stretch within `years`, then the most recent. None without an observed year."""
    usable = (
        ~np.isnan(record.level) & (record.year >= (years[0] or 0)) & (record.year <= (years[1] or np.inf))
    )
    observed = record.year[usable]
    if not len(observed):
        return None
    year = np.arange(*_best_span(observed, rules))
    dry = np.zeros(len(year), np.int64)
    inside = (record.year >= year[0]) & (record.year <= year[-1])
    dry[record.year[inside] - year[0]] = record.dry_readings[inside]
    return Stretch(year, np.interp(year, observed, record.level[usable]), ~np.isin(year, observed), dry)


def _best_span(observed: np.ndarray, rules: SeriesRules) -> tuple[int, int]:
    """As a range. Every pair of observed years is tried: last years down, first years across."""
    if observed[-1] - observed[0] + 1 == len(observed):
        return observed[0], observed[-1] + 1
    position = np.arange(len(observed))
    length = observed[:, np.newaxis] - observed + 1
    missing = length - (position[:, np.newaxis] - position + 1)
    long_gaps_before = np.cumsum(np.diff(observed, prepend=observed[0]) > rules.max_gap_years + 1)
    unbroken = long_gaps_before[:, np.newaxis] == long_gaps_before
    # A share of 0.29 times 100 years is a hair below 29 in floating point.
    allowed = unbroken & (missing <= rules.max_missing_share * length + 1e-9)
    length = np.where(allowed, length, 0)
    last, first = np.argwhere(length == length.max())[-1]
    return observed[first], observed[last] + 1
