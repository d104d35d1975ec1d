"""The region that a position lies in."""

import json
from typing import NamedTuple

import numpy as np
import shapely

from gwurt.borders import STATES_FILE
from gwurt.sources.dwd.regions import find_region

KM_PER_DEGREE = np.array([111.2 * np.cos(np.radians(51)), 111.2])
# The outlines are coarse. They cut off shores, small islands and bends of a border.
DOUBT_KM = 3
REACH_KM = 12


class Located(NamedTuple):
    region: str  # "" outside Germany
    is_inside: bool = False
    neighbour: str = ""  # another region that is too near to rule out


def locate(lat: np.ndarray, lon: np.ndarray) -> list[Located]:
    features = json.loads(STATES_FILE.read_bytes())["features"]
    regions = [find_region(feature["properties"]["name"]) or "" for feature in features]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    states = shapely.transform(np.array(shapes), lambda degrees: degrees * KM_PER_DEGREE)
    # An unknown position is put far from every state.
    points = shapely.points(np.nan_to_num(np.column_stack([lon, lat])) * KM_PER_DEGREE)
    shapely.prepare(states)
    inside = shapely.intersects(states[:, np.newaxis], points)
    distance = np.where(inside, 0, np.inf)
    reach = np.where(inside.any(axis=0), DOUBT_KM, REACH_KM)
    state, point = np.nonzero(shapely.dwithin(states[:, np.newaxis], points, reach) & ~inside)
    distance[state, point] = shapely.distance(states[state], points[point])
    # A city state may overlap the state around it, so of equally near ones the smallest comes first.
    area = np.broadcast_to(shapely.area(states)[:, np.newaxis], distance.shape)
    nearest = np.lexsort((area, distance), axis=0)[:2].T
    return [
        Located(
            regions[first] if km[first] < np.inf else "",
            bool(km[first] == 0),
            regions[second] if km[second] <= km[first] + DOUBT_KM < np.inf else "",
        )
        for (first, second), km in zip(nearest, distance.T, strict=True)
    ]
