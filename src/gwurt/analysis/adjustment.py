"""Adjusting each station's series by first differences, for a constant and for a trend."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gwurt.errors import InfeasibleTestError
from gwurt.series.stations import StationSeries
from gwurt.unitroot.inputs import Trend, adjusted_series

STUDY_TRENDS: tuple[Trend, ...] = ("c", "ct")


def adjust(data: StationSeries) -> StationSeries:
    """Add the columns `fd_c` and `fd_ct`. A constant series or an exact line gets its reason here."""
    level = data.series["level"].to_numpy()
    adjusted = {trend: np.full(len(level), np.nan) for trend in STUDY_TRENDS}
    reasons = {}
    for key, rows in testable_rows(data):
        try:
            for trend in STUDY_TRENDS:
                adjusted[trend][rows] = adjusted_series(level[rows], trend)
        except InfeasibleTestError as error:
            reasons[key] = str(error)
    columns = {f"fd_{trend}": values for trend, values in adjusted.items()}
    return StationSeries(with_reasons(data.stations, reasons), data.series.assign(**columns))


def testable_rows(data: StationSeries) -> Iterator[tuple[str, np.ndarray]]:
    """The key of each station that has no reason against it, and its rows in the series."""
    rows = data.series.groupby("key").indices
    for key in data.stations.loc[data.stations["reason"] == "", "key"]:
        yield key, rows[key]


def with_reasons(stations: pd.DataFrame, reasons: dict[str, str]) -> pd.DataFrame:
    return stations.assign(reason=stations["key"].map(reasons).astype("str").fillna(stations["reason"]))
