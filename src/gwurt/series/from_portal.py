"""The portal's stations that ids and selectors ask for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gwurt.series.annual import AnnualRecord, annual_means
from gwurt.series.request import StationRequest
from gwurt.series.rules import SeriesRules
from gwurt.series.stations import Station, as_requested, unmatched_selector
from gwurt.series.stretch import Stretch, longest_stretch
from gwurt.sources.lanuv.search import contain_all, in_municipality
from gwurt.sources.lanuv.store import BUCKETS, bucket_of, read_store

NO_RECORD = AnnualRecord(np.empty(0, np.int64), np.empty(0), np.empty(0, np.int64))
NO_MUNICIPALITIES = (
    "this station archive names no municipalities, as in the 2021 layout; select by id or name"
)


def portal_stations(
    requests: Mapping[int, StationRequest],
    catalogue: pd.DataFrame,
    stores: Sequence[Path],
    rules: SeriesRules,
    part: int = 0,
    parts: int = 1,
) -> Iterator[Station]:
    """Only one bucket's readings are in memory at a time. `part` takes every `parts`-th bucket."""
    candidates = {entry: _candidates(request, catalogue) for entry, request in requests.items()}
    wanted = None if None in candidates.values() else set().union(*filter(None, candidates.values()))
    buckets = range(part, BUCKETS, parts) if wanted is None else sorted(set(map(bucket_of, wanted)))
    records: dict[str, AnnualRecord] = {}
    for readings in read_store(stores, buckets, wanted):
        records |= annual_means(readings, rules)

    needed = catalogue[catalogue["station_id"].isin(list(records if wanted is None else wanted))]
    listed = {row["station_id"]: row for row in needed.to_dict("records")}
    for entry, request in requests.items():
        if request.municipality and not catalogue["municipality"].any():
            yield unmatched_selector(entry, request, NO_MUNICIPALITIES)
        ids = candidates[entry]
        for station_id in sorted(records if ids is None else ids):
            record = records.get(station_id, NO_RECORD)
            if len(record.year) < (request.min_years or 0):
                continue  # spares most of the state the search for a stretch
            stretch = longest_stretch(record, request.years, rules)
            if _is_long_enough(record, stretch, request, rules):
                station = replace(
                    _station(entry, station_id, listed.get(station_id), record), stretch=stretch
                )
                yield as_requested(station, request, rules, one_of_many=request.is_selector)


def _candidates(request: StationRequest, catalogue: pd.DataFrame) -> set[str] | None:
    """The ids that the request could match, going by the list of stations. None for all."""
    if request.id:
        return {request.id}
    if request.is_statewide:
        return None
    if request.municipality:
        catalogue = catalogue[in_municipality(catalogue, request.municipality)]
    if request.name_contains:
        catalogue = catalogue[contain_all(catalogue["station_name"], [request.name_contains])]
    return set(catalogue["station_id"])


def _is_long_enough(
    record: AnnualRecord, stretch: Stretch | None, request: StationRequest, rules: SeriesRules
) -> bool:
    if request.min_years and (stretch is None or stretch.observed_years < request.min_years):
        return False
    if request.covers:
        covering = longest_stretch(record, request.covers, rules)
        return covering is not None and covering.span == request.covers
    return True


def _station(entry: int, station_id: str, listed: dict | None, record: AnnualRecord) -> Station:
    has_readings = len(record.year) > 0
    if listed is None:
        reason = "" if has_readings else "the portal has no station with this id"
        return Station(entry, station_id, station_id, "portal", reason=reason)
    reason = ""
    if not has_readings:
        reason = (
            "the archives hold no levels for it" if listed["published"] else "its levels are not published"
        )
    facts = {key: listed[key] for key in ("municipality", "lat", "lon", "position_approximate")}
    return Station(entry, station_id, listed["station_name"] or station_id, "portal", reason=reason, **facts)
