"""Adjusting each station's series by first differences, for a constant and for a trend."""

from gwurt.series.stations import StationSeries


def adjust(data: StationSeries) -> StationSeries:
    """Add `fd_c` = y_t − y_1 and `fd_ct` = y_t − y_1 − (t−1)/(T−1)·(y_T − y_1), for all stations at once."""
    level = data.series.groupby("key", sort=False)["level"]
    fd_c = data.series["level"] - level.transform("first")
    rise = level.transform("last") - level.transform("first")
    elapsed = level.cumcount() / (level.transform("size") - 1)
    return data._replace(series=data.series.assign(fd_c=fd_c, fd_ct=fd_c - elapsed * rise))
