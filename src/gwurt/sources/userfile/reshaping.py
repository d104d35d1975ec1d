"""Tables in which time runs across the page, turned so that it runs down."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gwurt.errors import EmptyFileError, InputError
from gwurt.sources.userfile.date_shapes import DATE_CELL, YEAR, YEAR_CELL, month_number
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.headings import Role, interpret
from gwurt.sources.userfile.locating import HEAD_ROWS, HEADER_ROWS, find_table, has_dated_rows, names_time
from gwurt.sources.userfile.marks import matches
from gwurt.sources.userfile.table import Column, Table, filled_cells
from gwurt.sources.userfile.vocabulary import words


def upright_table(grid: Grid, date_column: str | None) -> Table:
    if grid.cells.empty:
        raise EmptyFileError("the file is empty.")
    if len(grid.cells) == 1 and grid.cells.shape[1] > 1 and not grid.cells.iloc[0].str.match(r"-?\d").any():
        raise EmptyFileError("the file is empty but for its header.")
    position = _row_of_dates(grid.cells.head(HEAD_ROWS))
    if position is not None:
        return _transposed(grid, position)
    table = find_table(grid, date_column)
    months = {column: month for column in table.columns if (month := month_number(column.name))}
    return _stacked_months(table, months) if len(months) > 3 else table


def holds_readings(grid: Grid) -> bool:
    return has_dated_rows(grid) or _row_of_dates(grid.cells.head(HEAD_ROWS)) is not None


def _row_of_dates(head: pd.DataFrame) -> int | None:
    """The position of the row that holds the years or dates, if they run across and not down."""
    cells = head.to_numpy()
    dates = _grid_matches(cells, DATE_CELL)
    years = _grid_matches(cells, YEAR_CELL)
    fewest = max(2, dates.sum(axis=0).max(initial=0)) + 1
    for position in np.flatnonzero((dates | years).sum(axis=1) >= fewest):
        first = np.argmax(dates[position] | years[position])
        above = cells[max(0, position - HEADER_ROWS) : position]
        # Levels in centimetres can look like years, but then a full header stands above them.
        if any(names_time(row[first]) and row.astype(bool).sum() >= fewest for row in above):
            return None
        if len(set(cells[position, dates[position]])) >= fewest or _are_consecutive(
            cells[position, years[position]]
        ):
            return int(position)
    return None


def _grid_matches(cells: np.ndarray, pattern: str) -> np.ndarray:
    return matches(pd.Series(cells.ravel(), dtype="str"), pattern).to_numpy().reshape(cells.shape)


def _are_consecutive(cells: np.ndarray) -> bool:
    years = [int(re.findall(YEAR, cell)[0]) for cell in cells]
    return len(set(years)) == len(years) > 2 and abs(np.median(np.diff(years))) == 1


def _transposed(grid: Grid, position: int) -> Table:
    """Each row under the dates becomes a column."""
    cells = grid.cells
    dates, below = cells.iloc[position], cells.iloc[position + 1 :]
    dated = matches(dates, DATE_CELL) | matches(dates, YEAR_CELL)
    labels = list(dates.index[dates.index < dated.idxmax()])
    roles = {number: interpret(dates[number]).role for number in labels}
    naming = min(
        labels,
        key=lambda number: (
            roles[number] != Role.STATION,
            roles[number] != Role.LABEL,
            "name" in words(dates[number]),
        ),
        default=None,
    )
    noting = [number for number in labels if number != naming and roles[number] == Role.PARAMETER]
    anchor = Column(int(dates.name), "year" if matches(dates[dated], YEAR_CELL).all() else "date")

    def unnamed(line: int) -> str:
        return f"row {line}" if len(below) > 1 else "value"

    columns = [
        Column(line, below.at[line, naming] if naming else unnamed(line), " ".join(below.loc[line, noting]))
        for line in below.index
        if below.loc[line, dated].any() or len(labels) > 1
    ]
    titles = [*filled_cells(cells.iloc[:position]), list(dates[labels])]
    rows = cells.iloc[position:].loc[:, dated.idxmax() :].T.astype("str").rename_axis("column")
    return Table(
        [anchor, *columns], rows, anchor, titles, len(titles), grid.separator, "Time runs across the rows."
    )


def _stacked_months(table: Table, months: dict[Column, int]) -> Table:
    """A yearbook page: a row for each year and a column for each month."""
    order = list(months.values())
    hydrological = order[0] == 11
    if order != sorted(order, key=lambda month: (month + 1) % 12 if hydrological else month):
        raise InputError("the months must run from January or from November, to show which year each is in.")
    year = replace(table.anchor, name="hydrological year" if hydrological else "year", note="")
    kept = table.with_role(Role.STATION, Role.LABEL, Role.SCREEN, Role.PARAMETER)
    month, value = Column(-1, "month"), Column(-2, "monthly value", next(iter(months)).note)
    shared = table.rows[[column.number for column in [*kept, year]]]
    parts = [
        pd.concat([shared, pd.DataFrame({-1: column.name, -2: table.rows[column.number]})], axis="columns")
        for column in months
    ]
    rows = pd.concat(parts).sort_index(kind="stable")
    return replace(table, columns=[*kept, year, month, value], rows=rows, anchor=year)
