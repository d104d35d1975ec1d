"""Cells to numbers, with either decimal mark and with or without thousands separators."""

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.marks import matches
from gwurt.sources.userfile.messages import first_cell, setting

UNIT_SUFFIX = r"(?i) ?(?:[cm]?m|ft)\b.*"
HIGHEST_LEVEL_M = 9_000


def unit_suffixes(cells: pd.Series) -> list[str]:
    """The distinct texts that follow the numbers, such as "m NHN"."""
    suffixed = cells[cells.str.contains("m|ft", case=False)]
    return suffixed.str.replace(r"^[^mcfMCF]*", "", regex=True).unique().tolist()


def read_numbers(
    cells: pd.Series, declared: str | None, point_is_usual: bool, unit: str | None
) -> tuple[np.ndarray, str]:
    """NaN where a cell is no number. The remark is empty unless the decimal mark had to be inferred."""
    bare = cells.str.replace(UNIT_SUFFIX, "", regex=True).str.replace("^[-–] ?", "-", regex=True)
    with_point, with_comma = _as_floats(bare, ".", ","), _as_floats(bare, ",", ".")
    numbers = np.where(np.isnan(with_point), with_comma, with_point)
    twofold = ~np.isnan(with_point + with_comma) & (with_point != with_comma)
    if not twofold.any():
        return numbers, ""
    readings = {"point": with_point, "comma": with_comma}
    shown = [
        name
        for name, other in (("point", with_comma), ("comma", with_point))
        if (np.isnan(other) & ~np.isnan(numbers)).any()
    ]
    if declared:
        return np.where(twofold, readings[declared], numbers), ""
    decimal = np.where(np.abs(with_point) < np.abs(with_comma), with_point, with_comma)
    certain = np.abs(numbers[~twofold & ~np.isnan(numbers)])
    if shown:
        chosen = readings[shown[0]] if len(shown) == 1 else decimal
        _check_same_size(cells[twofold], np.abs(chosen[twofold]), np.abs(decimal[twofold]), certain)
        return np.where(twofold, chosen, numbers), ""
    mark = "point" if "." in cells[twofold].iloc[0] else "comma"
    plain = point_is_usual and mark == "point"
    # Nobody measures groundwater to the whole metre, or at a height of 9 km.
    metres = unit in ("m", "ft") and not ((certain >= 100) & (certain < 999)).any()
    too_high = unit is None and 1000 * np.median(np.abs(decimal[twofold])) > HIGHEST_LEVEL_M
    if not (plain or too_high or metres):
        raise _ambiguous(cells[twofold])
    return np.where(twofold, decimal, numbers), "" if plain else f"The {mark} is taken as the decimal mark."


def _as_floats(cells: pd.Series, decimal: str, thousands: str) -> np.ndarray:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{thousands}'’ ]\d{{3}})+"
    fits = matches(
        cells, rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    ).to_numpy()
    plain = cells[fits].str.replace(f"[{thousands}'’ +]", "", regex=True).str.replace(decimal, ".")
    numbers = np.full(len(cells), np.nan)
    numbers[fits] = plain.astype("float64[pyarrow]").to_numpy(float)
    return numbers


def _check_same_size(cells: pd.Series, chosen: np.ndarray, decimal: np.ndarray, certain: np.ndarray) -> None:
    """A number read as thousands must be at home among the others. A spreadsheet may have mangled it."""
    out_of_place = (chosen != decimal) & (chosen > 30 * np.median(certain))
    if out_of_place.any():
        raise _ambiguous(cells[out_of_place])


def _ambiguous(cells: pd.Series) -> InputError:
    return InputError(
        f"{first_cell(cells)}, where the mark could stand for decimals or for thousands. "
        f"Name the decimal mark with {setting('decimal', 'comma or point')}."
    )
