"""The Dutch BRO: the full CSV of a groundwater level dossier, with a block for each period of observation."""

import numpy as np

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table

NAME = "BRO"
SIGNATURE = r"^tijdstip meting;waterstand\b"
COLUMNS = {
    "tijdstip meting": parts.DATE,
    "waterstand": parts.level("m", "NAP"),
    "status kwaliteitscontrole": parts.quality(
        good="goedgekeurd|nogNietBeoordeeld|onbekend", rejected="afgekeurd|onbeslist"
    ),
}
# Each of these opens a header of metadata, which has one row of values.
METADATA = "BRO-ID|put BRO-ID|observatie ID"


def read(grid: Grid) -> Table:
    header, metadata = parts.header_row(grid, "tijdstip meting"), parts.rows_with(grid, METADATA)
    others = np.concatenate(
        [np.arange(header), metadata, metadata + 1, parts.rows_with(grid, "tijdstip meting")]
    )
    rows = np.setdiff1d(np.arange(len(grid)), others)
    # A dossier's control measurements may fall on the time of a regular one.
    table = parts.table_of(grid, grid.head[header], rows, COLUMNS, decimal="point", duplicates="mean")
    if not len(tubes := parts.rows_with(grid, "put BRO-ID") + 1):
        return table
    wells = ["-".join(filter(None, row[:2])) for row in grid.rows(tubes)]
    return table.adding("put", parts.STATION, parts.of_blocks(table, rows, tubes, wells))
