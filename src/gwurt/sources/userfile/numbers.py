"""Cells to numbers, with either decimal mark, and without the marks and codes that stand for no reading."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.cells import UNIT_SUFFIX, Cells
from gwurt.sources.userfile.headings import Role, interpret
from gwurt.sources.userfile.messages import quote, setting
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import MISSING

HIGHEST_LEVEL_M = 9_000
_NINES = [99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999]
CODES = [*_NINES, *(-code for code in [*_NINES, 9.99, 99, 777, 888, 7777, 8888, 9998, 9999999, 32767, 32768])]
HUGE = 9.9e8


class Numbers(NamedTuple):
    values: np.ndarray
    """NaN where there is no reading."""
    remarks: list[Remark]


def checked_cells(column: Column) -> Cells:
    """The cells of a column that is to be used, unless one of its numbers has lost its date."""
    if column.undated:
        raise InputError(
            f"{column.undated.first()} where a date should be, beside a value. Correct or delete it."
        )
    return column.cells


def read_numbers(
    cells: Cells, table: Table, options: FileOptions, unit: str | None = None, wells: np.ndarray | None = None
) -> Numbers:
    """`unit` helps to tell decimals from thousands. `wells` numbers the series that the cells belong to."""
    texts, which = cells.distinct()
    declared = [
        mark.strip().replace("−", "-") for mark in (*options.missing, *table.settled.get("missing", ()))
    ]
    present = ~texts.match("|".join([MISSING, *map(re.escape, declared)]))
    numbers = np.full(len(texts), np.nan)
    decimal = options.decimal or table.settled.get("decimal")
    numbers[present], remarks = _parsed(texts[present], decimal, table.separator in (",", None), unit)
    if unread := texts[present & (np.isnan(numbers) | ~unit_suffixes(texts).map(_is_unit, bool))]:
        raise InputError(
            f"{unread.first()}, which is not a number. Correct it, or if it stands for no reading, "
            f"give {setting('missing', quote(unread[:1].tolist()[0]))}."
        )
    codes = pd.to_numeric([mark.replace(",", ".") for mark in declared], errors="coerce")
    numbers[np.isin(numbers, codes) | (np.abs(numbers) > HUGE)] = np.nan
    suspect, numbers = np.isin(numbers, CODES)[which], numbers[which]
    if suspect.any():
        # A code such as -999 is a reading where the other values come near it.
        distance, spread = distance_from_others(numbers, suspect, wells)
        size = np.abs(numbers[suspect])
        near = distance <= np.minimum(spread, 0.2 * size) + 0.02 * size
        numbers[np.flatnonzero(suspect)[~near]] = np.nan
    return Numbers(numbers, remarks)


def rough_numbers(cells: Cells) -> np.ndarray:
    """Good enough to compare columns by, and never an error."""
    numbers = _floats(cells.replace(",", "."), ".", ",")
    return np.where(np.isin(numbers, CODES), np.nan, numbers)


def unit_suffixes(cells: Cells) -> Cells:
    """What follows each number, such as "m NHN"."""
    return cells.replace(rf"^[-+–]? ?[\d.,' ’]*\d({UNIT_SUFFIX})$|^.*", r"\1")


def _is_unit(suffix: str) -> bool:
    return not suffix or interpret(suffix).role in (Role.VALUE, Role.MEASURE)


def distance_from_others(
    numbers: np.ndarray, suspect: np.ndarray, wells: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """How far each suspect lies outside the range of its well's other values, and that range's width."""
    wells = np.zeros(len(numbers), np.int8) if wells is None else wells
    others = pd.Series(np.where(suspect, np.nan, numbers)).groupby(wells).agg(["min", "max"])
    low, high = others.loc[wells[suspect]].to_numpy().T
    return np.maximum(low - numbers[suspect], numbers[suspect] - high), high - low


def _parsed(
    cells: Cells, declared: str | None, point_is_usual: bool, unit: str | None
) -> tuple[np.ndarray, list[Remark]]:
    """NaN where a cell is no number. There is a remark if the decimal mark had to be inferred."""
    bare = cells.replace(f"{UNIT_SUFFIX}$", "").replace("^[-–] ?", "-")
    point, comma = _floats(bare, ".", ","), _floats(bare, ",", ".")
    readings = {"point": point, "comma": comma}
    numbers = np.where(np.isnan(point), comma, point)
    twofold = ~np.isnan(point + comma) & (point != comma)
    if declared or not twofold.any():
        return np.where(twofold, readings[declared or "point"], numbers), []
    decimal = np.where(np.abs(point) < np.abs(comma), point, comma)
    certain = np.abs(numbers[~twofold & ~np.isnan(numbers)])
    shown = [
        mine for mine, other in ((point, comma), (comma, point)) if (np.isnan(other) > np.isnan(mine)).any()
    ]
    if shown:
        chosen = shown[0] if len(shown) == 1 else decimal
        # A number read as thousands must be at home among the others. A spreadsheet may have mangled it.
        if (astray := twofold & (chosen != decimal) & (np.abs(chosen) > 30 * np.median(certain))).any():
            raise _ambiguous(cells[astray])
        return np.where(twofold, chosen, numbers), []
    mark = "point" if "." in cells[twofold][:1].tolist()[0] else "comma"
    plain = point_is_usual and mark == "point"
    # Nobody measures groundwater to the whole metre, or at a height of 9 km.
    metres = unit in ("m", "ft") and not ((certain >= 100) & (certain < 999)).any()
    too_high = unit is None and 1000 * np.median(np.abs(decimal[twofold])) > HIGHEST_LEVEL_M
    if not (plain or too_high or metres):
        raise _ambiguous(cells[twofold])
    return np.where(twofold, decimal, numbers), [] if plain else [remark("decimal_mark", mark=mark)]


def _floats(cells: Cells, decimal: str, thousands: str) -> np.ndarray:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{thousands}'’ ]\d{{3}})+"
    fits = cells.match(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?")
    plain = cells[fits].replace(f"[{thousands}'’ +]", "").replace(",", ".")
    numbers = np.full(len(cells), np.nan)
    numbers[fits] = plain.texts.take(plain.codes).cast(pa.float64()).to_numpy()
    return numbers


def _ambiguous(cells: Cells) -> InputError:
    return InputError(
        f"{cells.first()}, where the mark could stand for decimals or for thousands. "
        f"Name the decimal mark with {setting('decimal', 'comma or point')}."
    )
