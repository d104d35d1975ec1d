"""`gwurt stations search` and `gwurt stations add`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from gwurt.cli.config_editing import append_station
from gwurt.cli.flags import given
from gwurt.config import DEFAULT_CONFIG, Config, load_config, validate
from gwurt.errors import InputError
from gwurt.report.formatting import count_of
from gwurt.report.terminal import printable
from gwurt.series.from_file import file_stations
from gwurt.series.request import StationRequest
from gwurt.sources.lanuv.download import fetch
from gwurt.sources.lanuv.search import search, suggestions
from gwurt.sources.lanuv.settings import Portal
from gwurt.sources.lanuv.stations import read_stations


def print_matches(text: str, configfile: Path) -> None:
    if not text.strip():
        raise InputError("give an id, a name or a municipality to search for")
    use_default = configfile == DEFAULT_CONFIG and not configfile.exists()
    catalogue = _catalogue(Portal() if use_default else load_config([configfile]).portal)
    found = search(catalogue, text)
    if found.empty:
        raise InputError(f"no station matches {text!r}{_did_you_mean(catalogue, text)}")
    width = found["station_name"].str.len().max()
    for station in found.itertuples():
        remark = "" if station.published else "  (levels not published)"
        line = f"{station.station_id}  {station.station_name:<{width}}  {station.municipality}{remark}"
        print(printable(line.rstrip()))
    print(count_of(len(found), "station"))


def add_station(station: str, configfile: Path, flags: Mapping[str, Any]) -> None:
    config = load_config([configfile])
    is_id = station.strip().isdecimal() and not Path(station).is_file()
    entry: dict[str, Any] = {"id": station} if is_id else {"file": _as_seen_from_here(Path(station))}
    entry |= given(flags, "place", "years", "file")
    request = validate({"stations": [entry]}, "the options").stations[0]
    if any(_is_same_station(request, listed) for listed in config.stations):
        print(f"{station} is in {configfile} already; nothing was changed.")
        return
    if request.file:
        label = _check_file(request, config)
    else:
        entry["id"], label = request.id, _check_id(str(request.id), config.portal)
    append_station(configfile, entry, comment="" if request.file else label)
    print(printable(f"Added {label} to {configfile}. Test it with: gwurt run"))


def _catalogue(portal: Portal) -> pd.DataFrame:
    fetch(portal, portal.stations_file)
    return read_stations(portal.archive_folder / portal.stations_file, portal.stations_file)


def _did_you_mean(catalogue: pd.DataFrame, text: str) -> str:
    close = suggestions(catalogue, text)
    return f"; did you mean {', '.join(close)}?" if close else ""


def _as_seen_from_here(path: Path) -> str:
    """Relative where it can be, so that the study folder can move."""
    if not path.exists():
        raise InputError(
            f"{str(path)!r} is neither a file nor a nine-digit id; `gwurt stations search` finds ids"
        )
    return (path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path).as_posix()


def _is_same_station(new: StationRequest, listed: StationRequest) -> bool:
    """Other years, or another well, sheet or column of a file, make another station."""
    if any(new.years) and new.years != listed.years:
        return False
    if not (new.file and listed.file):
        return (new.file, new.id) == (listed.file, listed.id)
    same_part = all(
        getattr(new, key) in (None, getattr(listed, key)) for key in ("well", "sheet", "value_column")
    )
    return same_part and Path(new.file).resolve() == Path(listed.file).expanduser().resolve()


def _check_file(request: StationRequest, config: Config) -> str:
    stations = list(file_stations(0, request, config.series))
    print(printable(stations[0].understood))
    for station in stations:
        if station.reason:
            print(printable(f"{station.station_name} will not be tested: {station.reason}"))
    return str(request.file)


def _check_id(station_id: str, portal: Portal) -> str:
    catalogue = _catalogue(portal)
    found = catalogue[catalogue["station_id"] == station_id]
    if found.empty:
        raise InputError(f"the portal has no station {station_id}; `gwurt stations search` finds ids by name")
    station = found.iloc[0]
    label = ", ".join(filter(None, (station["station_name"], station["municipality"])))
    if not station["published"]:
        raise InputError(f"the portal does not publish the levels of {station_id} ({label})")
    return label or station_id
