"""What the map shows: its frame, the stations in it, and a note on those that are not."""

from dataclasses import dataclass
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from gwurt.report.formatting import count_of

STATES_FILE = Path(__file__).parent / "data" / "germany_states.geojson"
UTM_32N = 25832  # the projection of NRW's own maps
# Further from Germany than this, its states would shrink to a blot.
LONGITUDES, LATITUDES = (2.0, 19.0), (45.0, 57.0)
MOST_LABELS = 30


@dataclass(frozen=True)
class MapLayout:
    states: gpd.GeoDataFrame  # with `is_nrw`
    stations: pd.DataFrame  # those drawn, with `x` and `y` as shares of the frame, from the lower left
    west: float  # the square frame, in metres
    south: float
    side: float
    only_nrw: bool  # Germany then goes into an inset
    notes: list[str]

    @property
    def labelled(self) -> bool:
        return len(self.stations) <= MOST_LABELS


def lay_out_map(stations: pd.DataFrame) -> MapLayout:
    """`stations` are the rows of station_texts."""
    states = gpd.read_file(STATES_FILE).to_crs(UTM_32N)
    states["is_nrw"] = states["hasc"] == "DE.NW"
    wanted = stations if len(stations) <= MOST_LABELS else stations[stations["tested"]]
    drawn = wanted[wanted["lon"].between(*LONGITUDES) & wanted["lat"].between(*LATITUDES)]
    points = gpd.GeoSeries.from_xy(drawn["lon"], drawn["lat"], crs=4326).to_crs(UTM_32N)
    positions = points.get_coordinates().to_numpy()

    nrw = states[states["is_nrw"]].total_bounds.reshape(2, 2)
    only_nrw = len(drawn) > 0 and bool(((positions > nrw[0] - 20e3) & (positions < nrw[1] + 20e3)).all())
    shown = np.vstack([nrw if only_nrw else states.total_bounds.reshape(2, 2), positions])
    side = 1.1 * np.ptp(shown, axis=0).max()
    west, south = (shown.min(axis=0) + shown.max(axis=0) - side) / 2
    drawn = drawn.assign(x=(positions[:, 0] - west) / side, y=(positions[:, 1] - south) / side)
    return MapLayout(states, drawn, west, south, side, only_nrw, _notes(stations, wanted, drawn))


def _notes(stations: pd.DataFrame, wanted: pd.DataFrame, drawn: pd.DataFrame) -> list[str]:
    unplaced = int(wanted[["lat", "lon"]].isna().any(axis=1).sum())
    left_out = {
        "not tested": len(stations) - len(wanted),
        "without coordinates": unplaced,
        "far outside Germany": len(wanted) - len(drawn) - unplaced,
    }
    causes = [f"{count_of(number, 'station')} {cause}" for cause, number in left_out.items() if number]
    notes = [f"Not on the map: {'; '.join(causes)}."] if causes else []
    if approximate := int(drawn["position_approximate"].sum()):
        mark = " (≈)" if len(drawn) <= MOST_LABELS else ""
        notes.append(f"The position of {count_of(approximate, 'station')} is approximate{mark}.")
    return notes
