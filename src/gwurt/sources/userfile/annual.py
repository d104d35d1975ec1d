"""Annual values, and which year each of them names."""

import re

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.calendar_days import full_year
from gwurt.sources.userfile.date_order import LONGEST_SHORT_SPAN
from gwurt.sources.userfile.date_shapes import YEAR, YEAR_SPAN
from gwurt.sources.userfile.messages import first_cell

FEWEST_YEARS = 3
FRACTIONAL_YEAR = rf"{YEAR}[.,]\d*[1-9]\d*"


def read_years(cells: pd.Series) -> np.ndarray | None:
    """The year that each cell names, or None if they are numbers with fractions."""
    if cells.str.fullmatch(FRACTIONAL_YEAR).any() and cells.str.fullmatch(rf"{YEAR}(?:[.,]\d+)?").all():
        return None
    short = bool(cells.str.fullmatch(r"\d\d?").all())
    years = cells.map({text: full_year(text) if short else _year(text) for text in cells.unique()})
    if years.isna().any():
        raise InputError(f"{first_cell(cells[years.isna()])}, which is not a year. Correct or delete it.")
    if short and (years.max() - years.min() >= LONGEST_SHORT_SPAN or cells.astype(int).min() == 1):
        raise InputError(
            f"{first_cell(cells)}, and the century is not clear. Write the years with four digits."
        )
    return years.to_numpy(int)


def _year(text: str) -> int | None:
    """A span such as 1950/51 names the year in which it ends."""
    if whole := re.fullmatch(rf"\D*({YEAR})(?:[.,]0+)?", text):
        return int(whole[1])
    span = re.fullmatch(rf"\D*{YEAR_SPAN}", text)
    return int(span[1]) + 1 if span and str(int(span[1]) + 1).endswith(span[2]) else None


def annual_stamps(years: np.ndarray) -> np.ndarray:
    """31 October of each year."""
    novembers = (years - 1970).astype("datetime64[Y]") + np.timedelta64(10, "M")
    return (novembers - np.timedelta64(1, "D")).astype("datetime64[s]")


def as_annual(stamps: np.ndarray) -> tuple[np.ndarray, str] | None:
    """The stamps as annual ones and a sentence on them, if they fall on the same day of every year."""
    dates = pd.DatetimeIndex(pd.unique(stamps))
    # Leap years move the middle of a year, and the end of February, by a day.
    same_day = dates.month.nunique() == 1 and dates.day.max() - dates.day.min() <= 1
    if not same_day or len(dates) < FEWEST_YEARS or not dates.year.is_unique:
        return None
    # 1 November opens a hydrological year. Any other day, 31 December too, stands for its own year.
    shift = int(dates.month[0] == 11 and dates.day.max() == 1)
    first = dates.min()
    remark = (
        f"One date a year, so these are annual values: {first:%Y-%m-%d} is the year {first.year + shift}."
    )
    return annual_stamps(pd.DatetimeIndex(stamps).year.to_numpy(int) + shift), remark
