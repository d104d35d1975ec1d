"""A user's own weather."""

from pathlib import Path

import pandas as pd

from gwurt.sources.weather_months import Weather, whole_months
from gwurt.sources.weather_settings import WeatherSource


def read_weather_file(path: Path, source: WeatherSource) -> Weather:
    """So far only the layout of the example in data/example."""
    table = pd.read_csv(path, comment="#", index_col="date", parse_dates=True)
    months, notes = whole_months(
        table.rename(columns=lambda name: name.partition("_")[0]), None, source.fill_months
    )
    return Weather(months, notes, from_dwd=b"Deutscher Wetterdienst" in path.read_bytes())
