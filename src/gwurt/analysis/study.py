"""Joining the batches into the tables of a study."""

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gwurt.analysis.columns import ANSWER_COLUMNS, Assessment, StudyTables
from gwurt.analysis.multiplicity import qvalues
from gwurt.series.request import StationRequest
from gwurt.series.stations import STATION_COLUMNS, as_tables, unmatched_selector
from gwurt.tables import typed_table

LEADING_COLUMNS = {"station_id": "str", "station_name": "str", "status": "str", "reason": "str"}
SUMMARY_COLUMNS = LEADING_COLUMNS | ANSWER_COLUMNS | STATION_COLUMNS
STRETCH = ["station_id", "station_name", "first_year", "last_year", "nobs"]
SERIES = ["station_id", "year", "level", "interpolated", "dry_readings", "fitted", "simulated"]


def join_batches(batches: Sequence[Assessment], requests: Sequence[StationRequest]) -> StudyTables:
    """Stations come in the order of the config, whichever batch they were in."""
    stations, series, tests, warnings = (
        pd.concat(tables, ignore_index=True) for tables in zip(*batches, strict=True)
    )
    stations = _with_distinct_ids(_without_repeats(_with_selector_notes(stations, requests), requests))
    summary = typed_table(
        stations.assign(
            status=np.where(stations["reason"] == "", "tested", "not_tested"),
            trend_qvalue=qvalues(stations["trend_pvalue"]),
            recovery_qvalue=qvalues(stations["recovery_pvalue"]),
        ),
        SUMMARY_COLUMNS,
    )

    def labelled(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
        return summary[["key", *columns]].merge(table, on="key").drop(columns="key")

    results = labelled(tests, [*STRETCH, "simulated"])
    return StudyTables(
        summary.drop(columns=["key", "entry"]),
        results[[*results.columns.drop("simulated"), "simulated"]],
        labelled(series, ["station_id", "simulated"])[SERIES],
        labelled(warnings, ["station_id"]),
    )


def _with_selector_notes(stations: pd.DataFrame, requests: Sequence[StationRequest]) -> pd.DataFrame:
    matches = stations["entry"].value_counts()
    unmatched = []
    for entry, request in enumerate(requests):
        count = matches.get(entry, 0)
        if count == 0:
            unmatched.append(
                unmatched_selector(entry, request, f"the portal has no well {request.selection}")
            )
        elif count > 1 and request.is_selector and not request.is_statewide:
            rows = stations["entry"] == entry
            note = f"One of {count} wells {request.selection}. " + stations.loc[rows, "note"]
            stations.loc[rows, "note"] = note.str.strip()
    stations = pd.concat([stations, as_tables(unmatched).stations], ignore_index=True)
    # Parts of one selector arrive in any order; the wells of a file keep theirs.
    order = stations["station_id"].where(stations["source"] == "portal", "")
    return stations.assign(order=order).sort_values(["entry", "order"], kind="stable", ignore_index=True)


def _without_repeats(stations: pd.DataFrame, requests: Sequence[StationRequest]) -> pd.DataFrame:
    """A portal well that a selector finds again would count twice in the q-values. The named one stays."""
    found = stations["entry"].map(lambda entry: requests[entry].is_selector + requests[entry].is_statewide)
    named_first = stations.loc[found.sort_values(kind="stable").index]
    repeated = named_first.duplicated(["source", "station_id", "first_year", "last_year", "reason"])
    return stations[~(repeated.sort_index() & (found > 0))].reset_index(drop=True)


def _with_distinct_ids(stations: pd.DataFrame) -> pd.DataFrame:
    """The second `well` becomes `well_2`."""
    taken = set(stations["station_id"])
    for row in stations.index[stations["station_id"].duplicated()]:
        candidates = (f"{stations.at[row, 'station_id']}_{n}" for n in itertools.count(2))
        stations.at[row, "station_id"] = free = next(name for name in candidates if name not in taken)
        taken.add(free)
    return stations
