"""WaterWeb, in which Dutch nature reserves keep their wells. A heading without a unit is in cm."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.providers.dinoloket import RIJKSDRIEHOEK
from gwurt.sources.userfile.table import Table

NAME = "WaterWeb"
SIGNATURE = r"\bSUN-?code;.*;Peilmoment;.*Peilstand"
COLUMNS = {
    "sun ?code": parts.STATION,
    "peilmoment": parts.DATE,
    "peilcode": parts.quality(good="", dry="D"),
    "opmerking bij peiling": parts.REMARK,
}
# The best first.
VALUES = {
    "peilstand tov nap in meters": parts.level("m", "NAP"),
    "peilstand tov nap": parts.level("cm", "NAP"),
    "peilstand tov maaiveld in meters": parts.depth("m"),
    "peilstand tov maaiveld": parts.depth("cm"),
    "peilstand tov nulpunt in meters": parts.depth("m"),
    "peilstand(?: tov nulpunt)?": parts.depth("cm"),
}


def read(grid: Grid) -> Table:
    table = parts.preferring(
        parts.table_under(grid, "Peilmoment", COLUMNS | VALUES, date_order="dmy"), VALUES
    )
    x, y = (parts.cells_named(table, f"{axis} coordinaat") for axis in "xy")
    return parts.placed(table, x, y, RIJKSDRIEHOEK)
