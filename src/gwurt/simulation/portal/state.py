"""The simulated state: its stations, and all their readings."""

from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd

from gwurt.simulation.portal.weather import simulate_responses
from gwurt.simulation.portal.wells import Truth, simulate_well
from gwurt.simulation.processes import stream

STATIONS = 71_000
LONG_SHARE, SHORT_SHARE = 0.095, 0.43  # the rest have no published levels
MASKED_SHARE, UNPLACED_SHARE = 0.4, 0.01
# A rough outline well inside the state, in EPSG:25832.
OUTLINE = (
    "POLYGON ((305000 5610000, 345000 5600000, 400000 5640000, 445000 5645000, 465000 5700000, "
    "515000 5720000, 490000 5790000, 455000 5760000, 400000 5790000, 355000 5775000, 345000 5738000, "
    "300000 5735000, 310000 5700000, 296000 5655000, 305000 5610000))"
)


class State(NamedTuple):
    stations: pd.DataFrame  # the portal's columns, and `ground_cm`
    readings: pd.DataFrame  # station (a row of `stations`), day, level_cm, dry, empty
    truth: pd.DataFrame


def simulate_state(scale: float, seed: int) -> State:
    rng, count = stream(seed, "state"), max(round(STATIONS * scale), 20)
    kind = rng.permutation(count) / count
    has_levels = kind < LONG_SHARE + SHORT_SHARE
    stations = _stations(rng, has_levels)
    rows, ground = np.flatnonzero(has_levels).astype(np.int32), stations["ground_cm"].to_numpy()
    responses = simulate_responses(seed)
    wells = [simulate_well(rng, kind[row] < LONG_SHARE, ground[row], responses) for row in rows]
    readings = {
        "station": np.repeat(rows, [len(well.day) for well in wells]),
        **{
            name: np.concatenate([getattr(well, name) for well in wells])
            for name in ("day", "level_cm", "dry", "empty")
        },
    }
    truth = pd.DataFrame([well.truth for well in wells], columns=Truth._fields).astype(
        {"true_step_year": "Int64"}
    )
    truth.insert(0, "station_id", stations["messstelle_id"].to_numpy()[rows])
    return State(stations, pd.DataFrame(readings, copy=False), truth)


def _stations(rng: np.random.Generator, has_levels: np.ndarray) -> pd.DataFrame:
    count = len(has_levels)
    points = gpd.GeoSeries.from_wkt([OUTLINE]).sample_points(count, rng=rng).get_coordinates().to_numpy()
    east, north = rng.permutation(points).astype(int).T
    privacy = rng.random(count)
    town = 100 * (east // 20_000) + north // 20_000 - 280
    return pd.DataFrame(
        {
            "sl_nr": np.arange(1, count + 1),
            "messstelle_id": [
                f"{n:09}" for n in 10_000_000 + np.sort(rng.choice(280_000_000, count, replace=False))
            ],
            "name": [f"SIMULATED Brunnen Süd {n}, flach".ljust(40) for n in range(1, count + 1)],
            "e32": _as_published(east, privacy),
            "n32": _as_published(north, privacy),
            "gemeinde_name": [f"Simulated town {number}" for number in town],
            "freigabe_wstd": np.where(has_levels | (rng.random(count) < 0.5), "ja", "nein"),
            "freigabe_lage": np.where(privacy < MASKED_SHARE, "nein", "ja"),
            "wasserstandsmessstelle": np.where(has_levels, "ja", "nein"),
            "messstellenart": "GW-Messstelle",
            "ground_cm": rng.integers(1000, 20_000, count),
        }
    )


def _as_published(metres: np.ndarray, privacy: np.ndarray) -> pd.Series:
    text = pd.Series(metres).astype(str)
    text = text.mask(privacy < MASKED_SHARE, text.str[:-2] + "xx")
    return text.mask(privacy < UNPLACED_SHARE, "xx").mask(privacy < UNPLACED_SHARE / 5, "")
