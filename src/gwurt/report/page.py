"""report.html: gathers the parts and fills the template."""

import calendar
import json
from datetime import datetime

import pandas as pd

from gwurt.findings import Findings
from gwurt.report.answer import answer
from gwurt.report.changes import change_groups
from gwurt.report.comparison import comparisons
from gwurt.report.figures import MapImage
from gwurt.report.page_data import detail_data, table_data
from gwurt.report.paper_table import TESTS, TRENDS, Cell, PaperTable, Row
from gwurt.report.rendering import render_html
from gwurt.report.symbols import DIRECTIONS, RECOVERIES

SMALL_STUDY = 40  # up to this many stations are all on the page, without scripts
LARGE_PAGE_ROWS = 20


def featured_stations(findings: Findings, stations: pd.DataFrame) -> pd.DataFrame:
    """Those that the page shows in full from the start."""
    return (
        stations if len(stations) <= SMALL_STUDY else stations[stations["id"].isin(findings.about.figure_ids)]
    )


def report_html(
    findings: Findings,
    stations: pd.DataFrame,
    table: PaperTable,
    map_image: MapImage,
    images: dict[str, dict[str, str]],
) -> str:
    about = findings.about
    featured = featured_stations(findings, stations)
    complete = len(featured) == len(stations)
    page_rows = max(len(stations), 1) if complete else LARGE_PAGE_ROWS
    return render_html(
        "report.html",
        about=about,
        created=datetime.fromisoformat(about.created),
        first_month=calendar.month_name[about.config["series"]["first_month"]],
        answer=answer(findings),
        total=len(stations),
        tested=int(stations["tested"].sum()),
        counts=stations["symbol"].value_counts().to_dict(),
        complete=complete,
        page_rows=page_rows,
        first_rows=_records(stations.head(page_rows)),
        featured=_records(featured),
        blank_station=dict.fromkeys([*stations.columns, "row"], ""),
        blank_row=Row(0, (Cell("", "", "", ""),) * len(TESTS)),
        images=images,
        map=map_image,
        paper_table=table,
        comparisons=comparisons(findings, stations),
        changes=change_groups(findings.changes),
        truth=findings.truth.astype({"false_share": float, "power": float}).to_dict("records"),
        credits_lanuv=_uses_lanuv_data(findings),
        config=json.dumps(about.config, indent=2, ensure_ascii=False, default=str),
        table_data=table_data(stations, map_image.symbols),
        detail_data=None if complete else detail_data(findings, stations, table),
        directions=DIRECTIONS,
        recoveries=RECOVERIES,
        trends=TRENDS,
    )


def _records(stations: pd.DataFrame) -> list[dict[str, object]]:
    return list(stations.assign(row=stations.index).to_dict("records"))


def _uses_lanuv_data(findings: Findings) -> bool:
    summary = findings.summary
    return not findings.about.simulated and bool(
        ((summary["source"] == "portal") | (summary["paper_station"] != "")).any()
    )
