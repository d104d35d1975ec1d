"""Rows under the header that have no date: comments and totals are skipped, readings never."""

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.layout import Layout
from gwurt.sources.userfile.marks import MISSING, NUMBER, SUMMARY, matches
from gwurt.sources.userfile.messages import count, first_cell
from gwurt.sources.userfile.table import Column, Table, filled_cells


def is_aside(table: Table, time_column: Column) -> np.ndarray:
    """Rows that begin with `#`, or whose date is a period such as 1951-2023."""
    period = matches(table.rows[time_column.number], r"\d{4} ?[-–] ?\d{4}").to_numpy(copy=True)
    ends = table.rows[time_column.number][period].str.findall(r"\d{4}")
    period[period] = [int(last) - int(first) > 1 for first, last in ends]
    return period | _is_comment(table.rows.iloc[:, 0])


def _is_comment(first_cells: pd.Series) -> np.ndarray:
    """Neither a spreadsheet's #N/A nor wells called #1 or #A make a comment."""
    marked = matches(first_cells, r"#(?:\D.*)?").to_numpy(copy=True)
    marked[marked] = ~matches(first_cells[marked], MISSING)
    return marked & (marked.mean() < 0.9)


def check_stray_rows(table: Table, dated: np.ndarray, time_column: Column, layout: Layout) -> list[str]:
    """Refuse what cannot be skipped safely, and say what was."""
    if dated.all():
        return []
    strays = table.rows[~dated]
    inside = np.flatnonzero(~dated) < np.flatnonzero(dated)[-1]
    dates = strays[time_column.number]
    has_value = np.any([matches(strays[column.number], NUMBER) for column in layout.values], axis=0)
    harmless = np.any([matches(strays[number], SUMMARY) for number in strays], axis=0)
    harmless |= is_aside(table, time_column)[~dated]
    harmless |= (dates == time_column.name).to_numpy() & bool(time_column.name)
    begins_with_digit = dates.str.match(r"\d").to_numpy()
    lost = (has_value & ~harmless & (inside | begins_with_digit)) | (
        dates.str.match(r"\d\S*[;,\t]\s*-?\d").to_numpy() & ~harmless
    )
    if lost.any():
        raise InputError(
            f"{first_cell(dates[lost])} where a date should be, beside a value. Correct or delete it."
        )
    if not layout.station:
        _check_one_table(table, strays[inside], time_column)
    return [f"{count(len(strays), 'row')} without a date, such as comments or totals"]


def _check_one_table(table: Table, strays: pd.DataFrame, time_column: Column) -> None:
    """A page break repeats the titles. Other titles over a new header begin another well or quantity."""
    headers = (strays[time_column.number].str.lower() == time_column.name.lower()) & bool(time_column.name)
    if not headers.any():
        return
    for place, cells in zip(strays.index, filled_cells(strays), strict=True):
        if (
            cells not in table.titles
            and not matches(pd.Series(cells[:1]), r"(?i)(?:page|seite|pagina) .*").all()
        ):
            raise InputError(
                f"{strays.index.name} {place} seems to begin a second table. Put each table in its own file, "
                "or make them one with a column that names the well."
            )
