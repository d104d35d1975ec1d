"""Spreadsheets: choose the sheet and give its cells as text."""

import io
import re
import zipfile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gwurt.errors import EmptyFileError, InputError
from gwurt.sources.userfile.grid import Grid, cells_from_rows
from gwurt.sources.userfile.messages import listing, quote, setting
from gwurt.sources.userfile.reshaping import holds_readings
from gwurt.sources.userfile.unpacking import DAMAGE

# The library reserves memory for the whole rectangle up to the last cell, however empty it is.
MOST_CELLS = 100_000_000
LAST_CELL = re.compile(rb'<(?:\w+:)?dimension ref="\w+:([A-Z]+)(\d+)"')


def read_workbook(content: bytes, wanted: str | None) -> Grid:
    try:
        _check_extent(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if wanted is not None:
            return _read_sheet(workbook, _named_sheet(workbook, wanted))
        return _only_sheet_with_readings(workbook)
    except (CalamineError, *DAMAGE) as error:
        raise InputError("the workbook is damaged or locked with a password. Save it again.") from error


def _named_sheet(workbook: CalamineWorkbook, wanted: str) -> str:
    for name in workbook.sheet_names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise InputError(
        f"there is no sheet {quote(wanted)}. "
        f"Choose one of {listing(workbook.sheet_names)} with {setting('sheet', 'NAME')}."
    )


def _only_sheet_with_readings(workbook: CalamineWorkbook) -> Grid:
    grids = {
        sheet.name: _read_sheet(workbook, sheet.name)
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    }
    filled = [name for name, grid in grids.items() if not grid.cells.empty]
    if not filled:
        raise EmptyFileError("the workbook is empty.")
    names = [name for name in filled if holds_readings(grids[name])] or filled
    if len(names) > 1:
        raise InputError(
            f"the sheets {listing(names)} all hold data. Choose one with {setting('sheet', 'NAME')}."
        )
    return grids[names[0]]


def _read_sheet(workbook: CalamineWorkbook, name: str) -> Grid:
    sheet = workbook.get_sheet_by_name(name)
    rows = sheet.iter_rows() if sheet.start else []
    numbered = ((number, [_as_text(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return Grid(cells_from_rows(numbered, "row"), remark=f"Sheet {quote(name)}.")


def _as_text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    text = f"{cell:.15g}"
    # A fourth decimal keeps a stored 1.234 from being mistaken for a thousand.
    return text + "0" if text[-4:-3] == "." else text


def _check_extent(content: bytes) -> None:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    archive = zipfile.ZipFile(io.BytesIO(content))
    for name in archive.namelist():
        with archive.open(name) as part:
            last = LAST_CELL.search(part.read(4096))
        if last and _column_number(last[1]) * int(last[2]) > MOST_CELLS:
            raise InputError(
                f"a sheet reaches to cell {(last[1] + last[2]).decode()}, which is too far to load. "
                "Copy the table into a new workbook."
            )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
