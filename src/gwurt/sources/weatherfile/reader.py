"""From a file to whole months: table → times → columns → values → months."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.dwd.station_files import SIGNATURE, packed_product
from gwurt.sources.userfile.cells import DATE, Cells
from gwurt.sources.userfile.dates import read_times
from gwurt.sources.userfile.grid import sheet_grid, text_grid
from gwurt.sources.userfile.locating import find_table, sheet_with_readings
from gwurt.sources.userfile.messages import quote, setting
from gwurt.sources.userfile.numbers import checked_cells, read_numbers
from gwurt.sources.userfile.opening import Text, open_file
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.rows import dated_rows
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.vocabulary import words
from gwurt.sources.weather_months import Weather, whole_months
from gwurt.sources.weather_settings import WeatherSource
from gwurt.sources.weatherfile.columns import Measured, find_weather
from gwurt.sources.weatherfile.units import POSSIBLE, check_climate, units_of

PERIOD_START = r"\b(?:beginn?|start|anfang|von|from|van|debut)|startdat"
TRACE = r"t|tr\.?|traces?|spur(?:en)?|spoor|< ?0?[.,]\d+"
MOST_DAYS_WITHOUT_TEMPERATURE = 3  # in a month's mean; a sum needs every day
# The stages name their options as flags, which on the command line belong to the file of levels.
OPTION = r"--[a-z-]+ ((?:(?!--).)*?) \(config key (\w+)\)"


class Monthly(NamedTuple):
    values: pd.Series  # the sum or mean that the days at hand suggest
    share: pd.Series  # of the days that are at hand


def read_weather_file(path: Path, source: WeatherSource) -> Weather:
    """A wrong or ambiguous file raises InputError, with the cause and the option that settles it."""
    try:
        return _read(path, source)
    except InputError as error:
        cause = re.sub(
            OPTION, r"`\2: \1` (a key of `weather`)", str(error).replace("a column of levels", "its values")
        )
        raise InputError(f"the weather in {path.name}: {cause}") from None


def _read(path: Path, source: WeatherSource) -> Weather:
    table = _table(path, source.file_options)
    times = read_times(table, source.file_options, first_month=1)
    days = times.stamps.astype("datetime64[D]")
    found = {
        quantity: _mean([_monthly(each, days[each.rows], table, source) for each in measured])
        for quantity, measured in find_weather(table, times.columns, source).items()
    }
    # Measured evaporation is better than our estimate of it, unless its record is shorter.
    loss = max(list(found)[1:], key=lambda quantity: (found[quantity].share == 1).sum())
    values, share = (
        pd.DataFrame({quantity: found[quantity][part] for quantity in ("precipitation", loss)})
        for part in (0, 1)
    )
    months, notes = whole_months(values, share, source.fill_months)
    if months.empty:
        raise InputError(
            f"no month has both its precipitation and its {loss} for every day. A dry day needs a 0, since a "
            "missing day is never taken for one."
        )
    opening = " ".join([*map(" ".join, table.notes), *(column.name for column in table.columns)])
    simulated = "SIMULATED" in opening
    return Weather(months, notes, simulated, from_dwd=bool(re.search(SIGNATURE, opening)) and not simulated)


def _table(path: Path, options: FileOptions) -> Table:
    product = packed_product(path)
    opened = Text(product.replace("\r\n", "\n").encode(), "utf-8") if product else open_file(path, options)
    if isinstance(opened, Text):
        grid = text_grid(opened)
    else:
        grid = sheet_with_readings({sheet.name: sheet_grid(sheet) for sheet in opened})
    table = find_table(grid, options.date_column, first_month=1)
    starts = (
        str(column.key)
        for column in table.columns
        if re.search(PERIOD_START, words(column.name)) and column.cells.mostly(DATE)
    )
    return dated_rows(table, options.date_column or next(starts, None))


def _monthly(measured: Measured, days: np.ndarray, table: Table, source: WeatherSource) -> Monthly:
    quantity, label = measured.meaning.quantity, measured.column.label
    units, key = units_of(quantity)
    declared = getattr(source, key)
    unit = units[declared or measured.meaning.unit or next(iter(units))]
    cells = _without_marks(checked_cells(measured.column)[measured.rows], measured)
    # Nobody has a thousand millimetres in a day, so "1,234" is a decimal, as it is for metres of water level.
    numbers = unit.converted(read_numbers(cells, table, source.file_options, unit="m")[0])
    known = ~np.isnan(numbers)
    if not known.any():
        return Monthly(*[pd.Series(index=pd.DatetimeIndex([]), dtype=float)] * 2)
    step = _step(days)
    periods = pd.DatetimeIndex(days if step == "day" else days.astype("datetime64[M]"))
    if step == "month" and quantity != "temperature" and (declared == "mm/d" or measured.meaning.per_day):
        numbers = numbers * periods.days_in_month.to_numpy()
    series = _without_repeats(pd.Series(numbers, periods)[known], cells[known], step)
    monthly = _of_days(series, quantity) if step == "day" else Monthly(series, pd.Series(1.0, series.index))
    check_climate(monthly.values, quantity, label, unit, step, declared is not None)
    low, high = POSSIBLE[quantity][step]
    if (wrong := (numbers < low) | (numbers > high)).any():
        raise InputError(
            f"{cells[wrong].first()} under {label}, which in {unit.words} cannot be a {step}'s {quantity}. "
            f"Correct it or its unit, or if it stands for no value, give "
            f"{setting('missing', quote(cells[wrong][:1].tolist()[0]))}."
        )
    return monthly


def _without_marks(cells: Cells, measured: Measured) -> Cells:
    if measured.meaning.quantity == "temperature":
        return cells.replace(r"(\d) ?(?:° ?[cf]?|[cfk])$", r"\1")
    # A legend may declare a code for a trace of rain, as KNMI's "-1 for <0.05 mm" does.
    code = "|-1" if re.search(r"-1 \w+ ?<", measured.text) else ""
    return cells.replace(f"^(?:{TRACE}{code})$", "0")


def _step(days: np.ndarray) -> str:
    distinct = np.unique(days)
    months = np.unique(distinct.astype("datetime64[M]"))
    apart = np.median(np.diff(distinct).astype(int)) if len(distinct) > 1 else 1
    if apart == 1:
        return "day"
    if len(months) > 0.9 * len(distinct) and apart <= 62:
        return "month"
    raise InputError(f"its rows lie about {apart:.0f} days apart, but the weather must be daily or monthly.")


def _without_repeats(series: pd.Series, cells: Cells, step: str) -> pd.Series:
    first = series.groupby(level=0).transform("first")
    if (other := (series != first).to_numpy()).any():
        when = series.index[other][0].strftime("%Y-%m-%d" if step == "day" else "%Y-%m")
        raise InputError(
            f"{cells[other].first()}, but an earlier row has another value for {when}. The file must hold "
            "one station, and one row for each day or month."
        )
    return series[~series.index.duplicated()].sort_index()


def _of_days(days: pd.Series, quantity: str) -> Monthly:
    months = days.resample("MS")
    length = (count := months.count()).index.days_in_month.to_numpy()
    if quantity == "temperature":
        return Monthly(
            months.mean(), (count / length).mask(length - count <= MOST_DAYS_WITHOUT_TEMPERATURE, 1)
        )
    return Monthly((months.sum(min_count=1) * (length / count)).round(10), count / length)


def _mean(parts: list[Monthly]) -> Monthly:
    values, shares = (pd.concat(columns, axis=1, sort=True) for columns in zip(*parts, strict=True))
    return Monthly(values.mean(axis=1, skipna=False), shares.fillna(0).min(axis=1))
