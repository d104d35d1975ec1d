"""A station's figures: the annual means with their trend, and the Lasso path."""

import textwrap
from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from gwurt.report import style
from gwurt.report.formatting import format_number, shortened
from gwurt.report.symbols import DIRECTIONS

WIDTH, BODY_HEIGHT, HEIGHT = 4.8, 3.0, 3.5  # inches
BODY = Bbox.from_bounds(0, 0, WIDTH, BODY_HEIGHT)  # without the heading, which the page has in its text
# Dry and interpolated years have marks of their own.
BANDED_WARNINGS = {"jump": "jump", "outlier": "outlier", "flat": "flat stretch"}
KNOT_TESTS = {"tau": r"$\tau$", "tau_ie": r"$\breve{\tau}$"}

Station = Mapping[str, Any]  # a row of station_texts


def trend_figure(station: Station, series: pd.DataFrame, warnings: pd.DataFrame, simulated: bool) -> Figure:
    figure = _headed_figure(station, station["headline"], simulated)
    figure.subplots_adjust(top=(BODY_HEIGHT - (0.25 if simulated else 0.1)) / HEIGHT)
    axes = figure.subplots()
    _draw_series(axes, series, station["direction"])
    _draw_warnings(axes, warnings)
    axes.set_xlabel("Hydrological year")
    axes.set_ylabel(_level_label(station["level_label"]), size=8.5)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.margins(x=0.02, y=0.08)
    _add_legend(figure, axes)
    _make_room_for_labels(figure, axes)
    return figure


def lasso_figure(station: Station, paths: pd.DataFrame, simulated: bool) -> Figure:
    figure = _headed_figure(station, "Adaptive Lasso paths, adjusted for a linear trend", simulated)
    tests = [test for test in KNOT_TESTS if (paths["test"] == test).any()]
    figure.subplots_adjust(top=(BODY_HEIGHT - (0.48 if simulated else 0.3)) / HEIGHT, wspace=0.12)
    panels = figure.subplots(1, len(tests), sharey=True, squeeze=False)[0]
    for axes, test in zip(panels, tests, strict=True):
        _draw_path(axes, paths[paths["test"] == test], KNOT_TESTS[test])
    panels[0].set_ylabel("Coefficient", size=8.5)
    panels[0].yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    _add_legend(figure, panels[0])
    _make_room_for_labels(figure, panels[0])
    return figure


def _headed_figure(station: Station, subtitle: str, simulated: bool) -> Figure:
    figure = Figure(figsize=(WIDTH, HEIGHT))
    style.write_fitted(figure, 0.1, HEIGHT - 0.22, shortened(station["name"], 60), size=11, weight="bold")
    style.write_fitted(figure, 0.1, HEIGHT - 0.41, subtitle, size=8.5, color=style.MUTED)
    if simulated:
        style.stamp_simulated(figure, WIDTH - 0.15, BODY_HEIGHT - 0.05)
    return figure


def _make_room_for_labels(figure: Figure, axes: Axes) -> None:
    """Fit the margins to the tick labels and the legend, once: a layout engine would for every format."""
    labels = axes.yaxis.get_tightbbox()
    assert labels is not None
    left = axes.get_position().x0 + (0.08 - labels.x0 / figure.dpi) / WIDTH
    bottom = (figure.legends[0].get_window_extent().y1 / figure.dpi + 0.48) / HEIGHT
    figure.subplots_adjust(left=left, bottom=bottom, right=1 - 0.17 / WIDTH)


def _level_label(label: str) -> str:
    return "\n".join(map(style.plain_text, textwrap.wrap(shortened(label or "Level (m)", 64), 36)))


def _add_legend(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(
        handles, labels, loc="lower center", ncols=3, columnspacing=1.2, handlelength=1.8, borderaxespad=0.1
    )


def _draw_series(axes: Axes, series: pd.DataFrame, direction: str) -> None:
    # Years without a value break the line.
    level = series.set_index("year")["level"].reindex(range(series["year"].min(), series["year"].max() + 1))
    axes.plot(level.index, level, color=style.WATER, lw=1.2, marker="o", ms=2.2, label="annual mean")
    if series["fitted"].notna().any():
        colour = DIRECTIONS[direction].colour
        axes.plot(
            series["year"], series["fitted"], color=colour, lw=1.5, ls=(0, (4, 2)), label="linear trend"
        )
    if len(filled := series[series["interpolated"]]):
        axes.plot(
            filled["year"], filled["level"], "o", ms=5, mfc="white", mec=style.INK, label="interpolated"
        )
    if len(dry := series[series["dry_readings"] > 0]):
        axes.plot(dry["year"], dry["level"], "x", ms=5.5, color=style.INK, label="dry readings")


def _draw_warnings(axes: Axes, warnings: pd.DataFrame) -> None:
    banded = warnings[warnings["kind"].isin(list(BANDED_WARNINGS))].dropna(subset=["first_year", "last_year"])
    label = "warning: " + ", ".join(BANDED_WARNINGS[kind] for kind in banded["kind"].unique())
    for first, last in zip(banded["first_year"], banded["last_year"], strict=True):
        axes.axvspan(first - 0.5, last + 0.5, color=style.WARNING, lw=0, zorder=0, label=label)
        label = "_once is enough"


def _draw_path(axes: Axes, path: pd.DataFrame, symbol: str) -> None:
    start = 1.15 * path["knot"].max() or 1.0  # some way before the first knot, where all are zero
    lag_label = "lagged differences"
    for term, steps in path.groupby("term", sort=False):
        knots, coefficients = [start, *steps["knot"]], [0, *steps["coefficient"]]
        if term == "level":
            axes.plot(knots, coefficients, color=style.WATER, lw=2.2, zorder=3, label="lagged level")
        else:
            axes.plot(knots, coefficients, color="#98a2ab", lw=1, label=lag_label)
            lag_label = "_once is enough"
    title = f"{symbol}: the level never enters"
    if len(entry := path.loc[path["level_enters"], "knot"]):
        title = f"{symbol} = {format_number(entry.iloc[0])}"
        axes.axvline(entry.iloc[0], color=style.INK, lw=0.8, ls=":")
        axes.plot(
            entry.iloc[0], 0, "D", ms=6, mfc="white", mec=style.INK, mew=1.3, zorder=4, label="its knot"
        )
    axes.set_title(title, size=10.5)
    axes.set_xlim(start, -0.04 * start)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_xlabel(r"Penalty $\lambda/\hat{\sigma}^2$")
