"""From a study's findings to the files that people read."""

from pathlib import Path

from gwurt.findings import Findings
from gwurt.report.figures import write_map, write_station_figures
from gwurt.report.geopackage import write_geopackage
from gwurt.report.latex import results_latex
from gwurt.report.page import featured_stations, report_html
from gwurt.report.paper_table import paper_table
from gwurt.report.station_texts import station_texts
from gwurt.storage import write_text


def build_report(findings: Findings, folder: Path) -> None:
    """Write report.html, results.tex, stations.gpkg and figures/ into a fresh folder."""
    figure_folder = folder / "figures"
    figure_folder.mkdir(parents=True, exist_ok=True)
    stations = station_texts(findings)
    tested = stations[stations["tested"]]
    table = paper_table(findings, tested["id"])
    map_image = write_map(stations, findings.about.simulated, figure_folder)
    images = write_station_figures(findings, featured_stations(findings, stations), figure_folder)
    write_text(folder / "report.html", report_html(findings, stations, table, map_image, images))
    write_text(folder / "results.tex", results_latex(findings.about, tested, table))
    write_geopackage(findings, folder / "stations.gpkg")
