"""Find the table in a grid: its titles, its header and its rows."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.date_shapes import BARE_NUMBER, DATE_CELL, SERIAL_CELL, YEAR, YEAR_CELL
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.headings import TIME_ROLES, Heading, Role, interpret, words
from gwurt.sources.userfile.marks import NUMBER, matches
from gwurt.sources.userfile.messages import listing, quote, setting

HEAD_ROWS = 1_000
HEADER_ROWS = 8
MOST_DATED_METADATA = 12
BRACKETED = re.compile(r"\[.*\]|\(.*\)|-+")


@dataclass(frozen=True)
class Column:
    number: int
    name: str = ""
    note: str = ""
    """What stands under the name, such as a unit."""

    @property
    def text(self) -> str:
        return f"{self.name} ({self.note})" if self.note else self.name

    @property
    def heading(self) -> Heading:
        return interpret(self.text)

    @property
    def label(self) -> str:
        return quote(self.name) if self.name else f"column {self.number}"


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: pd.DataFrame
    """Everything under the header, footers too. Its columns are labelled by `Column.number`."""
    anchor: Column
    """The column of dates by which the table was found."""
    titles: list[list[str]]
    """The filled cells of each row above the data."""
    title_count: int
    """How many of these stand above the header."""
    separator: str | None
    remark: str = ""

    @property
    def point_is_usual(self) -> bool:
        return self.separator in (",", None)

    @property
    def is_continental(self) -> bool:
        """Whether the file was written in German or Dutch, by its semicolons or its headings."""
        names = words(" ".join(column.name for column in self.columns))
        return self.separator == ";" or bool(re.search("datum|stand|zeit|wert|abstich|tiefe|nhn", names))

    def sample(self, column: Column) -> pd.Series:
        """Enough cells to tell the kind of a column, from all along it."""
        return self.rows[column.number].iloc[:: 1 + len(self.rows) // HEAD_ROWS]

    def with_role(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.heading.role in roles]

    def named(self, wanted: str, key: str) -> Column:
        """The column that the option `key` names, by its heading or its number."""
        for same in (
            lambda column: column.name == wanted,
            lambda column: words(wanted) in (words(column.name), words(column.text)),
            lambda column: words(wanted) == words(re.split(r"[(\[]", column.name)[0]),
            lambda column: str(column.number) == wanted,
        ):
            if len(found := [column for column in self.columns if same(column)]) == 1:
                return found[0]
        names = listing((column.name or column.number for column in self.columns), most=12)
        raise InputError(
            f"no one column is called {quote(wanted)}. Give {setting(key, 'NAME')} one of {names}."
        )


def holds_readings(grid: Grid) -> bool:
    head = grid.cells.head(HEAD_ROWS)
    if row_of_dates(head) is not None:
        return True
    anchor = _find_anchor(head, None)
    return anchor is not None and (_is_dated(head[anchor]) & _has_number(head.drop(columns=anchor))).sum() > 2


def row_of_dates(head: pd.DataFrame) -> int | None:
    """The position of the row that holds the years or dates, if they run across and not down."""
    if head.shape[1] < 3:
        return None
    most_down = max(matches(head[number], DATE_CELL).sum() for number in head)
    for position in range(min(len(head), 50)):
        row = head.iloc[position]
        years = row[matches(row, YEAR_CELL)].str.extract(f"({YEAR})")[0].astype(int)
        steps = np.diff(years)
        if len(years) > max(2, most_down) and abs(np.median(steps)) == 1 and years.is_unique:
            return position
        if row[matches(row, DATE_CELL)].nunique() > max(2, most_down):
            return position
    return None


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


def filled_cells(rows: pd.DataFrame) -> list[list[str]]:
    return [[cell for cell in row if cell] for row in rows.to_numpy().tolist()]


def _is_dated(cells: pd.Series) -> pd.Series:
    dated = matches(cells, DATE_CELL) | matches(cells, YEAR_CELL)
    # Serial numbers and two-digit years can be told from other numbers only by the company they keep.
    return dated if 2 * dated.sum() > matches(cells, NUMBER).sum() else dated | matches(cells, NUMBER)


def _has_number(rows: pd.DataFrame) -> np.ndarray:
    return np.any([matches(rows[number], NUMBER) for number in rows], axis=0)


def _names_time(cell: str) -> bool:
    return len(cell) < 60 and not cell[:1].isdigit() and interpret(cell).role in TIME_ROLES


def _find_anchor(head: pd.DataFrame, wanted: str | None) -> int | None:
    """The column most surely made of dates: by the user's word, its heading, and the shape of its cells."""
    counts, ranks = {}, {}
    for number in head:
        cells = head[number]
        texts = cells[~matches(cells, NUMBER) & ~matches(cells, DATE_CELL)].unique()[:100]
        chosen = wanted is not None and (wanted == str(number) or words(wanted) in map(words, texts))
        named = any(_names_time(text) for text in texts)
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
    # Metadata can hold dates and numbers too. The true header then follows them.
    for position in np.flatnonzero(~dated):
        if dated[:position].sum() > min(MOST_DATED_METADATA, dated[position:].sum() - 1):
            break
        if _is_header(head.iloc[position], anchor) and dated[position : position + HEADER_ROWS].any():
            return int(position + np.argmax(dated[position:]))
    while start and dated[start - 1]:
        start -= 1
    return start


def _is_header(row: pd.Series, anchor: int) -> bool:
    return _names_time(row[anchor]) and (row != "").sum() > 1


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
