"""Find the table in a grid: its titles, its header and its rows."""

import re

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.date_shapes import BARE_NUMBER, DATE_CELL, SERIAL_CELL, YEAR_CELL
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.headings import TIME_ROLES, interpret
from gwurt.sources.userfile.marks import DECIMAL, NUMBER, matches
from gwurt.sources.userfile.messages import setting
from gwurt.sources.userfile.table import Column, Table, filled_cells
from gwurt.sources.userfile.vocabulary import words

HEAD_ROWS = 1_000
HEADER_ROWS = 8
MOST_DATED_METADATA = 12
BRACKETED = re.compile(r"\[.*\]|\(.*\)|-+")


def find_table(grid: Grid, date_column: str | None) -> Table:
    """The table whose dates run down a column."""
    head = grid.cells.head(HEAD_ROWS)
    anchor = _find_anchor(head, date_column)
    if anchor is None:
        raise InputError(
            "found no rows with a date or year. The file needs a column of dates and a column of levels; "
            f"if it has them, name the first with {setting('date_column', 'NAME')}."
        )
    start = _first_data_row(head, anchor)
    header = _header_row(head.iloc[:start], anchor)
    columns = _columns(head.iloc[:start], header)
    table = Table(
        columns=columns,
        rows=grid.cells.iloc[start:],
        anchor=next(column for column in columns if column.number == anchor),
        titles=filled_cells(head.iloc[:start]),
        title_count=start if header is None else header,
        separator=grid.separator,
    )
    _check_alignment(table, grid.separator)
    return table


def has_dated_rows(grid: Grid) -> bool:
    head = grid.cells.head(HEAD_ROWS)
    anchor = _find_anchor(head, None)
    return anchor is not None and (_is_dated(head[anchor]) & _has_number(head.drop(columns=anchor))).any()


def _is_dated(cells: pd.Series) -> pd.Series:
    dated = matches(cells, DATE_CELL) | matches(cells, YEAR_CELL)
    # Serial numbers and two-digit years can be told from other numbers only by the company they keep.
    return dated if 2 * dated.sum() > matches(cells, NUMBER).sum() else dated | matches(cells, NUMBER)


def _has_number(rows: pd.DataFrame) -> np.ndarray:
    return np.any([matches(rows[number], NUMBER) for number in rows], axis=0)


def names_time(cell: str) -> bool:
    return len(cell) < 60 and not cell[:1].isdigit() and interpret(cell).role in TIME_ROLES


def _find_anchor(head: pd.DataFrame, wanted: str | None) -> int | None:
    """The column most surely made of dates: by the user's word, its heading, and the shape of its cells."""
    counts, ranks = {}, {}
    for number in head:
        cells = head[number]
        texts = cells[~matches(cells, NUMBER) & ~matches(cells, DATE_CELL)].unique()[:100]
        chosen = wanted is not None and (wanted == str(number) or words(wanted) in map(words, texts))
        named = any(names_time(text) for text in texts)
        shapes = [DATE_CELL, YEAR_CELL, SERIAL_CELL] + ([BARE_NUMBER] if chosen or named else [])
        found = [cells[matches(cells, shape)] for shape in shapes]
        counts[number] = max(map(len, found))
        best = next(place for place, dates in enumerate(found) if 2 * len(dates) >= counts[number])
        ranks[number] = (chosen, named, -best, found[best].nunique())
    likely = [number for number in head if 2 * counts[number] > max(counts.values())]
    return max(likely, key=ranks.__getitem__, default=None)


def _first_data_row(head: pd.DataFrame, anchor: int) -> int:
    dated = _is_dated(head[anchor]).to_numpy()
    with_value = dated & _has_number(head.drop(columns=anchor))
    start = int(np.argmax(with_value if with_value.any() else dated))
    # Metadata can hold dates and numbers too, even as a small table. The true header then follows them.
    headers: dict[int, int] = {}
    for position in np.flatnonzero(~dated):
        if dated[:position].sum() > min(MOST_DATED_METADATA, dated[position:].sum() - 1):
            break
        row = head.iloc[position]
        if _is_header(row, anchor) and dated[position : position + HEADER_ROWS].any():
            headers.setdefault((row != "").sum(), int(position))
    if headers:
        header = max(headers.values())
        start = int(header + np.argmax(dated[header:]))
    # A first reading with a broken date must not pass for a heading.
    while start and (dated[start - 1] or _lost_its_date(head.iloc[start - 1], anchor)):
        start -= 1
    return start


def _lost_its_date(row: pd.Series, anchor: int) -> bool:
    return bool(re.match(r"\d|$", row[anchor])) and bool(matches(row.drop(anchor), DECIMAL).any())


def _is_header(row: pd.Series, anchor: int) -> bool:
    return names_time(row[anchor]) and (row != "").sum() > 1


def _is_unit_row(row: pd.Series, anchor: int) -> bool:
    cells = [cell for cell in row.drop(anchor) if cell]
    return all(BRACKETED.fullmatch(cell) or _is_unit(cell) for cell in cells)


def _is_unit(cell: str) -> bool:
    return bool(re.match(r"(?i)(?:in )?(?:[cm]?m|ft|met(?:er|re)s?)(?:\b|[uün])|°|hh:mm", cell))


def _header_row(above: pd.DataFrame, anchor: int) -> int | None:
    """The position of the column names. The rows between them and the data are notes, such as units."""
    nearest_first = range(len(above) - 1, max(-1, len(above) - 1 - HEADER_ROWS), -1)
    spanning = [position for position in nearest_first if above.iloc[position].drop(anchor).any()]
    named = [position for position in spanning if _is_header(above.iloc[position], anchor)]
    for positions in (named, spanning):
        if positions:
            worded = (position for position in positions if not _is_unit_row(above.iloc[position], anchor))
            return next(worded, positions[0])
    return None


def _columns(above: pd.DataFrame, header: int | None) -> list[Column]:
    if header is None:
        return [Column(number) for number in above]
    names = above.iloc[header].str.lstrip("# ")
    if header and names[names != ""].duplicated().any():
        # The row above tells equal names apart, often from merged cells.
        groups = above.iloc[header - 1].replace("", None).ffill().fillna("")
        names = names.mask(names.duplicated(keep=False) & (names != ""), groups + " " + names).str.strip()
    notes = above.iloc[header + 1 :]
    return [Column(number, names[number], " ".join(notes[number]).strip(" ()[]")) for number in above]


def _check_alignment(table: Table, separator: str | None) -> None:
    """Refuse rows that the separator has cut in the wrong places."""
    if separator not in (",", " "):
        return
    rows = table.rows[_is_dated(table.rows[table.anchor.number])]
    named = [column.number for column in table.columns if column.name]
    if separator == " ":
        widths = (rows != "").sum(axis="columns")
        if widths.nunique() > 1 or (named and len(named) != widths.iloc[0]):
            raise InputError("spaces do not divide every line into the same columns. Save the file as CSV.")
        return
    for surplus in (number for number in rows if named and number > max(named) and number - 1 in rows):
        cut = matches(rows[surplus - 1], r"-?\d+") & matches(rows[surplus], r"\d+(?:\.\d+)?")
        if cut.any():
            line = cut.idxmax()
            raise InputError(
                f"line {line} has more cells than the header: the comma in "
                f'"{rows.at[line, surplus - 1]},{rows.at[line, surplus]}" seems to be part of a number. '
                "Save the file with semicolons."
            )
