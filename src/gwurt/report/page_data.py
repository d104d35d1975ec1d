"""What the page's script needs to list any station and show its card."""

import base64
import json
import zlib
from typing import Any

import numpy as np
import pandas as pd

from gwurt.report.paper_table import PaperTable

# What templates/station.html puts in a row. The other texts are for cards alone.
ROW_TEXTS = [
    *("id", "name", "whereabouts", "years", "symbol", "causes", "badges", "tags", "reason"),
    *("change", "total", "weather_part", "weather_interval", "half_life", "half_life_interval"),
    *("trend", "recovery", "slope", "interval", "trend_p", "trend_q", "recovery_p", "recovery_q"),
    *("box", "level_path", "fitted_path"),
]
SORTED_NUMBERS = [
    *("fitted_cm_per_year", "weather_cm_per_year", "half_life_months"),
    *("slope_cm_per_year", "trend_pvalue", "recovery_pvalue"),
]


def table_data(stations: pd.DataFrame, map_places: pd.DataFrame) -> dict[str, Any]:
    """By column."""
    numbers = stations[SORTED_NUMBERS].join(map_places.round(4))
    return {
        "count": len(stations),
        "texts": {name: _packed_texts(stations[name]) for name in ROW_TEXTS},
        "numbers": {name: _number_list(column) for name, column in numbers.items()},
    }


def card_data(stations: pd.DataFrame, table: PaperTable) -> str:
    """Deflated, since sentences repeat by the thousand, and in Base64."""
    texts = stations.select_dtypes(include=["str", "object"]).drop(columns=ROW_TEXTS)
    data = {"texts": {name: _packed_texts(column) for name, column in texts.items()}, "tests": table}
    text = json.dumps(data, separators=(",", ":"), check_circular=False)
    return base64.b64encode(zlib.compress(text.encode(), level=1)).decode()


def _packed_texts(column: pd.Series) -> dict[str, list[Any]]:
    """A text that repeats is stored once."""
    codes, values = pd.factorize(column)
    if len(values) > len(column) / 2:
        return {"values": column.tolist()}
    return {"values": values.tolist(), "codes": codes.tolist()}


def _number_list(column: pd.Series) -> list[float | None]:
    column = column.astype(float).round(7)
    return list(column.astype(object).where(np.isfinite(column), None).tolist())
