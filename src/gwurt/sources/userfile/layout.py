"""Which columns hold the values, and whether they are one well's or many."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.date_shapes import DATE_CELL, YEAR_CELL
from gwurt.sources.userfile.headings import TIME_ROLES, Quantity, Role
from gwurt.sources.userfile.marks import DRY, MISSING, NUMBER, matches, mostly
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.wells import find_station_column

NEVER_VALUES = {*TIME_ROLES, Role.OTHER, Role.REMARK, Role.PARAMETER, Role.SCREEN, Role.LABEL}


@dataclass(frozen=True)
class Layout:
    values: list[Column]
    """One column, or one for each well."""
    station: Column | None
    unused: list[Column]
    passed_over: list[Column]
    """Unused columns that might have been the values."""


def find_layout(table: Table, time_columns: list[Column], options: FileOptions) -> Layout:
    """`table` holds only the dated rows."""
    chosen = table.named(options.value_column, "value_column") if options.value_column else None
    if chosen in time_columns:
        raise InputError(f"{setting('value_column', quote(options.value_column))} names the dates.")
    free = [column for column in table.columns if column not in time_columns and column != chosen]
    station = find_station_column(table, free, options.station_column)
    candidates = [column for column in free if column != station and _may_hold_values(table, column, options)]
    if (
        station
        and not (candidates or chosen or options.station_column)
        and mostly(table.sample(station), NUMBER)
    ):
        # With nothing else to be the values, "Pegel" is the level.
        candidates, station = [station], None
    values = [chosen] if chosen else _choose_values(table, candidates, station, options)
    unused = [column for column in free if column != station and column not in values]
    numeric = [column for column in unused if column in candidates or column.heading.role == Role.OTHER]
    wide = len(values) > 1
    if wide:
        _check_shared_dates(table, unused)
    return Layout(values, station, unused, [column for column in numeric if wide or column in candidates])


def _check_shared_dates(table: Table, unused: list[Column]) -> None:
    if any(column.heading.role == Role.DATE and mostly(table.sample(column), DATE_CELL) for column in unused):
        raise InputError(
            "the wells seem to have a column of dates each. Read one at a time, "
            f"with {setting('date_column', 'NUMBER')} and {setting('value_column', 'NUMBER')}."
        )


def _may_hold_values(table: Table, column: Column, options: FileOptions) -> bool:
    role = column.heading.role
    if role in NEVER_VALUES:
        return False
    if role == Role.MEASURE:
        return True
    cells = table.rows[column.number]
    cells = cells[cells != ""].head(1_000)
    cells = cells[~matches(cells, MISSING) & ~matches(cells, DRY) & ~cells.isin(options.missing)]
    if cells.empty:
        return bool(column.name)
    return mostly(cells, NUMBER) and (role == Role.VALUE or not _is_running_number(cells))


def _is_running_number(cells: pd.Series) -> bool:
    if len(cells) < 3 or not matches(cells, r"\d{1,15}").all():
        return False
    # Rows may have been sorted or exported twice after they were numbered.
    numbers = np.unique(cells.astype(int))
    in_order = np.mean(np.diff(cells.astype(int)) == 1) > 0.8
    return bool(
        in_order or (len(numbers) > 0.9 * len(cells) and numbers[-1] - numbers[0] == len(numbers) - 1)
    )


def _has_numbers(table: Table, column: Column) -> bool:
    return bool(matches(table.rows[column.number], NUMBER).any())


def _choose_values(
    table: Table, candidates: list[Column], station: Column | None, options: FileOptions
) -> list[Column]:
    if not candidates:
        names = listing(column.name or column.number for column in table.columns)
        raise InputError(
            f"found no column of levels or depths among {names}. "
            f"Name it with {setting('value_column', 'NAME')}."
        )
    if len(candidates) == 1:
        return candidates
    declared_wide = options.well in ["all", *(column.name for column in candidates)]
    if not declared_wide and not station:
        _check_not_months(table, candidates)
    if not station and (declared_wide or _are_wells(candidates)):
        return _distinct(candidates)
    filled = [column for column in candidates if _has_numbers(table, column)] or candidates[:1]
    best = _most_likely(filled, options)
    if len(best) == 1:
        return best
    as_wells = "" if station else f", or read each as a well with {setting('well', 'all')}"
    raise InputError(
        f"the columns {listing(column.name or column.number for column in best)} could each be the values. "
        f"Choose one with {setting('value_column', 'NAME')}{as_wells}."
    )


def _check_not_months(table: Table, columns: list[Column]) -> None:
    numbers = sorted(int(column.name) for column in columns if column.name.isdecimal())
    if numbers == list(range(1, 13)) and mostly(table.sample(table.anchor), YEAR_CELL):
        raise InputError(
            "the columns 1 to 12 could be months or wells. "
            f"Call them Jan to Dec, or give {setting('well', 'all')}."
        )


def _are_wells(columns: list[Column]) -> bool:
    """Each heading is a bare name, or adds a well's name to one and the same quantity."""
    headings = [column.heading for column in columns]
    if not all(column.name for column in columns):
        return False
    if all(heading.role == Role.UNKNOWN for heading in headings):
        return True
    named = all(heading.names_a_well or heading.role == Role.UNKNOWN for heading in headings)
    quantities = {heading.quantity for heading in headings if heading.role != Role.UNKNOWN}
    measures = sum(heading.role != Role.UNKNOWN for heading in headings)
    bare_names = any(not heading.names_a_well for heading in headings)
    return named and len(quantities) == 1 and not (measures == 1 and bare_names and len(headings) == 2)


def _distinct(columns: list[Column]) -> list[Column]:
    names = pd.Series([column.name for column in columns if column.name], dtype="str")
    if names.duplicated().any():
        raise InputError(
            f"several columns are called {listing(names[names.duplicated()].unique())}. "
            f"Rename them, or choose one with {setting('value_column', 'NUMBER')}."
        )
    return columns


def _most_likely(columns: list[Column], options: FileOptions) -> list[Column]:
    """A level goes before a depth, and either before a column that says nothing of itself."""
    measures = [column for column in columns if column.heading.role == Role.MEASURE]
    vague = [column for column in columns if column.heading.role in (Role.VALUE, Role.STATION)]
    levels = [column for column in measures if column.heading.quantity == Quantity.LEVEL]
    depths = [column for column in measures if column not in levels]
    preferred = (depths or levels) if options.quantity == "depth" else (levels or depths)
    wells = [
        column for column in columns if column.heading.role == Role.UNKNOWN and column.heading.names_a_well
    ]
    return preferred + vague + wells if preferred or vague else columns
