"""What the providers' modules build their tables from."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from gwurt.errors import EmptyFileError, InputError
from gwurt.sources.userfile.cells import Cells, fits
from gwurt.sources.userfile.grid import Grid, take
from gwurt.sources.userfile.headings import Heading, Mark, Quantity, Role, interpret
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import words

DATE, CLOCK, STATION = Heading(Role.DATE), Heading(Role.CLOCK), Heading(Role.STATION)
SCREEN, PARAMETER, OTHER = Heading(Role.SCREEN), Heading(Role.PARAMETER), Heading(Role.OTHER)
QUALITY, REMARK, VALUE = Heading(Role.QUALITY), Heading(Role.REMARK), Heading(Role.VALUE)


def level(unit: str | None, datum: str | None = None) -> Heading:
    return Heading(Role.MEASURE, Quantity.LEVEL, unit, datum)


def depth(unit: str | None) -> Heading:
    """Positive downwards by definition, even where the water mostly stands above the reference."""
    return Heading(Role.MEASURE, Quantity.DOWNWARD, unit)


def described(text: str) -> Heading:
    """The values, where the layout gives their parameter and unit in free words."""
    heading = interpret(text)
    return heading if heading.role in (Role.OTHER, Role.MEASURE) else replace(heading, role=Role.VALUE)


def quality(good: str, rejected: str = "(?!)", dry: str = "(?!)") -> Heading:
    return Heading(Role.QUALITY, marks={Mark.GOOD: good, Mark.REJECTED: rejected, Mark.DRY: dry})


def rows_with(grid: Grid, pattern: str) -> np.ndarray:
    """The positions of the rows in which a cell matches."""
    return np.flatnonzero(np.any([cells.match(pattern) for cells in grid.columns], axis=0))


def header_row(grid: Grid, pattern: str) -> int:
    """The first such row of the head."""
    found = (place for place, row in enumerate(grid.head) if any(fits(pattern, cell) for cell in row))
    if (place := next(found, None)) is None:
        raise EmptyFileError("the file is empty but for its header.")
    return place


def check_one_header(grid: Grid, pattern: str) -> None:
    headers = rows_with(grid, pattern)
    if len(set(grid.lines(headers))) > 1:
        raise InputError(
            f"{grid.columns[0][headers[1:]].first()}, which begins a table with other columns. "
            "Put each table in its own file."
        )


def facts(lines: list[str], glue: str = ":") -> dict[str, str]:
    """Lines of a key and its value, by the key's `words`."""
    pairs = (re.split(glue, line, maxsplit=1) for line in lines)
    return {words(pair[0]): pair[1].strip("; ") for pair in pairs if len(pair) == 2}


def table_of(
    grid: Grid, names: list[str], rows: np.ndarray | slice, layout: dict[str, Heading], **settled: Any
) -> Table:
    """`layout` gives the columns' roles, by patterns for the `words` of their names. Others have none."""
    columns = []
    for number, (name, cells) in enumerate(zip(names, take(grid.columns, rows), strict=False), 1):
        known = (heading for pattern, heading in layout.items() if fits(pattern, words(name)))
        if name:
            columns.append(
                Column(number, name, next(known, replace(interpret(name), role=Role.OTHER)), cells)
            )
    dates = [column for column in columns if column.role == Role.DATE]
    if not dates or not dates[0].cells:
        raise EmptyFileError("the file is empty but for its header.")
    return Table(
        columns, dates[0].number, [], None, grid.remarks, grid.from_1904, settled={"layout": True, **settled}
    )


def table_under(grid: Grid, pattern: str, layout: dict[str, Heading], **settled: Any) -> Table:
    """The rows under the header in which a cell matches."""
    header = header_row(grid, pattern)
    return table_of(grid, grid.head[header], slice(header + 1, None), layout, **settled)


def preferring(table: Table, patterns: Iterable[str]) -> Table:
    """Of the columns that give the values in several ways, leave the first filled level and depth."""
    ranked = [column for pattern in patterns for column in table.columns if fits(pattern, words(column.name))]
    best = {column.heading.quantity: column for column in reversed(ranked) if column.cells.filled().any()}
    spare = [column for column in ranked if best and column not in best.values()]
    return replace(table, columns=[c.as_a(Role.OTHER) if c in spare else c for c in table.columns])


def cells_named(table: Table, pattern: str) -> Cells:
    """Empty where the file lacks the column."""
    found = (column.cells for column in table.columns if fits(pattern, words(column.name)))
    return next(found, table.dates.cells.holding([""]))


def looked_up(keys: Cells, values: dict[str, str]) -> Cells:
    texts, which = keys.distinct()
    return keys.holding([values.get(text, "") for text in texts.tolist()], which)


def of_blocks(table: Table, rows: np.ndarray, starts: np.ndarray, texts: list[str]) -> Cells:
    """For each of the grid's `rows`, the text of the last block that starts above it."""
    return table.dates.cells.holding(["", *texts], np.searchsorted(starts, rows))


def either(first: Cells, second: Cells, takes_first: np.ndarray) -> Cells:
    rows = np.arange(len(first))
    return Cells.concat([first, second])[np.where(takes_first, rows, rows + len(first))]


def placed(table: Table, x: Cells | str, y: Cells | str, epsg: int) -> Table:
    return table.adding(f"x EPSG {epsg}", OTHER, x).adding("y", OTHER, y)
