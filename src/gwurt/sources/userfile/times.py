"""Which columns tell the time, and the time of each row."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gwurt.errors import InputError
from gwurt.sources.userfile.annual import annual_stamps, read_years
from gwurt.sources.userfile.calendar_days import read_clock
from gwurt.sources.userfile.date_order import read_days
from gwurt.sources.userfile.date_shapes import (
    BARE_NUMBER,
    CLOCK,
    DATE_CELL,
    SERIAL_CELL,
    YEAR_CELL,
    ZONE,
    month_number,
)
from gwurt.sources.userfile.headings import Role
from gwurt.sources.userfile.marks import matches, mostly
from gwurt.sources.userfile.messages import first_cell, listing, setting
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table

DAY_THEN_CLOCK = (
    r"(?i)^(?:(\d{8})[t_ ]?(\d{2,6})z?|(\d{3,5})([.,]\d+)|(.*?)(?:[t ,_]+(\d\d?:.*|\d\d?\.\d\d))?)$"
)


@dataclass(frozen=True)
class TimeColumns:
    main: Column
    """Holds dates, or years."""
    month: Column | None = None
    day: Column | None = None
    clock: Column | None = None

    @property
    def used(self) -> list[Column]:
        return [column for column in (self.main, self.month, self.day, self.clock) if column]


@dataclass(frozen=True)
class Times:
    stamps: np.ndarray
    annual: bool
    remark: str


def find_time_columns(table: Table, wanted: str | None) -> TimeColumns:
    main = table.named(wanted, "date_column") if wanted else _main_column(table)
    filled = [column for column in table.columns if column != main and table.sample(column).any()]
    by_role = {column.heading.role: column for column in reversed(filled)}
    clocks = (column for column in filled if mostly(table.sample(column), f"(?i){CLOCK}{ZONE}"))
    clock = by_role.get(Role.CLOCK) or next(clocks, None)
    if Role.MONTH in by_role and not mostly(table.sample(main), DATE_CELL):
        return TimeColumns(main, by_role[Role.MONTH], by_role.get(Role.DAY), clock)
    return TimeColumns(main, clock=clock)


def _main_column(table: Table) -> Column:
    dated = [column for column in table.columns if _holds_dates(table.sample(column), column)]
    named = [
        column for column in dated if column.heading.role in (Role.DATE, Role.CLOCK, Role.DAY, Role.MONTH)
    ]
    unknown = [column for column in dated if column.heading.role == Role.UNKNOWN]
    candidates = [column for column in named or unknown if table.sample(column).nunique() > 1]
    if len({tuple(table.sample(column).str[:10]) for column in candidates}) > 1:
        raise InputError(
            f"the columns {listing(column.name or column.number for column in candidates)} all hold dates. "
            f"Choose one with {setting('date_column', 'NAME')}."
        )
    years = table.with_role(Role.YEAR) + table.with_role(Role.WATER_YEAR)
    # One date throughout, beside years that change, is the date of the export.
    changing_years = [column for column in years if table.sample(column).nunique() > 1]
    return next(iter(candidates + changing_years + named + years), table.anchor)


def _holds_dates(cells: pd.Series, column: Column) -> bool:
    return mostly(cells, DATE_CELL) or (column.heading.role == Role.DATE and mostly(cells, SERIAL_CELL))


def is_dated(table: Table, column: Column) -> np.ndarray:
    """Which rows are meant to have a date or year, be it a possible one or not."""
    cells = table.rows[column.number]
    dated = matches(cells, f"{DATE_CELL}|{YEAR_CELL}|{BARE_NUMBER}").to_numpy()
    if not dated.any():
        raise InputError(
            f"{column.label} holds no dates. Name their column with {setting('date_column', 'NAME')}."
        )
    return dated


def read_times(table: Table, columns: TimeColumns, options: FileOptions) -> Times:
    cells = table.rows[columns.main.number]
    source = " and ".join(column.label for column in columns.used)
    if columns.month:
        cells = _joined_dates(table.rows, columns, columns.month)
    elif _holds_years(cells, columns.main):
        if (years := read_years(cells)) is not None:
            example = f" ({cells.iloc[0]} is the year {years[0]})" if cells.iloc[0] != str(years[0]) else ""
            return Times(annual_stamps(years), True, f"Annual values, years from {source}{example}.")
        cells = _fractional_years(cells)
    stamps, how = _read_stamps(cells, options.date_order, table.is_continental)
    if columns.clock:
        stamps = stamps.astype("datetime64[D]") + _seconds(table.rows[columns.clock.number])
    return Times(stamps, False, f"Dates from {source}, {how}.")


def _holds_years(cells: pd.Series, column: Column) -> bool:
    named = column.heading.role in (Role.YEAR, Role.WATER_YEAR)
    return (named or mostly(cells, YEAR_CELL)) and (not mostly(cells, DATE_CELL) or _are_spans(cells))


def _are_spans(cells: pd.Series) -> bool:
    """Whether 2001/02 is a winter, and not February."""
    spans = (re.fullmatch(r"\D*(\d{4}) ?[-–/] ?(?:\d\d)?(\d\d)", cell) for cell in cells)
    return all(span and (int(span[1]) + 1) % 100 == int(span[2]) for span in spans)


def _fractional_years(cells: pd.Series) -> pd.Series:
    """1951.04 is April where all fractions are months, and otherwise a point in the year."""
    numbers = cells.str.replace(",", ".").astype(float)
    years, hundredths = numbers.astype(int), (numbers % 1 * 100).round(6)
    if hundredths.isin(range(1, 13)).all():
        return years.astype("str") + "-" + hundredths.astype(int).astype("str")
    # 1951.083 stands for February, but falls a day short of it.
    twelfths = numbers % 1 * 12
    if ((twelfths - twelfths.round()).abs() < 0.05).all() and twelfths.max() < 11.5:
        return years.astype("str") + "-" + (twelfths.round().astype(int) + 1).astype("str")
    starts = pd.to_datetime(years.astype("str"), format="%Y")
    days = numbers % 1 * (365 + starts.dt.is_leap_year)
    return (starts + pd.to_timedelta(days, unit="D")).dt.round("min").astype("str")


def _joined_dates(rows: pd.DataFrame, columns: TimeColumns, month_column: Column) -> pd.Series:
    cells = rows[month_column.number]
    numbers = {text: month_number(text) or pd.to_numeric(text, errors="coerce") for text in cells.unique()}
    months = cells.map(numbers)
    years = read_years(rows[columns.main.number])
    if years is None or not months.isin(range(1, 13)).all():
        wrong = cells[~months.isin(range(1, 13))] if years is not None else rows[columns.main.number]
        raise InputError(f"{first_cell(wrong)}, which is not a whole year or a month. Correct or delete it.")
    if columns.main.heading.role == Role.WATER_YEAR or _are_spans(rows[columns.main.number]):
        years = years - (months.to_numpy() >= 11)
    dates = pd.Series(years, rows.index).astype("str") + "-" + months.astype(int).astype("str").array
    if columns.day:
        return (
            dates
            + "-"
            + rows[columns.day.number].str.replace(r"(?:[.,]0*)?$", "", regex=True).str.zfill(2).array
        )
    return dates


def _read_stamps(cells: pd.Series, order: str | None, continental: bool) -> tuple[np.ndarray, str]:
    marked = pc.replace_substring_regex(pa.array(cells), DAY_THEN_CLOCK, r"\1\3\5|\2\4\6", max_replacements=1)
    halves = pc.split_pattern(marked, "|", max_splits=1)
    day_texts, clock_texts = (pd.Series(pc.list_element(halves, half), dtype="str") for half in (0, 1))
    codes, _ = pd.factorize(day_texts)
    days, how = read_days(day_texts.set_axis(cells.index).drop_duplicates(), order, continental)
    return np.array(days, "datetime64[D]")[codes] + _seconds(clock_texts), how


def _seconds(cells: pd.Series) -> np.ndarray:
    codes, clocks = pd.factorize(cells)
    return np.array([read_clock(clock) for clock in clocks.tolist()], "timedelta64[s]")[codes]
