"""ADES, the French groundwater portal: its export of a piezometer's record."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table

NAME = "ADES"
SIGNATURE = r"national BSS.*;Date de la mesure;.*(?:C.te NGF|Profondeur)"
# The Sandre's words. "Incertaine" is a doubt, and "non qualifié" only says that nobody has looked.
QUALIFICATION = parts.quality(
    good="correcte|non qualifi.*|non d.finissable", rejected="incorrecte|incertaine"
)
COLUMNS = {
    "date de la mesure": parts.DATE,
    "cote ngf.*": parts.level("m", "NGF"),
    "profondeur.*": parts.depth("m"),
    "qualification.*": QUALIFICATION,
}


def read(grid: Grid) -> Table:
    table = parts.table_under(grid, "Date de la mesure", COLUMNS, date_order="dmy")
    return table.adding(
        "BSS", parts.STATION, next(column.cells for column in table.columns if "BSS" in column.name.upper())
    )
