"""Hub'Eau, the French water data API: the `chroniques` of its piezometry service, as CSV."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers.ades import QUALIFICATION
from gwurt.sources.userfile.providers.parts import DATE, STATION, depth, level, table_under
from gwurt.sources.userfile.table import Table

NAME = "Hub'Eau"
SIGNATURE = (
    r"^(?=.*\bcode_bss\b)(?=.*\bdate_mesure\b).*\b(?:niveau_nappe_eau|niveau_eau_ngf|profondeur_nappe)\b"
)
COLUMNS = {
    "code bss": STATION,
    "date mesure": DATE,
    "niveau nappe eau|niveau eau ngf": level("m", "NGF"),
    "profondeur nappe": depth("m"),
    "qualification": QUALIFICATION,
}


def read(grid: Grid) -> Table:
    return table_under(grid, "date_mesure", COLUMNS)
