"""DINOloket, the Dutch archive before the BRO. Levels are in cm, whether or not the headings say so."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.vocabulary import words

NAME = "DINOloket"
SIGNATURE = r"^Locatie;Filternummer;Peil ?datum.*;Stand \((?:cm t\.o\.v\.? )?(?:MP|MV|NAP)\)"
COLUMNS = {
    "locatie": parts.STATION,
    "filternummer": parts.SCREEN,
    "peil ?datum.*": parts.DATE,
    "bijzonderheid": parts.quality(good="", dry="D"),
    "opmerking": parts.REMARK,
}
# The best first. The measuring point moves whenever a pipe is renewed.
VALUES = {
    "stand .*nap": parts.level("cm", "NAP"),
    "stand .*mv": parts.depth("cm"),
    "stand .*mp": parts.depth("cm"),
}
RIJKSDRIEHOEK = 28992


def read(grid: Grid) -> Table:
    header = parts.header_row(grid, "Peil ?datum.*")
    table = parts.table_of(
        grid, grid.head[header], slice(header + 1, None), COLUMNS | VALUES, date_order="dmy"
    )
    table = parts.preferring(table, VALUES)
    for place, row in enumerate(grid.head[:header]):
        if "x coordinaat" in (names := [words(cell) for cell in row]):
            x, sites = names.index("x coordinaat"), grid.head[place + 1 : header]
            wells = parts.cells_named(table, "locatie")
            east, north = (parts.looked_up(wells, {site[0]: site[at] for site in sites}) for at in (x, x + 1))
            return parts.placed(table, east, north, RIJKSDRIEHOEK)
    return table
