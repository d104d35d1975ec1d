"""The stations in a user's file."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gwurt.errors import EmptyFileError, InputError
from gwurt.series.annual import annual_means
from gwurt.series.request import StationRequest
from gwurt.series.rules import SeriesRules
from gwurt.series.stations import Station, as_requested
from gwurt.series.stretch import longest_stretch
from gwurt.sources.lanuv.archives import is_simulated
from gwurt.sources.userfile.reader import UserFile, read_user_file


def file_stations(entry: int, request: StationRequest, rules: SeriesRules) -> Iterator[Station]:
    path = Path(str(request.file)).expanduser()
    try:
        file = read_user_file(path, request.file_options)
    except EmptyFileError as error:
        file = UserFile(pd.DataFrame(), [request.well or path.stem], "Level (m)", understood=str(error))
    one_of_many = len(file.wells) > 1
    if one_of_many and (request.id or request.lat is not None):
        raise InputError(
            f"{request.file} holds several wells, but id, lat and lon describe one; choose it with `well`"
        )
    simulated = zipfile.is_zipfile(path) and is_simulated(path)
    records = annual_means(file.readings, rules)
    for well in file.wells:
        station = Station(
            entry,
            request.id or well,
            well,
            "file",
            stretch=longest_stretch(records[well], request.years, rules) if well in records else None,
            reason="" if well in records else "the series is empty: the file has no usable reading for it",
            origin=str(request.file),
            understood=file.understood,
            level_label=file.level_label,
            simulated=simulated,
        )
        yield as_requested(station, request, rules, one_of_many)
