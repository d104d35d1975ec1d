"""Writes the figure files, and hands the page its copies of them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from gwurt.findings import Findings
from gwurt.report import station_figures, station_map, style
from gwurt.report.file_names import file_stem
from gwurt.report.map_layout import lay_out_map


@dataclass(frozen=True)
class MapImage:
    source: str  # a data URI, or "" if no station is on the map
    symbols: pd.DataFrame  # `x` and `y` from 0 to 1, indexed like the stations
    notes: list[str]


def write_map(stations: pd.DataFrame, simulated: bool, folder: Path) -> MapImage:
    layout = lay_out_map(stations)
    with style.figure_style():
        figure, symbols = station_map.map_figure(layout, simulated)
        style.save_figure(figure, folder / "map")
        if layout.labelled:
            source = style.data_uri(figure, crop=station_map.BODY) if len(symbols) else ""
        else:  # thousands of vector symbols would make the page slow to scroll
            source = style.image_uri((folder / "map.png").read_bytes(), "png")
    return MapImage(source, symbols, layout.notes)


def write_station_figures(
    findings: Findings, stations: pd.DataFrame, folder: Path
) -> dict[str, dict[str, str]]:
    """Data URIs by station id and kind of figure. Only `figure_ids` also get files."""
    images: dict[str, dict[str, str]] = defaultdict(dict)
    with style.figure_style():
        for station in stations.to_dict("records"):
            for kind, figure in _station_figures(findings, station):
                if station["id"] in findings.about.figure_ids:
                    style.save_figure(figure, folder / f"{kind}_{file_stem(station['id'])}")
                images[station["id"]][kind] = style.data_uri(figure, crop=station_figures.BODY)
    return images


def _station_figures(findings: Findings, station: station_figures.Station) -> Iterator[tuple[str, Figure]]:
    series, warnings, paths = (
        table[table["station_id"] == station["id"]]
        for table in (findings.series, findings.warnings, findings.lasso_paths)
    )
    simulated = findings.about.simulated
    if series["level"].notna().any():
        yield "trend", station_figures.trend_figure(station, series.sort_values("year"), warnings, simulated)
    if len(paths):
        yield "lasso", station_figures.lasso_figure(station, paths, simulated)
