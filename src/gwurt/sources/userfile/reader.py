"""Read a user's file into the table of readings."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.readings import READING_COLUMNS
from gwurt.sources.userfile.options import FileOptions

NO_OPTIONS = FileOptions()


@dataclass(frozen=True)
class UserFile:
    readings: pd.DataFrame
    wells: list[str]
    level_label: str
    understood: str


def read_user_file(path: Path, options: FileOptions = NO_OPTIONS) -> UserFile:
    if not path.is_file():
        raise InputError(f"{path.name}: there is no such file.")
    table = pd.read_csv(path)
    time, *columns = table.columns
    annual = pd.api.types.is_integer_dtype(table[time])
    dates = table[time].astype(str) + ("-10-31" if annual else "")
    wells = columns if len(columns) > 1 else [path.stem]
    table = table[columns].set_axis(wells, axis=1).assign(date=pd.to_datetime(dates).dt.as_unit("s"))
    readings = table.melt("date", var_name="station_id", value_name="level").dropna()
    readings = readings.assign(dry=False, annual=annual)[READING_COLUMNS].reset_index(drop=True)
    return UserFile(readings, wells, "Level (m)", f"Used {len(readings)} rows.")
