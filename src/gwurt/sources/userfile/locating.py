"""Stage 3, for an unknown layout: find the notes, the header and the rows of the table in a grid."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from gwurt.errors import EmptyFileError, InputError
from gwurt.remarks import remark
from gwurt.sources.userfile.cells import (
    BARE_NUMBER,
    DATE,
    DECIMAL,
    NUMBER,
    SERIAL,
    YEAR,
    YEAR_CELL,
    Cells,
    fits,
    month_number,
)
from gwurt.sources.userfile.grid import Grid, take
from gwurt.sources.userfile.headings import TIME_ROLES, Heading, Role, interpret
from gwurt.sources.userfile.messages import listing, setting
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import words

HEADER_ROWS = 8
MOST_DATED_METADATA = 12
# From the surest sign of a date to the weakest.
SHAPES = [re.compile(shape, re.IGNORECASE) for shape in (DATE, YEAR_CELL, SERIAL, BARE_NUMBER, NUMBER)]
UNIT_CELL = r"\[.*\]|\(.*\)|-*|(?:in |en )?(?:[cm]?m|ft|met(?:er|re)s?)(?:\b|[uün]).*|°.*|hh:mm.*"

Rows = list[list[str]]


def sheet_with_readings(grids: dict[str, Grid]) -> Grid:
    filled = [name for name, grid in grids.items() if len(grid)]
    if not filled:
        raise EmptyFileError("the workbook is empty.")
    names = [name for name in filled if _holds_readings(grids[name].head)] or filled
    if len(names) > 1:
        raise InputError(
            f"the sheets {listing(names)} all hold data. Choose one with {setting('sheet', 'NAME')}."
        )
    return grids[names[0]]


def _holds_readings(head: Rows) -> bool:
    shapes = _shapes(head)
    anchor = _find_anchor(head, shapes, None)
    down = anchor is not None and np.logical_and(*_dates_and_numbers(shapes, anchor)).any()
    return down or _row_of_dates(head, shapes) is not None


def find_table(grid: Grid, date_column: str | None, first_month: int) -> Table:
    """Whichever way time runs in the file, it runs down the table."""
    head = grid.head
    if not head:
        raise EmptyFileError("the file is empty.")
    if len(head) == 1 and len(head[0]) > 1 and not any(re.match(r"-?\d", cell) for cell in head[0]):
        raise EmptyFileError("the file is empty but for its header.")
    shapes = _shapes(head)
    if (across := _row_of_dates(head, shapes)) is not None:
        return _dates_stacked(table_under(grid, across, across + 1))
    anchor = _find_anchor(head, shapes, date_column)
    if anchor is None:
        raise InputError(
            "found no rows with a date or year. The file needs a column of dates and a column of levels; "
            f"if it has them, name the first with {setting('date_column', 'NAME')}."
        )
    start = _first_data_row(head, shapes, anchor)
    table = replace(table_under(grid, _header_row(head[:start], anchor), start), anchor=anchor + 1)
    months = {column: month for column in table.columns if (month := month_number(column.name))}
    return _months_stacked(table, months, first_month) if len(months) > 3 else table


def table_under(grid: Grid, header: int | None, start: int) -> Table:
    """The rows from `start` on. Those between them and the header are notes on the columns, such as units."""
    above, blank = grid.rows(slice(start)), [""] * len(grid.columns)
    names = blank if header is None else _names(above, header)
    under = [] if header is None else above[header + 1 :]
    columns = []
    for place, cells in enumerate(take(grid.columns, slice(start, None))):
        column = Column(place + 1, names[place], interpret(""), cells, " ".join(row[place] for row in under))
        column = replace(column, note=column.note.strip(" ()[]"))
        if column.name or cells.filled().any():
            columns.append(replace(column, heading=interpret(column.text)))
    notes = [[cell for cell in row if cell] for row in above[:header]]
    return Table(columns, columns[0].number, notes, grid.separator, grid.remarks, grid.from_1904)


def _names(above: Rows, header: int) -> list[str]:
    names, group = [name.lstrip("# ") for name in above[header]], ""
    repeated = {name for place, name in enumerate(names) if name and name in names[:place]}
    for place, name in enumerate(names if header else []):
        # The row above tells equal names apart, often from merged cells.
        group = above[header - 1][place] or group
        names[place] = f"{group} {name}".strip() if name in repeated else name
    return names


def _shapes(head: Rows) -> np.ndarray:
    """For each row and column, which of `SHAPES` its cell has."""
    return np.array([[_shapes_of(cell) for cell in row] for row in head])


@lru_cache(maxsize=1024)
def _shapes_of(cell: str) -> tuple[bool, ...]:
    return tuple(shape.fullmatch(cell) is not None for shape in SHAPES)


def names_time(cell: str) -> bool:
    return 0 < len(cell) < 60 and not cell[0].isdigit() and interpret(cell).role in TIME_ROLES


def _find_anchor(head: Rows, shapes: np.ndarray, wanted: str | None) -> int | None:
    """The column most surely made of dates: by the user's word, its heading, and the shape of its cells."""
    counts, ranks = [], []
    for place, cells in enumerate(np.array(head, object).T):
        texts = list(dict.fromkeys(cells[~shapes[:, place].any(axis=1)]))[:100]
        chosen = wanted is not None and (wanted == str(place + 1) or words(wanted) in map(words, texts))
        named = any(map(names_time, texts))
        found = shapes[:, place, : 4 if chosen or named else 3].sum(axis=0)
        best = np.argmax(2 * found >= found.max())
        counts.append(found.max())
        ranks.append((chosen, named, -best, len(set(cells[shapes[:, place, best]]))))
    most = max(counts)
    return max((n for n, count in enumerate(counts) if 2 * count > most), key=ranks.__getitem__, default=None)


def _dates_and_numbers(shapes: np.ndarray, anchor: int) -> tuple[np.ndarray, np.ndarray]:
    """Which rows have a date in the anchor, and which have a number elsewhere."""
    dated, numbers = shapes[:, anchor, :2].any(axis=1), shapes[:, :, -1]
    # Serial numbers and two-digit years can be told from other numbers only by the company they keep.
    if 2 * dated.sum() <= numbers[:, anchor].sum():
        dated |= numbers[:, anchor]
    return dated, np.delete(numbers, anchor, axis=1).any(axis=1)


def _first_data_row(head: Rows, shapes: np.ndarray, anchor: int) -> int:
    dated, numbered = _dates_and_numbers(shapes, anchor)
    start = int(np.argmax(dated & numbered if (dated & numbered).any() else dated))
    # Metadata can hold dates and numbers too, even as a small table. The true header then follows them.
    headers: dict[int, int] = {}
    for position in np.flatnonzero(~dated):
        if dated[:position].sum() > min(MOST_DATED_METADATA, dated[position:].sum() - 1):
            break
        if _is_header(head[position], anchor) and dated[position : position + HEADER_ROWS].any():
            headers.setdefault(sum(map(bool, head[position])), int(position))
    if headers:
        start = max(headers.values()) + int(np.argmax(dated[max(headers.values()) :]))
    # A first reading with a broken date must not pass for a heading.
    while start and (dated[start - 1] or _lost_its_date(head[start - 1], anchor)):
        start -= 1
    return start


def _beside(row: list[str], anchor: int) -> list[str]:
    return [cell for place, cell in enumerate(row) if cell and place != anchor]


def _lost_its_date(row: list[str], anchor: int) -> bool:
    return fits(r"(?:\d.*)?", row[anchor]) and any(fits(DECIMAL, cell) for cell in _beside(row, anchor))


def _is_header(row: list[str], anchor: int) -> bool:
    return names_time(row[anchor]) and bool(_beside(row, anchor))


def _header_row(above: Rows, anchor: int) -> int | None:
    """The nearest row that names the dates, or else spans the table. A row of units comes last."""
    spanning = [
        place for place in range(len(above))[: -HEADER_ROWS - 1 : -1] if _beside(above[place], anchor)
    ]
    rows = [place for place in spanning if _is_header(above[place], anchor)] or spanning
    worded = [
        place for place in rows if not all(fits(UNIT_CELL, cell) for cell in _beside(above[place], anchor))
    ]
    return next(iter(worded + rows), None)


def _row_of_dates(head: Rows, shapes: np.ndarray) -> int | None:
    """The row that holds the years or dates, if they run across and not down."""
    dates, years = shapes[:, :, 0], shapes[:, :, 1]
    fewest = max(2, dates.sum(axis=0).max()) + 1
    for position in np.flatnonzero((dates | years).sum(axis=1) >= fewest):
        first, cells = np.argmax(dates[position] | years[position]), np.array(head[position])
        above = head[max(0, position - HEADER_ROWS) : position]
        # Levels in centimetres can look like years, but then a full header stands above them.
        if any(names_time(row[first]) and sum(map(bool, row)) >= fewest for row in above):
            return None
        numbers = [int(re.findall(YEAR, cell)[0]) for cell in cells[years[position]]]
        consecutive = len(set(numbers)) == len(numbers) > 2 and abs(np.median(np.diff(numbers))) == 1
        if consecutive or len(set(cells[dates[position]])) >= fewest:
            return int(position)
    return None


def _stacked(table: Table, kept: list[Column], spread: list[Column], time: Column) -> Table:
    """A row for each cell of the `spread` columns, whose names go into the column `time`."""
    size = len(time.cells)
    which, rows = np.tile(np.arange(len(spread)), size), np.repeat(np.arange(size), len(spread))
    values = Cells.concat([column.cells for column in spread])[which * size + rows]
    columns = [replace(column, cells=column.cells[rows]) for column in kept]
    columns.append(replace(time, cells=values.holding([column.name for column in spread], which)))
    columns.append(Column(-2, "value", interpret(f"value {spread[0].note}"), values))
    return replace(table, columns=columns)


def _dates_stacked(table: Table) -> Table:
    """A row for each well, and a column for each year or date."""
    spread = [column for column in table.columns if fits(f"{DATE}|{YEAR_CELL}", column.name)]
    labels = [column for column in table.columns if column.number < spread[0].number]
    table = replace(table, notes=[*table.notes, [column.name for column in labels]], anchor=-1)
    naming = min(
        (column for column in labels if column.role != Role.PARAMETER),
        key=lambda column: (
            column.role != Role.STATION,
            column.role != Role.LABEL,
            "name" in words(column.name),
        ),
        default=None,
    )
    kept = [column if column.role == Role.PARAMETER else column.as_a(Role.OTHER) for column in labels]
    if naming:
        # A row's label is a well's name, and may also say what the row holds.
        headings = [interpret(label) for label in naming.cells.unique()]
        kept[labels.index(naming)] = naming.as_a(Role.PARAMETER)
        if any(heading.role == Role.UNKNOWN or heading.names_a_well for heading in headings):
            kept.insert(0, replace(naming, number=0).as_a(Role.STATION))
    elif len(cells := spread[0].cells) > 1:
        rows = cells.holding([f"row {place}" for place in cells.places], np.arange(len(cells)))
        kept.append(Column(0, "row", Heading(Role.STATION), rows))
    name = "year" if all(fits(YEAR_CELL, column.name) for column in spread) else "date"
    table = _stacked(table, kept, spread, Column(-1, name, interpret(name), spread[0].cells))
    # A title or a footer has no values.
    used = table.columns[-1].cells.filled().reshape(-1, len(spread)).any(axis=1)
    used |= len(labels) > 1 and np.all([column.cells.filled() for column in labels], axis=0)
    table = table.take(np.repeat(used, len(spread)))
    return replace(table, remarks=(*table.remarks, remark("time_runs_across")))


def _months_stacked(table: Table, months: dict[Column, int], first_month: int) -> Table:
    """A yearbook page: a row for each year and a column for each month."""
    order = list(months.values())
    first = order[0] if order[0] in (11, first_month) else 1
    if order != sorted(order, key=lambda month: (month - first) % 12):
        raise InputError(
            "the months must run from January or from November, to show which year each is in. "
            f"If the year opens with the first of them, give {setting('first_month', str(order[0]))}."
        )
    year = replace(table.dates, heading=Heading(Role.YEAR if first == 1 else Role.WATER_YEAR))
    kept = [*table.with_role(Role.STATION, Role.LABEL, Role.SCREEN, Role.PARAMETER), year]
    table = _stacked(table, kept, list(months), Column(-1, "month", Heading(Role.MONTH), year.cells))
    return replace(table, first_month=first)
