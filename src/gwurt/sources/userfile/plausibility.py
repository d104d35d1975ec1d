"""Stage 6: leave one reading for each well and time, and find those that cannot be right."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.remarks import remark
from gwurt.sources.userfile.messages import quote, setting
from gwurt.sources.userfile.numbers import HIGHEST_LEVEL_M, rough_numbers
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.readings import Account, Entries

# 0 and -1 are too often real to be dropped unasked.
DOUBTFUL_CODES = [0, -1, -9]
REPEATED_DIGIT = r"-?(\d)[.,]?\1[.,]?\1(?:[.,]?\1)*(?:[.,]0*)?"
MOST_NAMED = 5
FEWEST_TO_JUDGE = 10


def in_order(entries: Entries, rule: str | None, account: Account) -> Entries:
    """Sorted by well and date, without repeats."""
    same_well = entries.well[1:] == entries.well[:-1]
    if not np.where(
        same_well, entries.date[1:] >= entries.date[:-1], entries.well[1:] > entries.well[:-1]
    ).all():
        entries = entries[np.lexsort((entries.date, entries.well))]
    again = np.append(
        False, (entries.well[1:] == entries.well[:-1]) & (entries.date[1:] == entries.date[:-1])
    )
    if not again.any():
        return entries
    rows = np.flatnonzero(again | np.roll(again, -1))
    clashes = pd.DataFrame({"moment": (~again[rows]).cumsum(), "level": entries.level[rows]}, rows)
    distinct = clashes.drop_duplicates(keep="last" if rule == "last" else "first")
    if rule is None:
        _check_no_conflict(entries[distinct.index[distinct.duplicated("moment", keep=False)].to_numpy()])
    moments, level = distinct.groupby("moment")["level"], entries.level.copy()
    level[rows[~again[rows]]] = (
        moments.agg(rule, skipna=False) if rule in ("first", "last") else moments.mean()
    )
    if exact := len(clashes) - len(distinct):
        account.remarks.append(remark("exact_repeats", count=exact))
    if others := len(distinct) - moments.ngroups:
        account.remarks.append(remark("other_values", count=others, rule=rule))
    return replace(entries, level=level)[~again]


def _check_no_conflict(clashing: Entries) -> None:
    # A logger on summer time passes through one hour twice, early on an autumn Sunday.
    dates = pd.DatetimeIndex(clashing.date)
    cells = clashing.cells[
        ~(dates.month.isin([9, 10, 11]) & (dates.day_of_week == 6) & dates.hour.isin([1, 2, 3]))
    ]
    if cells:
        raise InputError(
            f"{cells.first()} and {cells[1:].first()} for the same date. Delete one, or give "
            f"{setting('duplicates', 'mean, first or last')}. If a column tells wells apart, "
            f"give {setting('station_column', 'NAME')}."
        )


def plausible(entries: Entries, options: FileOptions, account: Account) -> Entries:
    """`entries` are in order. A slip is named. It is left out only if it is far off, and its cause shows."""
    kept, restless = np.ones(len(entries.level), bool), []
    for well, bounds in enumerate(
        pairwise(np.searchsorted(entries.well, np.arange(len(account.wells) + 1, dtype="i4")))
    ):
        readings = entries[slice(*bounds)]
        wet = ~np.isnan(readings.level)
        readings = readings[wet]
        if len(readings.level) < 3:
            continue
        if well in account.without_unit and _too_restless_for_metres(readings):
            restless.append(well)
        rows, far, explained = _slips(readings)
        if len(rows):
            _check_doubtful_codes(readings, rows[far])
            dropped = far & explained & (options.marked != "keep")
            kept[bounds[0] + np.flatnonzero(wet)[rows[dropped]]] = False
            for left_out in np.unique(dropped):
                slips = readings[rows[dropped == left_out]]
                named = list(
                    zip(slips.date[:MOST_NAMED].astype(str), slips.cells[:MOST_NAMED].tolist(), strict=True)
                )
                account.doubts[well].append(
                    remark("slips", count=len(slips.level), named=named, left_out=bool(left_out))
                )
    entries = entries[kept]
    if impossible := entries.cells[np.abs(entries.level) > HIGHEST_LEVEL_M]:
        raise InputError(
            f"{impossible.first()}, which is no groundwater level in metres. Give {setting('unit', 'UNIT')}, "
            f"or if it stands for no reading, {setting('missing', quote(impossible[:1].tolist()[0]))}."
        )
    if 2 * len(restless) > len(account.without_unit):
        cells = entries.cells[entries.well == restless[0]]
        raise InputError(
            f"no unit is given, and the values move too far to be metres: {cells.first()} and {cells[-1:].first()}. "
            f"Give {setting('unit', 'cm, mm, ft or m')}."
        )
    for well in restless:
        account.doubts[well].append(remark("hardly_metres"))
    if not kept.all():
        account.remarks.append(remark("slips_left_out", count=int((~kept).sum())))
    return entries


def _too_restless_for_metres(readings: Entries) -> bool:
    """Nobody measures to the whole metre, and few wells move by three metres from one year to the next."""
    if len(readings.level) < FEWEST_TO_JUDGE:
        return False
    sample = readings[slice(None, None, 1 + len(readings.level) // 10_000)]
    low, high = np.quantile(sample.level, [0.1, 0.9])
    years = pd.Series(sample.level).groupby(sample.date.astype("M8[Y]").astype(int)).median()
    whole = (sample.level % 1 == 0).all()
    return bool(high - low > 8 and (whole or (len(years) > 2 and np.median(np.abs(np.diff(years))) > 3)))


def _slips(readings: Entries) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows that stand out; whether each is far from all others; whether it is a code or a slipped point."""
    level = readings.level
    sample = level[:: 1 + len(level) // 10_000]
    middle = np.median(sample)
    spread = np.median(np.abs(sample - middle))
    # The bulk of the values reaches as far as no wide gap parts them.
    ordered = np.sort(level)
    gaps = np.flatnonzero(np.diff(ordered) > 3 + 10 * spread)
    low = ordered[gaps[ordered[gaps] < middle].max(initial=-1) + 1]
    high = ordered[gaps[ordered[gaps] >= middle].min(initial=len(level) - 1)]
    far = (level < low) | (level > high)
    # A spike leaves both its neighbours, in one direction, by far more than this well's usual step.
    steps = np.diff(level)
    usual = np.quantile(np.abs(steps[:: 1 + len(steps) // 10_000]), 0.9)
    large = np.flatnonzero(np.abs(steps) > 0.3 + 4 * usual) if len(level) >= FEWEST_TO_JUDGE else gaps[:0]
    spikes = large[1:][(np.diff(large) == 1) & (steps[large[1:]] * steps[large[:-1]] < 0)]
    ends = [row for row, step in ((0, 0), (len(level) - 1, len(steps) - 1)) if step in large]
    rows = np.union1d(np.append(spikes, ends), np.flatnonzero(far)).astype(int)
    if not len(rows):
        return rows, far[rows], far[rows]
    others = np.delete(np.arange(len(level)), rows)
    expected = np.interp(rows, others, level[others]) if len(others) else middle
    shifted = level[rows] * 10.0 ** np.array([[-3], [-2], [-1], [1], [2], [3]])
    slipped = (np.abs(shifted - expected) < np.minimum(0.1 + 3 * usual, 0.3 * np.abs(expected))).any(axis=0)
    coded = readings.cells[rows].map(lambda text: bool(re.fullmatch(REPEATED_DIGIT, text)), bool)
    outside = np.abs(level[rows] - expected) > 1 + 2 * np.ptp(level[others]) if len(others) else True
    odd = far[rows] | slipped | coded | outside
    return rows[odd], (far[rows] | outside)[odd], (slipped | coded)[odd]


def _check_doubtful_codes(readings: Entries, far: np.ndarray) -> None:
    cells = readings.cells[far]
    if codes := cells[np.isin(rough_numbers(cells), DOUBTFUL_CODES)]:
        raise InputError(
            f"{codes.first()}, far from all other values of that well. If it stands for no reading, "
            f"give {setting('missing', quote(f'{rough_numbers(codes)[0]:g}'))}; otherwise correct it."
        )
