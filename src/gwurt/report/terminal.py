"""Results as plain text."""

import re
import textwrap
from collections.abc import Iterator
from typing import Any

import pandas as pd

from gwurt.findings import Findings
from gwurt.report.formatting import format_level, format_pvalue, format_signed
from gwurt.report.paper_table import CLASSIFIERS

WIDTH = 100
SIMULATED = "SIMULATED DATA: not measurements."
MOST_LINES = 12
CHANGES = {
    "gained": "now tested",
    "lost": "no longer tested",
    "new_years": "new years",
    "dropped_years": "years dropped",
    "revised": "values revised",
    "flipped": "decision flipped",
}
TRENDS = {"c": "Around a constant (c)", "ct": "Around a linear trend (ct)"}
READING_GUIDE = (
    "A small p-value speaks against a unit root, that is, against a level that wanders and never returns. "
    "A large one proves nothing. The bootstrap p-value is the safer of the two."
)


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def news(findings: Findings) -> str:
    """The verdicts of a run, and what has changed since the last snapshot."""
    summary, about, changes = findings.summary, findings.about, findings.changes
    lines = [SIMULATED] if about.simulated else []
    if len(summary) <= MOST_LINES:
        lines += [
            f"{row.station_name}: {row.verdict or 'Not tested: ' + row.reason}"
            for row in summary.itertuples()
        ]
    else:
        count = summary["direction"].value_counts().reindex(["falling", "rising", "none"], fill_value=0)
        lines.append(
            f"{count.sum():,} of {len(summary):,} stations tested: {count['falling']:,} falling, "
            f"{count['rising']:,} rising, {count['none']:,} with no trend shown."
        )
    if about.previous_snapshot:
        lines.append(f"Since snapshot {about.previous_snapshot}:")
        lines += [f"  {line}" for line in _changes(changes)]
    return printable("\n".join(lines))


def _changes(changes: pd.DataFrame) -> Iterator[str]:
    if changes.empty:
        yield "No new years, revised values, stations or decisions; only other figures or notes differ."
    for kind, rows in changes.groupby("kind", sort=False):
        if len(rows) > MOST_LINES:
            yield f"{rows['station_id'].nunique():,} stations: {CHANGES[kind]} (see the report)"
        else:
            yield from (f"{row.station_name}: {CHANGES[kind]}: {row.detail}" for row in rows.itertuples())


def file_report(summary: pd.DataFrame, results: pd.DataFrame, alpha: float) -> str:
    """Everything about the wells of one file, in words and numbers."""
    blocks = [SIMULATED] if summary["simulated"].any() else []
    blocks.append(_wrap(summary["understood"].iloc[0]))
    of_station = dict(list(results.groupby("station_id")))
    for station in summary.itertuples():
        if station.status == "tested":
            blocks.append("\n".join(_station(station, of_station[station.station_id], alpha)))
        else:
            blocks.append(f"{station.station_name}\n" + _wrap(f"Not tested: {station.reason}.", "  "))
    if len(results):
        blocks.append(_wrap(READING_GUIDE))
    return printable("\n\n".join(blocks))


def _station(station: Any, results: pd.DataFrame, alpha: float) -> Iterator[str]:
    yield f"{station.station_name}, {station.first_year} to {station.last_year} ({station.nobs} years)"
    sentences = (
        f"{station.verdict}.",
        f"The interval is at {format_level(1 - alpha)}. As description only: the fitted line changes by "
        f"{format_signed(station.fitted_change_cm, 0)} cm over the record.",
        f"P-values: trend test {format_pvalue(station.trend_pvalue)}, "
        f"robust unit root test {format_pvalue(station.robust_pvalue)}.",
        station.note,
        station.warnings and f"Warning: {station.warnings}",
    )
    yield from (_wrap(sentence, "  ") for sentence in sentences if sentence)
    for trend, rows in results.groupby("trend", sort=False):
        first, decisions = rows.iloc[0], rows.set_index("test")["stationary"]
        reverts = "" if first["rho"] < 0 else ", so the series does not revert"
        yield f"\n  {TRENDS[trend]}: {first['lags']} lags, rho = {first['rho']:.3f}{reverts}"
        yield f"    {'test':<8}{'statistic':>11}{'p-value':>10}{'bootstrap':>11}  BIC keeps the level"
        for row in rows.dropna(subset="statistic").itertuples():
            bootstrap = "off" if pd.isna(row.pvalue_bootstrap) else format_pvalue(row.pvalue_bootstrap)
            kept = (
                ("  yes" if decisions[CLASSIFIERS[row.test]] else "  no") if row.test in CLASSIFIERS else ""
            )
            pvalue = format_pvalue(row.pvalue, row.pvalue_bound)
            yield f"    {row.test:<8}{row.statistic:>11.4f}{pvalue:>10}{bootstrap:>11}{kept}"


def _wrap(text: str, indent: str = "") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
