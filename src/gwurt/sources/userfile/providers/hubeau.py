"""Hub'Eau, the French water data API: the `chroniques` of its piezometry service, as CSV."""

from gwurt.sources.userfile.grid import Grid
from gwurt.sources.userfile.providers import parts
from gwurt.sources.userfile.providers.ades import QUALIFICATION
from gwurt.sources.userfile.table import Table

NAME = "Hub'Eau"
SIGNATURE = (
    r"^(?=.*\bcode_bss\b)(?=.*\bdate_mesure\b).*\b(?:niveau_nappe_eau|niveau_eau_ngf|profondeur_nappe)\b"
)
COLUMNS = {
    "code bss": parts.STATION,
    "date mesure": parts.DATE,
    "niveau nappe eau|niveau eau ngf": parts.level("m", "NGF"),
    "profondeur nappe": parts.depth("m"),
    "qualification": QUALIFICATION,
}


def read(grid: Grid) -> Table:
    return parts.table_under(grid, "date_mesure", COLUMNS)
