"""Read a user's file into the table of readings, and say what was understood.

    bytes → text or sheet → grid → table → times → roles → readings → plausibility

Each stage hands a plain value on, and none is gone back to.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.dates import read_times
from gwurt.sources.userfile.grid import sheet_grid, text_grid
from gwurt.sources.userfile.locating import find_table, sheet_with_readings
from gwurt.sources.userfile.opening import TABLE_SUFFIXES, Text, open_file
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.plausibility import in_order, plausible
from gwurt.sources.userfile.positions import find_positions
from gwurt.sources.userfile.providers import known_table
from gwurt.sources.userfile.readings import Account, Entries, name_wells, read_readings
from gwurt.sources.userfile.roles import find_roles
from gwurt.sources.userfile.rows import dated_rows
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.wells import pick_wells

NO_OPTIONS = FileOptions()


@dataclass(frozen=True)
class UserFile:
    readings: pd.DataFrame
    """As `gwurt.sources.readings` describes, sorted by well and date."""
    wells: list[str]
    """Those asked for, or else every well in file order, also one without a usable reading."""
    level_label: Remark
    understood: tuple[Remark, ...]
    """How the file was read."""
    doubts: dict[str, tuple[Remark, ...]] = field(default_factory=dict)
    """What needs a look, for the wells that have any."""
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Latitude and longitude, for the wells that the file places."""


def read_user_file(
    path: Path, options: FileOptions = NO_OPTIONS, *, first_month: int = 11, wells: Sequence[str] = ()
) -> UserFile:
    """A wrong or ambiguous file raises InputError, with the cause and the option that settles it.

    `wells` is like the option `well`, for several at once.
    """
    wanted = list(wells) or [options.well] * (options.well is not None)
    with naming(path):
        table = read_table(path, options, first_month)
        times = read_times(table, options, first_month)
        roles = find_roles(table, times, options, wanted)

        names, of_rows = name_wells(table, roles, re.sub(rf"{TABLE_SUFFIXES}$", "", path.stem))
        picked = range(len(names)) if wanted in ([], ["all"]) else pick_wells(names, wanted)
        if len(set(picked)) < len(names):
            of_rows = [np.where(np.isin(well, picked), well, -1) for well in of_rows]
        columns = [column.key for column in roles.values]
        account = Account(
            names,
            [
                *table.remarks,
                *times.remarks,
                remark("values_from", columns=columns[:3], count=len(columns)),
                *roles.remarks,
            ],
        )
        positions = find_positions(table, of_rows[0]) if len(of_rows) == 1 else {}
        entries = read_readings(table, times, roles, options, of_rows, account)
        rule, annual = options.duplicates or table.settled.get("duplicates"), times.annual
        del table, times, roles, of_rows  # a large file's cells need as much memory as all that follows

        entries = plausible(in_order(entries, rule, account), options, account)
    readings = _as_readings(entries, names, annual)
    dry = int(readings["dry"].sum())
    return UserFile(
        readings,
        [names[well] for well in picked],
        account.label,
        (*account.remarks, remark("readings_used", count=len(readings) - dry, dry=dry)),
        {names[well]: tuple(doubts) for well, doubts in account.doubts.items()},
        {names[well]: position for well, position in positions.items()},
    )


def read_table(path: Path, options: FileOptions, first_month: int = 11) -> Table:
    """The dated rows of a file, whatever they measure."""
    opened = open_file(path, options)
    if isinstance(opened, Text):
        grid = text_grid(opened)
    else:
        grid = sheet_with_readings({sheet.name: sheet_grid(sheet) for sheet in opened})
    del opened
    table = known_table(grid) or find_table(grid, options.date_column, first_month)
    return dated_rows(table, options.date_column)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before each refusal."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from error.__cause__


def _as_readings(entries: Entries, wells: list[str], annual: bool) -> pd.DataFrame:
    columns = {
        "station_id": pd.array(wells, dtype="str").take(entries.well),
        "date": entries.date,
        "level": entries.level,
        "dry": np.isnan(entries.level),
        "annual": np.full(len(entries.level), annual),
    }
    return pd.DataFrame(columns, copy=False)
