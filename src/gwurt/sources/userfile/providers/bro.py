"""The Dutch BRO: the full CSV of a groundwater level dossier, with a block for each period of observation."""

import numpy as np

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers.parts import (
    DATE,
    STATION,
    header_row,
    level,
    of_blocks,
    quality,
    rows_with,
    table_of,
)
from gwurt.sources.userfile.table import Table

NAME = "BRO"
SIGNATURE = r"^tijdstip meting;waterstand\b"
COLUMNS = {
    "tijdstip meting": DATE,
    "waterstand": level("m", "NAP"),
    "status kwaliteitscontrole": quality(
        good="goedgekeurd|nogNietBeoordeeld|onbekend", rejected="afgekeurd|onbeslist"
    ),
}
# Each of these opens a header of metadata, which has one row of values.
METADATA = "BRO-ID|put BRO-ID|observatie ID"


def read(grid: Grid) -> Table:
    header, metadata = header_row(grid, "tijdstip meting"), rows_with(grid, METADATA)
    others = np.concatenate([np.arange(header), metadata, metadata + 1, rows_with(grid, "tijdstip meting")])
    rows = np.setdiff1d(np.arange(len(grid)), others)
    # A dossier's control measurements may fall on the time of a regular one.
    table = table_of(grid, grid.head[header], rows, COLUMNS, decimal="point", duplicates="mean")
    if not len(tubes := rows_with(grid, "put BRO-ID") + 1):
        return table
    wells = ["-".join(filter(None, row[:2])) for row in grid.rows(tubes)]
    return table.adding("put", STATION, of_blocks(table, rows, tubes, wells))
