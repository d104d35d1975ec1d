"""KISTERS' WISKI: keys and their values, then a table with a state for each value."""

import numpy as np

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table

NAME = "WISKI"
SIGNATURE = r"^Station (?:Name|Number):[\s\S]*^Date;(?:Time;)?Value"
# Each operator can define its own states. These are the usual ones: good, estimated and unchecked stay.
STATES = parts.quality(good=r"(?:0|40|80|200|[GEU])\b.*", rejected=r"(?:120|160|255|[SM])\b.*")
COLUMNS = {"date": parts.DATE, "time": parts.CLOCK, "state of value|quality.*|status": STATES}


def read(grid: Grid) -> Table:
    headers = parts.rows_with(grid, "Date")
    keys = np.flatnonzero(grid.columns[0].match(r"\D.*:"))
    blocks = [
        parts.facts(parts.lines(grid, rows)) for rows in np.split(keys, np.searchsorted(keys, headers))[:-1]
    ]
    rows = np.setdiff1d(np.arange(headers[0], len(grid)), np.append(keys, headers))
    table = parts.table_of(grid, grid.head[headers[0]], rows, COLUMNS | {"value.*": parts.VALUE})
    units = [next((cell[5:] for cell in row if cell.startswith("Value")), "") for row in grid.rows(headers)]

    def of_blocks(*keys: str) -> list[str]:
        return [next((said[key] for key in keys if said.get(key)), "") for said in blocks]

    kinds = zip(of_blocks("parameter name"), units, of_blocks("time series unit"), strict=True)
    for name, heading, texts in [
        ("Station", parts.STATION, of_blocks("station number", "station name")),
        ("Parameter", parts.PARAMETER, [f"{parameter} {unit or noted}" for parameter, unit, noted in kinds]),
        ("Longitude", parts.OTHER, of_blocks("longitude")),
        ("Latitude", parts.OTHER, of_blocks("latitude")),
    ]:
        table = (
            table.adding(name, heading, parts.of_blocks(table, rows, headers, texts)) if any(texts) else table
        )
    return table
