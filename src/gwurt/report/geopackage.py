"""The stations with their results, as a GeoPackage."""

from datetime import UTC, datetime
from pathlib import Path

import geopandas as gpd
import pyogrio

from gwurt.findings import About, Findings


def write_geopackage(findings: Findings, path: Path) -> None:
    """One layer with the columns of summary.csv. A station without a position has a row but no point."""
    summary, about = findings.summary, findings.about
    lon, lat = summary["lon"].astype(float), summary["lat"].astype(float)
    points = gpd.GeoSeries.from_xy(lon, lat, crs=4326).where(lon.notna() & lat.notna(), None)
    warning = "SIMULATED DATA, not measurements. " if about.simulated else ""
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": _timestamp(about)})
    try:
        pyogrio.write_dataframe(
            gpd.GeoDataFrame(summary, geometry=points),
            path,
            layer="stations",
            driver="GPKG",
            geometry_type="Point",
            use_arrow=True,
            dataset_options={"VERSION": "1.2"},  # older QGIS warns about later versions
            layer_options={"DESCRIPTION": f"{warning}Groundwater trend verdicts of the study {about.study}."},
        )
    finally:
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": None})


def _timestamp(about: About) -> str:
    """In the one form that the standard allows."""
    created = datetime.fromisoformat(about.created)
    return (created.astimezone(UTC) if created.tzinfo else created).strftime("%Y-%m-%dT%H:%M:%S.000Z")
