from dataclasses import replace
from pathlib import Path

import pandas as pd

from gwurt.series.from_file import file_stations
from gwurt.series.from_portal import portal_stations
from gwurt.series.request import StationRequest
from gwurt.series.rules import SeriesRules
from gwurt.series.stations import as_tables
from gwurt.sources.lanuv.archives import Record
from gwurt.tables import write_tables


def batch(
    requests: dict[int, StationRequest],
    rules: SeriesRules,
    part: int,
    parts: int,
    stations: list[Path],
    levels: list[Path],
    receipts: list[Path],
    output: Path,
) -> None:
    if levels:
        simulated = any(Record.model_validate_json(path.read_bytes()).simulated for path in receipts)
        matches = portal_stations(requests, pd.read_parquet(stations[0]), levels, rules, part, parts)
        found = [replace(station, simulated=simulated) for station in matches]
    else:
        found = [station for entry in requests for station in file_stations(entry, requests[entry], rules)]
    write_tables(as_tables(found), output)
