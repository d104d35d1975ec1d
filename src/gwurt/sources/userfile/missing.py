"""Tell readings from the marks and number codes that stand for none."""

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.marks import MISSING, matches
from gwurt.sources.userfile.messages import first_cell, quote, setting

_NINES = [99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 9999.999, 99999, 999999]
CODES = [*_NINES, *(-code for code in [*_NINES, 9.99, 99, 777, 888, 7777, 8888, 9998, 9999999, 32767, 32768])]
HUGE = 1e9
# 0 and -1 are too often real to be dropped unasked.
DOUBTFUL_CODES = [0, -1, -9]


def is_missing_mark(cells: pd.Series, declared: tuple[str, ...]) -> np.ndarray:
    marks = [mark.strip().replace("−", "-").lower() for mark in declared]
    return (matches(cells, MISSING) | cells.str.lower().isin(marks)).to_numpy()


def is_missing_code(numbers: np.ndarray, wells: np.ndarray, declared: tuple[str, ...]) -> np.ndarray:
    """A code such as -999 is missing unless the well's other values come near it."""
    written = pd.Series(declared, dtype="str").str.replace(",", ".").str.replace("−", "-")
    certain = np.isin(numbers, pd.to_numeric(written, errors="coerce")) | (np.abs(numbers) > HUGE)
    suspect = np.isin(numbers, CODES)
    if not suspect.any():
        return certain
    distance, spread = _distance_from_others(numbers, wells, suspect | certain)
    return certain | (
        suspect & ~(distance <= np.minimum(spread, 0.2 * np.abs(numbers)) + 0.02 * np.abs(numbers))
    )


def check_doubtful_codes(cells: pd.Series, numbers: np.ndarray, wells: np.ndarray) -> None:
    suspect = np.isin(numbers, DOUBTFUL_CODES)
    if not suspect.any():
        return
    distance, spread = _distance_from_others(numbers, wells, suspect)
    far = suspect & (distance > 3 * spread + 5)
    if far.any():
        raise InputError(
            f"{first_cell(cells[far])}, far from all other values of that well. If it stands for no reading, "
            f"give {setting('missing', quote(f'{numbers[far][0]:g}'))}; otherwise correct it."
        )


def _distance_from_others(
    numbers: np.ndarray, wells: np.ndarray, suspect: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How far each number lies outside the range of its well's unsuspected values, and that range's width."""
    others = pd.Series(np.where(suspect, np.nan, numbers)).groupby(wells)
    low, high = others.transform("min").to_numpy(), others.transform("max").to_numpy()
    return np.maximum(low - numbers, numbers - high), high - low
