"""eHYD, Austria's hydrographic archive: keys and small tables, then "Werte:" and the values."""

import re

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table

NAME = "eHYD"
SIGNATURE = r"^HZB-Nummer:[\s\S]*^Werte:"
MGI = 4312  # Austria's datum, on Bessel's ellipsoid
DEGREES = r"\d\d? \d\d \d\d"


def read(grid: Grid) -> Table:
    start = parts.header_row(grid, "Werte:") + 1
    lines = parts.lines(grid, slice(start))
    said = parts.facts(lines)
    heading = parts.described(f"{said.get('exportzeitreihe', '')} {said.get('einheit', '')}")
    # Older exports set the time and the value apart by spaces.
    names = ["Datum", "Zeit", "Werte"] if grid.separator == " " else ["Datum", "Werte"]
    layout = {"datum": parts.DATE, "zeit": parts.CLOCK, "werte": heading}
    table = parts.table_of(grid, names, slice(start, None), layout, date_order="dmy")
    if well := said.get("messstelle") or said.get("hzb nummer"):
        table = table.adding("Messstelle", parts.STATION, parts.everywhere(table, well))
    places = re.findall(rf"^[\d.]+[; ]({DEGREES})[; ]({DEGREES})$", "\n".join(lines), re.MULTILINE)
    if not places:
        return table
    lon, lat = (parts.everywhere(table, degrees) for degrees in places[-1])
    return parts.placed(table, lon, lat, MGI)
