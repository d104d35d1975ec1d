"""The end of stage 3: keep the rows that have a date. Comments and totals are skipped, readings never."""

import re
from dataclasses import replace

import numpy as np

from gwurt.errors import InputError
from gwurt.remarks import remark
from gwurt.sources.userfile import vocabulary as known
from gwurt.sources.userfile.cells import BARE_NUMBER, DATE, NUMBER, SERIAL, YEAR, YEAR_CELL, Cells, fits
from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.headings import Heading, Role, interpret
from gwurt.sources.userfile.messages import listing, setting
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.userfile.vocabulary import words

PERIOD = rf"\(.*?\)|,.*|\b(?:\d\d?\.\d\d?\.)?{YEAR} ?(?:-|–|bis|to|tot|à) ?(?:\d\d?\.\d\d?\.)?{YEAR}\b"

Notes = list[list[str]]


def dated_rows(table: Table, date_column: str | None) -> Table:
    dates = table.named(date_column, "date_column") if date_column else _column_of_dates(table)
    table = replace(table, anchor=dates.number)
    dated = dates.cells.match(f"{DATE}|{YEAR_CELL}|{BARE_NUMBER}")
    aside = _is_period(dates.cells) | _is_comment(table.columns[0].cells)
    if not (dated := dated & ~aside).any():
        raise InputError(
            f"{dates.label} holds no dates. Name their column with {setting('date_column', 'NAME')}."
        )
    body = table.take(dated)
    _check_alignment(body)
    if dated.all():
        return body
    strays = np.flatnonzero(~dated)
    follows = strays - np.arange(len(strays))  # how many dated rows lie above each
    inside = follows < len(body.dates.cells)
    others = table.take(strays)
    harmless = aside[strays] | np.any(
        [column.cells.match(known.SUMMARY) for column in others.columns], axis=0
    )
    is_header = others.dates.cells.match(f"#? ?{re.escape(dates.name)}") & bool(dates.name)
    is_title = np.isin(follows, follows[is_header]) | others.dates.cells.match(rf"(?:{known.WELL})\b.*")
    digit_first = others.dates.cells.match(r"\d.*")
    lost = ~harmless & (digit_first | (inside & ~(is_title & others.dates.cells.filled())))
    if (
        unsplit := lost
        & others.dates.cells.match(r"\d\S*[;,\t ]\s*-?\d+[.,]\d+(?:[;, ].*)?|\d\S*[;,]\s*-?\d.*")
    ).any():
        raise InputError(
            f"{others.dates.cells[unsplit].first()} where a date should be. Correct or delete it."
        )
    columns = [
        replace(column, undated=others.dates.cells[lost & other.cells.match(NUMBER)])
        for column, other in zip(body.columns, others.columns, strict=True)
    ]
    body = replace(body, columns=columns, remarks=(*body.remarks, remark("undated_rows", count=len(strays))))
    between = inside & ~(harmless & ~aside[strays])
    return _with_blocks(body, others.take(between), follows[between], is_header[between])


def _column_of_dates(table: Table) -> Column:
    def changes(column: Column) -> bool:
        return len(column.cells.sample().unique()) > 1

    possible = table.with_role(Role.DATE, Role.CLOCK, Role.DAY, Role.MONTH)
    named = [column for column in possible if column.cells.mostly(DATE)]
    years = table.with_role(Role.YEAR) + table.with_role(Role.WATER_YEAR)
    # Day numbers leave open from when they count, so year, month and day go before them.
    if not (years and table.with_role(Role.MONTH) and table.with_role(Role.DAY)):
        named += [column for column in table.with_role(Role.DATE) if column.cells.mostly(SERIAL)]
    unknown = (
        [] if named else [column for column in table.with_role(Role.UNKNOWN) if column.cells.mostly(DATE)]
    )
    candidates = list(filter(changes, named or unknown))
    if len({tuple(text[:10] for text in column.cells.sample().tolist()) for column in candidates}) > 1:
        raise InputError(
            f"the columns {listing(column.key for column in candidates)} all hold dates. "
            f"Choose one with {setting('date_column', 'NAME')}."
        )
    # One date throughout, beside years that change, is the date of the export.
    return next(iter([*candidates, *filter(changes, years), *named, *years]), table.dates)


def _is_period(dates: Cells) -> np.ndarray:
    """Such as 1951-2023, beside a mean over those years."""
    if not dates.mostly(YEAR_CELL):
        return np.zeros(len(dates), bool)
    spans = dates.replace(r"^(\d{4}) ?[-–] ?(\d{4})$|^.*", r"0\1 0\2")
    return spans.map(lambda span: int(span.split()[1]) - int(span.split()[0]) > 1)


def _is_comment(first_cells: Cells) -> np.ndarray:
    """Neither a spreadsheet's #N/A nor wells called #1 or #A make a comment."""
    marked = first_cells.starts_with("#")
    marked[marked] = ~first_cells[marked].match(rf"#\d.*|{known.MISSING}")
    return marked & (marked.sum() < 0.9 * len(marked))


def _check_alignment(table: Table) -> None:
    """Refuse rows that the separator has cut in the wrong places."""
    named = [column.number for column in table.columns if column.name and column.number]
    if table.separator == " ":
        widths = sum(column.cells.filled().astype(np.int16) for column in table.columns)
        if np.ptp(widths) or (named and len(named) != np.max(widths)):
            raise InputError("spaces do not divide every line into the same columns. Save the file as CSV.")
    for last, surplus in zip(table.columns, table.columns[1:], strict=False):
        if table.separator == "," and named and surplus.number > max(named):
            cut = last.cells.match(r"-?\d+") & surplus.cells.match(r"\d+(?:\.\d+)?")
            if cut.any():
                number = last.cells[cut].joined(surplus.cells[cut], ",")
                raise InputError(
                    f"line {number.places[0]} has more cells than the header: the comma in "
                    f'"{number[:1].tolist()[0]}" seems to be part of a number. Save the file with semicolons.'
                )


def _with_blocks(table: Table, between: Table, follows: np.ndarray, is_header: np.ndarray) -> Table:
    """Titles between the rows divide them into blocks. A new column gives each row its block's well or title."""
    blocks: dict[int, Notes] = {0: list(table.notes)}
    rows = Grid([column.cells for column in between.columns]).rows(slice(None))
    for row, start, header, place in zip(rows, follows, is_header, between.dates.cells.places, strict=True):
        notes, cells = blocks.setdefault(start, []), [cell for cell in row if cell]
        if _begins_another_table(table, row, header, titled=start in follows[is_header]):
            raise InputError(
                f"{table.dates.cells.place} {place} seems to begin a second table, with other columns or units. "
                "Put each table in its own file."
            )
        if cells and not header and not fits(known.PAGE, cells[0]):
            notes.append(cells)
    if len(blocks) == 1:
        return table
    which = np.searchsorted(list(blocks), np.arange(len(table.dates.cells)), side="right") - 1
    wells = [_well_in(notes, not start or start in follows[is_header]) for start, notes in blocks.items()]
    if wells[0] and not table.with_role(Role.STATION):
        for place, well in enumerate(wells):
            wells[place] = well or wells[place - 1]
        if len(set(wells)) > 1:
            return table.adding("titles", Heading(Role.STATION), table.dates.cells.holding(wells, which))
    shared = [row for row in table.notes if all(row in notes for notes in blocks.values())]
    titles = [" ".join(" ".join(row) for row in notes if row not in shared) for notes in blocks.values()]
    return table.adding("titles", Heading(Role.UNKNOWN), table.dates.cells.holding(titles, which))


def _begins_another_table(table: Table, row: list[str], is_header: bool, titled: bool) -> bool:
    if is_header:
        pairs = zip(table.columns, row, strict=True)
        return not all(words(column.name).endswith(words(cell)) for column, cell in pairs)
    if not titled or re.search(r"\d[.,]\d|\d ?[cm]?m\b", text := " ".join(row)):
        return False
    said = interpret(text)
    first = [interpret(" ".join(notes)) for notes in table.notes] + [
        column.heading for column in table.columns
    ]
    if said.role == Role.OTHER:
        return (
            any(heading.role == Role.MEASURE for heading in first[: len(table.notes)]) and said not in first
        )
    return any(
        getattr(said, fact) not in (None, *(getattr(heading, fact) for heading in first))
        for fact in ("unit", "quantity")
    )


def _well_in(notes: Notes, above_a_header: bool) -> str:
    """The name after a key such as "Messstelle:". Without the colon it may be a remark, as "well cleaned" is."""
    for row in notes:
        line = ": ".join(cell.strip("#: ") for cell in row[:2])
        key, _, name = line.partition(":") if ":" in line or not above_a_header else line.partition(" ")
        if name and interpret(key).role == Role.STATION:
            return re.sub(PERIOD, "", name if ":" in line else line).strip()
    return ""
