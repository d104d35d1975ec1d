"""Waterinfo of Rijkswaterstaat, in the Aquo standard's columns. Each row names its unit and its reference."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table

NAME = "Waterinfo"
SIGNATURE = r"^(?=.*\bWAARNEMINGDATUM\b).*\bNUMERIEKEWAARDE\b"
COLUMNS = {
    "meetpunt identificatie": parts.STATION,
    "grootheid omschrijving|eenheid code": parts.PARAMETER,
    "waarnemingdatum": parts.DATE,
    "waarnemingtijd.*": parts.CLOCK,
    "numeriekewaarde": parts.VALUE,
    "limietsymbool": parts.quality(good="", rejected="[<>]"),
    "kwaliteitsoordeel code": parts.quality(
        good="0?0|10|20|25|normale waarde", rejected="99|hiaat.*|afwijkend.*"
    ),
}


def read(grid: Grid) -> Table:
    table = parts.table_under(grid, "WAARNEMINGDATUM", COLUMNS, date_order="dmy")
    references = parts.cells_named(table, "hoedanigheid code").replace("^NVT$", "")
    return table.adding("hoedanigheid", parts.PARAMETER, references)
