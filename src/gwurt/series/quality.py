"""What in a series makes a verdict doubtful. These checks only warn; the data stay as they are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gwurt.series.stretch import Stretch

# In units of the usual change from year to year. `make calibration` measures how often each fires.
JUMP = 4.75
OUTLIER = 3.5
FLAT = 0.02
FLAT_YEARS = 4
SHORT_YEARS = 40


class Caveat(NamedTuple):
    kind: str
    message: str
    first_year: int | None = None
    last_year: int | None = None


def quality_warnings(stretch: Stretch) -> Iterator[Caveat]:
    year, level = stretch.year[~stretch.interpolated], stretch.level[~stretch.interpolated]
    steps, usual = _steps(year, level)
    yield from _jumps_and_outliers(year, level, steps, usual)
    yield from _flat_stretches(year, level, usual)
    if count := int(stretch.dry_readings.sum()):
        dry = stretch.year[stretch.dry_readings > 0]
        message = (
            f"The well was dry at {count} reading{'s' * (count > 1)} ({list_years(dry)}), "
            "so the means of those years are too high."
        )
        yield Caveat("dry", message, int(dry[0]), int(dry[-1]))
    if len(filled := stretch.year[stretch.interpolated]):
        message = f"Not observed, and interpolated: {list_years(filled)}."
        yield Caveat("interpolated", message, int(filled[0]), int(filled[-1]))
    if len(stretch.year) < SHORT_YEARS:
        yield Caveat("short", f"With only {len(stretch.year)} years, the tests can show little.")


def _steps(year: np.ndarray, level: np.ndarray) -> tuple[np.ndarray, float]:
    """The changes between observed years, less the drift, and their size without the two largest."""
    changes, gaps = np.diff(level), np.diff(year)
    steps = (changes - gaps * np.median(changes / gaps)) / np.sqrt(gaps)
    return steps, float(np.sqrt(np.mean(np.sort(steps**2)[:-2])))


def _jumps_and_outliers(
    year: np.ndarray, level: np.ndarray, steps: np.ndarray, usual: float
) -> Iterator[Caveat]:
    """An outlier steps away and straight back; a jump stays."""
    size = np.abs(steps)
    smaller, larger = np.minimum(size[:-1], size[1:]), np.maximum(size[:-1], size[1:])
    comes_back = (steps[:-1] * steps[1:] < 0) & (smaller > larger / 2)
    large = size > JUMP * usual
    # The first and the last year have one neighbour only.
    outlier = np.array(
        [large[0], *(comes_back & ((smaller > OUTLIER * usual) | (larger > JUMP * usual))), large[-1]]
    )
    outlier[[0, -1]] &= ~outlier[[1, -2]]
    for i in np.flatnonzero(outlier):
        yield Caveat("outlier", f"{year[i]} lies far from the years beside it.", int(year[i]), int(year[i]))
    for i in np.flatnonzero(large & ~outlier[:-1] & ~outlier[1:]):
        message = (
            f"The level jumps by {100 * (level[i + 1] - level[i]):+.0f} cm from {year[i]} to {year[i + 1]}; "
            "check for a changed datum or a new pipe."
        )
        yield Caveat("jump", message.replace("-", "−"), int(year[i]), int(year[i + 1]))


def _flat_stretches(year: np.ndarray, level: np.ndarray, usual: float) -> Iterator[Caveat]:
    starts = np.flatnonzero(np.ptp(sliding_window_view(level, FLAT_YEARS), axis=1) <= FLAT * usual)
    for run in _runs(starts):
        first, last = int(year[run[0]]), int(year[run[-1] + FLAT_YEARS - 1])
        message = (
            f"The level does not move from {first} to {last}; check for a stuck sensor or copied values."
        )
        yield Caveat("flat", message, first, last)


def _runs(numbers: np.ndarray) -> list[np.ndarray]:
    return np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1) if len(numbers) else []


def list_years(years: np.ndarray) -> str:
    """Sorted years as `1970 to 1972, 2001`."""
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in _runs(years))
