"""Extracts from LANUV's portal, with whichever of its columns the user has kept or added."""

from dataclasses import replace

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.locating import table_under
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Column, Table

NAME = "LANUV"
SIGNATURE = r"^(?=.*\b(?:messstelle_id|wasserstd_m)\b).*\bdat(?:um|e)"
COLUMNS = {
    "wasserstd_m": parts.level("m", "NHN"),
    "flurabstd_m": parts.depth("m"),
    "messstelle_sl_nr": parts.OTHER,
}


def read(grid: Grid) -> Table:
    header = parts.header_row(grid, "messstelle_id|wasserstd_m")
    table = table_under(grid, header, header + 1)
    return replace(table, columns=[_as_defined(column) for column in table.columns])


def _as_defined(column: Column) -> Column:
    if column.name.lower() == "messstelle_id":
        # A spreadsheet drops the leading zero of the nine digits.
        return replace(column, cells=column.cells.replace(r"^(\d{8})$", r"0\1"))
    return replace(column, heading=COLUMNS.get(column.name.lower(), column.heading))
