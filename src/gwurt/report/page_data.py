"""What the page's script needs to list any station and draw its series, packed small."""

import base64
from typing import Any

import numpy as np
import pandas as pd

from gwurt.findings import Findings
from gwurt.report.paper_table import PaperTable
from gwurt.report.station_figures import BANDED_WARNINGS

SORT_COLUMNS = ["nobs", "slope_cm_per_year", "trend_qvalue", "recovery_qvalue"]
UNUSED_TEXTS = ["headline", "direction"]
# assets/series.js undoes this packing.
LEVEL_STEPS = 2**16 - 1
INTERPOLATED_BIT, DRY_BIT = 1 << 14, 1 << 15


def table_data(stations: pd.DataFrame, map_symbols: pd.DataFrame) -> dict[str, Any]:
    """By column. Tested stations come first, so columns that only they fill end early."""
    texts = stations.select_dtypes(include=["str", "object"]).drop(columns=UNUSED_TEXTS)
    numbers = stations[SORT_COLUMNS].join(map_symbols.round(4))
    return {
        "count": len(stations),
        "texts": {name: _packed_texts(column) for name, column in texts.items()},
        "numbers": {name: _number_list(column) for name, column in numbers.items()},
    }


def detail_data(findings: Findings, stations: pd.DataFrame, table: PaperTable) -> dict[str, Any]:
    """Read only once a station is chosen."""
    rows = pd.Index(stations["id"])
    return {
        "tests": table,
        "series": _packed_series(findings.series, rows),
        "bands": _bands(findings.warnings, rows),
        "bandLabels": BANDED_WARNINGS,
    }


def _packed_texts(column: pd.Series) -> dict[str, list[Any]]:
    """Reasons and municipalities repeat by the thousand, so each is stored once."""
    column = _without_tail(column, column != "")
    codes, values = pd.factorize(column)
    if len(values) > len(column) / 2:
        return {"values": column.tolist()}
    return {"values": values.tolist(), "codes": codes.tolist()}


def _number_list(column: pd.Series) -> list[float | None]:
    column = _without_tail(column, column.notna()).astype(float).round(7)
    return list(column.astype(object).where(np.isfinite(column), None).tolist())


def _without_tail(column: pd.Series, filled: pd.Series) -> pd.Series:
    return column.head(np.flatnonzero(filled).max(initial=-1) + 1)


def _packed_series(series: pd.DataFrame, rows: pd.Index) -> dict[str, Any]:
    """Four bytes a year: the year with its flags, and the level as a step within the station's range."""
    series = series.assign(row=rows.get_indexer(series["station_id"])).drop(columns="station_id")
    series = series[(series["row"] >= 0) & series["level"].notna()].sort_values(["row", "year"])
    ranges = series.groupby("row")["level"].agg(low="min", high="max").reindex(range(len(rows)))
    row = series["row"].to_numpy()
    low, span = ranges["low"].to_numpy(float)[row], (ranges["high"] - ranges["low"]).to_numpy(float)[row]
    steps = np.rint(LEVEL_STEPS * (series["level"].to_numpy(float) - low) / np.where(span > 0, span, 1))
    years = (
        series["year"].to_numpy(int)
        + INTERPOLATED_BIT * series["interpolated"].to_numpy(bool)
        + DRY_BIT * (series["dry_readings"].fillna(0).to_numpy(int) > 0)
    )
    return {
        "lengths": _base64(np.bincount(row, minlength=len(rows)), "<u2"),
        "ranges": _base64(ranges.to_numpy(float), "<f8"),
        "lines": _base64(_fitted_lines(series), "<f8"),
        "points": _base64(np.column_stack([years, steps]), "<u2"),
    }


def _fitted_lines(series: pd.DataFrame) -> np.ndarray:
    """Year and level at both ends of each line. Only tested stations, which come first, have one."""
    lines = series.dropna(subset="fitted").groupby("row")[["year", "fitted"]]
    ends = pd.concat([lines.first(), lines.last()], axis=1).astype(float)
    return np.asarray(ends.reindex(range(np.max(ends.index.to_numpy(), initial=-1) + 1)))


def _base64(values: np.ndarray, dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes(order="C")).decode()


def _bands(warnings: pd.DataFrame, rows: pd.Index) -> list[tuple[int, str, int, int]]:
    banded = warnings[warnings["kind"].isin(list(BANDED_WARNINGS))].dropna(subset=["first_year", "last_year"])
    years = (banded[name].astype(int).tolist() for name in ("first_year", "last_year"))
    return list(
        zip(rows.get_indexer(banded["station_id"]).tolist(), banded["kind"].tolist(), *years, strict=True)
    )
