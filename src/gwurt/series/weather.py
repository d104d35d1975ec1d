"""The weather that goes with each station."""

from typing import NamedTuple

import pandas as pd

ASSIGNED_COLUMNS = {
    "key": "str",
    "weather": "str",  # the name to show; "" for a station without weather
    "latitude": "float64",  # for evaporation from temperature
    "reason": "str",  # encoded remarks: why it has none, though some was asked for
    "note": "str",  # encoded remarks: what the reader should know about the weather that it has
    "simulated": "bool",
}
MONTH_COLUMNS = {
    "weather": "str",
    "date": "datetime64[s]",
    "precipitation": "float64",
    "temperature": "float64",  # one of these two is NaN throughout
    "evaporation": "float64",
}


class StationWeather(NamedTuple):
    assigned: pd.DataFrame  # a row for every station
    months: pd.DataFrame  # each weather's months in order, with no holes and no missing values
