"""Which well each row of a long table belongs to."""

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.headings import Role
from gwurt.sources.userfile.marks import DECIMAL, matches, mostly
from gwurt.sources.userfile.messages import first_cell, listing, quote, setting
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import words

PORTAL_ID_DIGITS = 9
# Rows are of different wells if the level jumps this many times further between groups than within them.
JUMP_RATIO = 8


def find_station_column(table: Table, free: list[Column], wanted: str | None) -> Column | None:
    if wanted:
        return None if wanted.casefold() == "none" else table.named(wanted, "station_column")
    candidates = [column for column in free if _names_wells(column, table.rows[column.number])]
    if not candidates:
        return None
    best = min(
        candidates, key=lambda column: (column.heading.role != Role.STATION, "name" in words(column.name))
    )
    finer = [column for column in candidates if _distinct(table, column) > _distinct(table, best)]
    if finer:
        raise InputError(
            f"{best.label} and {finer[0].label} divide the rows into different wells. "
            f"Choose one with {setting('station_column', 'NAME')}."
        )
    return best


def _distinct(table: Table, column: Column) -> int:
    cells = table.rows[column.number]
    return cells[cells != ""].nunique()


def _names_wells(column: Column, cells: pd.Series) -> bool:
    role = column.heading.role
    if column.name and role not in (Role.STATION, Role.LABEL):
        # Only an id has leading zeros.
        return role == Role.UNKNOWN and mostly(cells, r"0\d{5,}")
    if (cells == "").all() or mostly(cells, rf"{DECIMAL}|\d\d?:.*"):
        return False
    repeated = 2 * cells[cells != ""].nunique() <= len(cells)
    if not column.name:
        return repeated and column.number == 1 and not mostly(cells, r"-?\d{1,4}")
    # "Pegel" is a well, or its level; "id" is of a well, or of a row.
    return repeated or (role == Role.STATION and not mostly(cells, r"-?\d{1,5}"))


def well_names(table: Table, station: Column) -> pd.Series:
    names = table.rows[station.number]
    blank = names == ""
    if blank.any():
        # A grouped export names each well once, on its first row.
        if blank.iloc[0] or not names[~blank].is_unique:
            raise InputError(f"{names.index.name} {blank.idxmax()} names no well in {station.label}.")
        names = names.mask(blank).ffill()
    if words(station.name) == "messstelle id" and matches(names, r"\d{8,9}").all():
        # A spreadsheet has dropped the portal's leading zero.
        names = names.str.zfill(PORTAL_ID_DIGITS)
    for screen in table.with_role(Role.SCREEN):
        if screen != station and table.rows[screen.number].nunique() > 1:
            names = names + "-" + table.rows[screen.number].array
    return names


def pick_well(wells: list[str], wanted: str) -> str:
    for same in (str.__eq__, lambda well, name: words(well) == words(name)):
        if len(found := [well for well in wells if same(well, wanted)]) == 1:
            return found[0]
    raise InputError(
        f"there is no well {quote(wanted)}. Give {setting('well', 'NAME')} one of {listing(wells)}."
    )


def check_one_well(table: Table, unused: list[Column], readings: pd.DataFrame) -> None:
    """Refuse to pool rows that an unrecognised column divides into different wells."""
    readings = readings.dropna(subset="level").sort_values("date", kind="stable")
    steps = np.abs(np.diff(readings["level"]))
    for column in unused:
        cells = table.rows[column.number].iloc[readings["row"]]
        if column.heading.role not in (Role.UNKNOWN, Role.SCREEN, Role.LABEL) or mostly(cells, DECIMAL):
            continue
        groups, names = pd.factorize(cells)
        if "" in names or not 1 < len(names) <= len(cells) / 5:
            continue
        within = readings["level"].groupby(groups).diff().abs().mean()
        if np.median(steps[np.diff(groups) != 0]) > JUMP_RATIO * within:
            raise InputError(
                f"{column.label} seems to name different wells: {first_cell(cells)}. "
                f"Give {setting('station_column', quote(column.name or column.number))}, or else none."
            )
