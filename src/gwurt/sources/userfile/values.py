"""From the cells of the value columns to levels in metres."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.decimals import HIGHEST_LEVEL_M, read_numbers, unit_suffixes
from gwurt.sources.userfile.headings import Role, interpret
from gwurt.sources.userfile.layout import Layout
from gwurt.sources.userfile.marks import DRY, matches
from gwurt.sources.userfile.meaning import Meaning, find_conversion, find_meaning, read_titles, row_hints
from gwurt.sources.userfile.messages import count, first_cell, listing, quote, setting
from gwurt.sources.userfile.missing import check_doubtful_codes, is_missing_code, is_missing_mark
from gwurt.sources.userfile.options import FileOptions
from gwurt.sources.userfile.table import Column, Table


@dataclass(frozen=True)
class Levels:
    readings: pd.DataFrame
    """The entries that have a `level` or are `dry`."""
    label: str
    remarks: list[str]
    dropped: list[str]


def read_levels(entries: pd.DataFrame, table: Table, layout: Layout, options: FileOptions) -> Levels:
    """`entries` has a row for each cell: its `text`, `well`, `column` and `row`."""
    texts, wells = entries["text"], entries["well"].to_numpy()
    dry = matches(texts, DRY).to_numpy() | _remarked_dry(entries, table, layout)
    present = ~dry & ~is_missing_mark(texts, options.missing)
    meanings = _meanings(entries[present], table, layout, options)
    units = {meaning.unit for meaning in meanings.values()}
    numbers = np.full(len(entries), np.nan)
    numbers[present], decimal_remark = read_numbers(
        texts[present], options.decimal, table.point_is_usual, units.pop() if len(units) == 1 else "mixed"
    )
    _check_all_read(texts[present & np.isnan(numbers)])
    numbers[is_missing_code(numbers, wells, options.missing)] = np.nan
    check_doubtful_codes(texts, numbers, wells)
    label, remarks = _convert_in_place(numbers, entries["column"].to_numpy(), meanings, options)
    _check_plausible(texts[np.abs(numbers) > HIGHEST_LEVEL_M])
    kept = dry | ~np.isnan(numbers)
    readings = entries.assign(level=numbers, dry=dry)[kept]
    return Levels(readings, label, [decimal_remark, *remarks, _outliers(readings)], _missing(texts[~kept]))


def _remarked_dry(entries: pd.DataFrame, table: Table, layout: Layout) -> np.ndarray:
    """A remark overrules the value beside it. Any other column, such as the weather, only fills a gap."""
    dry = np.zeros(len(entries), bool)
    if len(layout.values) > 1:
        return dry
    no_number = ~entries["text"].str.contains(r"\d").to_numpy()
    for column in layout.unused:
        said = matches(table.rows[column.number], DRY).to_numpy()[entries["row"]]
        dry |= said if column.heading.role == Role.REMARK else said & no_number
    return dry


def _meanings(
    entries: pd.DataFrame, table: Table, layout: Layout, options: FileOptions
) -> dict[Column, Meaning]:
    titles, hints = read_titles(table), row_hints(table)
    numbers = entries[entries["text"].str.contains(r"^[-+–]? ?\d[\d., ]*[cmfCMF]")]
    suffixes = {
        number: unit_suffixes(texts)
        for number, texts in numbers["text"].groupby(numbers["column"].to_numpy())
    }
    for suffix in {suffix for found in suffixes.values() for suffix in found}:
        if interpret(suffix).role not in (Role.VALUE, Role.MEASURE):
            _check_all_read(numbers["text"][numbers["text"].str.endswith(suffix)])
    return {
        column: find_meaning(column, hints + suffixes.get(column.number, []), titles, options)
        for column in layout.values
    }


def _convert_in_place(
    numbers: np.ndarray, columns: np.ndarray, meanings: dict[Column, Meaning], options: FileOptions
) -> tuple[str, list[str]]:
    """Make the numbers levels in metres. Returns their axis label and what was done."""
    labels, remarks = set(), []
    for meaning in dict.fromkeys(meanings.values()):
        alike = [column for column in meanings if meanings[column] == meaning]
        theirs = np.isin(columns, [column.number for column in alike])
        conversion = find_conversion(alike[0], meaning, numbers[theirs], options.quantity)
        # Rounding makes 1927 cm the very same number as 19.27 m, and adding zero turns -0.0 into 0.0.
        scaled = numbers[theirs] * conversion.factor
        numbers[theirs] = (scaled if abs(conversion.factor) == 1 else scaled.round(10)) + 0.0
        labels.add(conversion.label)
        whose = f"{listing(column.name for column in alike)}: " if len(alike) < len(meanings) else ""
        remarks.append(whose + conversion.remark)
    return labels.pop() if len(labels) == 1 else "Level (m)", remarks


def _check_all_read(unread: pd.Series) -> None:
    if not unread.empty:
        raise InputError(
            f"{first_cell(unread)}, which is not a number. Correct it, or if it stands for no reading, "
            f"give {setting('missing', quote(unread.iloc[0]))}."
        )


def _check_plausible(impossible: pd.Series) -> None:
    if not impossible.empty:
        raise InputError(
            f"{first_cell(impossible)}, which is no groundwater level in metres. "
            f"Give {setting('unit', 'UNIT')}, or if it stands for no reading, "
            f"{setting('missing', quote(impossible.iloc[0]))}."
        )


def _outliers(readings: pd.DataFrame) -> str:
    """Point out what looks like a slip of the pen. Only the user can know, so it stays."""
    wells = readings["well"].to_numpy()
    deviations = (readings["level"] - readings["level"].groupby(wells).transform("median")).abs()
    far = readings["text"][deviations > 5 + 30 * deviations.groupby(wells).transform("median")]
    if far.empty:
        return ""
    return f"Check {count(len(far), 'value')} far from the rest, which stayed in: {first_cell(far)}."


def _missing(marks: pd.Series) -> list[str]:
    if marks.empty:
        return []
    written = [mark for mark in marks.unique() if mark]
    kinds = ([listing(written, most=4)] if written else []) + (["empty"] if (marks == "").any() else [])
    return [f"{count(len(marks), 'missing value')} ({', '.join(kinds)})"]
