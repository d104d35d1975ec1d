from pathlib import Path

from gwurt.analysis.adjustment import adjust
from gwurt.series.stations import StationSeries
from gwurt.tables import read_tables, write_tables


def batch(annual: Path, output: Path) -> None:
    write_tables(adjust(read_tables(StationSeries, annual)), output)
