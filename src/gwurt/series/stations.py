"""The stations that a study asks for, each with its stretch or the reason why it has none."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gwurt.series.request import StationRequest
from gwurt.series.rules import SeriesRules
from gwurt.series.stretch import Stretch
from gwurt.tables import typed_table

STATION_COLUMNS = {
    "key": "str",  # unique even where two entries ask for one well
    "entry": "int64",
    "station_id": "str",
    "station_name": "str",
    "reason": "str",
    "note": "str",
    "first_year": "Int64",
    "last_year": "Int64",
    "nobs": "Int64",
    "interpolated_years": "Int64",
    "source": "str",
    "origin": "str",
    "understood": "str",
    "level_label": "str",
    "municipality": "str",
    "lat": "float64",
    "lon": "float64",
    "position_approximate": "bool",
    "paper_station": "str",
    "simulated": "bool",
}
SERIES_COLUMNS = {
    "key": "str",
    "year": "int64",
    "level": "float64",
    "interpolated": "bool",
    "dry_readings": "int64",
}


class StationSeries(NamedTuple):
    stations: pd.DataFrame
    series: pd.DataFrame


@dataclass(frozen=True)
class Station:
    entry: int  # the position of its request in the config
    station_id: str
    station_name: str
    source: str
    stretch: Stretch | None = None
    reason: str = ""  # why it is not tested
    note: str = ""
    origin: str = ""
    understood: str = ""
    level_label: str = "Level (m NHN)"
    municipality: str = ""
    lat: float = np.nan
    lon: float = np.nan
    position_approximate: bool = False
    paper_station: str = ""
    simulated: bool = False

    @property
    def key(self) -> str:
        return f"{self.entry}:{self.station_id}"


def as_requested(station: Station, request: StationRequest, rules: SeriesRules, one_of_many: bool) -> Station:
    """Apply the request's name and position, and say where the stretch falls short."""
    name = station.station_name
    if request.name:
        name = f"{request.name}: {name}" if one_of_many else request.name
    if request.lat is not None and request.lon is not None:
        station = replace(station, lat=request.lat, lon=request.lon, position_approximate=False)
    return replace(
        station,
        station_name=name,
        paper_station=request.paper_station or "",
        reason=station.reason or _why_too_short(station.stretch, request, rules),
        note=" ".join(filter(None, (station.note, _shortfall(station.stretch, request)))),
    )


def unmatched_selector(entry: int, request: StationRequest, reason: str) -> Station:
    """A selector that matches no well keeps a row, to say so."""
    label = request.name or request.municipality or request.name_contains or "All stations"
    return Station(entry, label, label, "portal", reason=reason, paper_station=request.paper_station or "")


def as_tables(stations: Iterable[Station]) -> StationSeries:
    rows, stretches = [], {}
    for station in stations:
        rows.append({**vars(station), "key": station.key, **_extent(station.stretch)})
        if station.stretch:
            stretches[station.key] = station.stretch
    series: dict[str, Any] = {}
    if stretches:
        series = dict(
            zip(Stretch._fields, map(np.concatenate, zip(*stretches.values(), strict=True)), strict=True)
        )
        series["key"] = np.repeat(
            np.array(list(stretches), object), [len(s.year) for s in stretches.values()]
        )
    return StationSeries(typed_table(rows, STATION_COLUMNS), typed_table(series, SERIES_COLUMNS))


def _extent(stretch: Stretch | None) -> dict[str, int]:
    if stretch is None:
        return {}
    (first, last), nobs = stretch.span, len(stretch.year)
    return {
        "first_year": first,
        "last_year": last,
        "nobs": nobs,
        "interpolated_years": nobs - stretch.observed_years,
    }


def _why_too_short(stretch: Stretch | None, request: StationRequest, rules: SeriesRules) -> str:
    if stretch is None:
        where = " in the years asked for" if any(request.years) else ""
        return (
            f"no observed year{where}; a year needs readings with no gap of more than "
            f"{rules.max_gap_months} months"
        )
    if stretch.observed_years < rules.min_years:
        first, last = stretch.span
        return (
            f"too short: its longest stretch, {first} to {last}, has {stretch.observed_years} "
            f"of the {rules.min_years} observed years needed"
        )
    return ""


def _shortfall(stretch: Stretch | None, request: StationRequest) -> str:
    if stretch is None or all(
        asked in (None, got) for asked, got in zip(request.years, stretch.span, strict=True)
    ):
        return ""
    asked = f"{request.years[0] or 'the start'} to {request.years[1] or 'the present'}"
    return "The data allow only {} to {}, of {} asked for.".format(*stretch.span, asked)
