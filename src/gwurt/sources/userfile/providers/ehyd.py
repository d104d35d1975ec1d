"""eHYD, Austria's hydrographic archive: keys and small tables, then "Werte:" and the values."""

import re

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers.parts import (
    CLOCK,
    DATE,
    STATION,
    described,
    facts,
    header_row,
    placed,
    table_of,
)
from gwurt.sources.userfile.table import Table

NAME = "eHYD"
SIGNATURE = r"^HZB-Nummer:[\s\S]*^Werte:"
MGI = 4312  # Austria's datum, on Bessel's ellipsoid
DEGREES = r"\d\d? \d\d \d\d"


def read(grid: Grid) -> Table:
    start = header_row(grid, "Werte:") + 1
    lines = grid.lines(slice(start))
    said = facts(lines)
    heading = described(f"{said.get('exportzeitreihe', '')} {said.get('einheit', '')}")
    # Older exports set the time and the value apart by spaces.
    names = ["Datum", "Zeit", "Werte"] if grid.separator == " " else ["Datum", "Werte"]
    layout = {"datum": DATE, "zeit": CLOCK, "werte": heading}
    table = table_of(grid, names, slice(start, None), layout, date_order="dmy")
    if well := said.get("messstelle") or said.get("hzb nummer"):
        table = table.adding("Messstelle", STATION, well)
    places = re.findall(rf"^[\d.]+[; ]({DEGREES})[; ]({DEGREES})$", "\n".join(lines), re.MULTILINE)
    return placed(table, *places[-1], MGI) if places else table
