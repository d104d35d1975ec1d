"""The figure files of levels: a station's annual means, its Lasso path, and the overview of many stations."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from gwurt.report import style
from gwurt.report.cautions import BADGES, bands
from gwurt.report.formatting import format_number, localised, shortened
from gwurt.report.language import _
from gwurt.report.symbols import BAND, HIGHER, LOWER

WIDTH, BODY, LOWER_PANEL = 5.6, 3.1, 0.85  # inches; the body holds the plot and its legend
LINE = 0.15  # of small type
KNOT_TESTS = {"tau": r"$\tau$", "tau_ie": r"$\breve{\tau}$"}
UNLISTED = "_not in the legend"

Station = Mapping[str, Any]  # a row of station_texts


class SpokenNumbers(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return localised(super().__call__(x, pos))


def trend_figure(
    station: Station, series: pd.DataFrame, warnings: pd.DataFrame, simulated: bool, credit: str = ""
) -> Figure:
    # Years without a value break the lines.
    years = series.set_index("year").reindex(range(series["year"].min(), series["year"].max() + 1))
    linked = "weather_level" in years and years["weather_level"].notna().any()
    verdict = _("Not tested.")
    if station["tested"]:
        verdict = _("Trend test: {verdict} ({interval} cm a year).").format(
            verdict=station["trend"], interval=station["interval"]
        )
    weather = _("Weather: {name}.").format(name=shortened(station["weather"], 80))
    foot = " · ".join(filter(None, [station["tags"], f"{weather} {credit}" if linked else ""]))
    figure = _sheet(station["name"], [station["happened"], verdict], foot, simulated, lower_panel=linked)
    axes = figure.axes[0]
    axes.plot(years["level"], color=style.WATER, lw=1.3, marker="o", ms=2, zorder=3, label=_("annual mean"))
    if linked:
        axes.plot(years["weather_level"], color=style.WEATHER, lw=1.3, label=_("the weather alone"))
        gap = (
            100 * (years["level"] - years["weather_level"]).mask(years["interpolated"].astype(bool)).dropna()
        )
        _draw_bars(figure.axes[1], gap, _("Gap (cm)"), np.where(gap < 0, LOWER, HIGHER).tolist())
    if len(fitted := years["fitted"].dropna()):
        axes.plot(fitted, color=style.MUTED, lw=1.1, ls=(0, (4, 2)), label=_("fitted line"))
    _draw_cautions(axes, series, warnings)
    _finish_years(figure, station["level_label"])
    return figure


def overview_figure(
    overview: pd.DataFrame, title: str, caption: str, simulated: bool, credit: str = ""
) -> Figure:
    years = overview.set_index("year").reindex(range(overview["year"].min(), overview["year"].max() + 1))
    linked = years["weather"].notna().any()
    figure = _sheet(title, textwrap.wrap(caption, 88), credit if linked else "", simulated, lower_panel=True)
    axes, counts = figure.axes
    axes.plot(years["median"], color=style.WATER, lw=1.6, zorder=3, label=_("median"))
    axes.fill_between(
        years.index, years["low"], years["high"], color=BAND, lw=0, label=_("middle half of the stations")
    )
    if linked:
        axes.plot(years["weather"], color=style.WEATHER, lw=1.3, label=_("the weather alone"))
    _draw_bars(counts, years["wells"].dropna(), _("Stations"), [BAND])
    _finish_years(figure, _("Level about its mean (cm)"))
    return figure


def lasso_figure(station: Station, paths: pd.DataFrame, simulated: bool) -> Figure:
    tests = [test for test in KNOT_TESTS if (paths["test"] == test).any()]
    subtitle = [_("Adaptive Lasso paths, adjusted for a linear trend"), ""]  # and room for the panels' titles
    figure = _sheet(station["name"], subtitle, "", simulated, columns=len(tests))
    for axes, test in zip(figure.axes, tests, strict=True):
        _draw_path(axes, paths[paths["test"] == test], KNOT_TESTS[test])
    _finish(figure, _("Coefficient"))
    return figure


def _sheet(
    title: str, subtitle: list[str], foot: str, simulated: bool, lower_panel: bool = False, columns: int = 1
) -> Figure:
    """Heading, empty panels and foot. The figure grows with its text, so that all plots have one size."""
    foot_lines = textwrap.wrap(foot, 104)
    head, below = 0.42 + LINE * len(subtitle), LINE * len(foot_lines)
    height = head + BODY + LOWER_PANEL * lower_panel + below
    figure = Figure(figsize=(WIDTH, height))
    room = WIDTH - (1.75 if simulated else 0.2)
    style.write_fitted(figure, 0.1, height - 0.23, shortened(title, 80), room, size=11, weight="bold")
    for index, line in enumerate(subtitle):
        style.write_fitted(figure, 0.1, height - 0.42 - LINE * index, line, size=8, color=style.MUTED)
    for index, line in enumerate(reversed(foot_lines)):
        style.write_fitted(figure, 0.1, 0.07 + LINE * index, line, size=7, color=style.MUTED)
    if simulated:
        style.stamp_simulated(figure, WIDTH - 0.12, height - 0.1)
    heights = [BODY - 0.8, LOWER_PANEL - 0.2][: 1 + lower_panel]
    figure.subplots(len(heights), columns, sharex="col", sharey="row", height_ratios=heights)
    # Until `_finish`, the bottom margin marks where the legend goes.
    figure.subplots_adjust(top=1 - head / height, bottom=below / height, wspace=0.12, hspace=0.13)
    return figure


def _finish_years(figure: Figure, label: str) -> None:
    figure.axes[-1].set_xlabel(_("Hydrological year"))
    figure.axes[-1].xaxis.set_major_locator(MaxNLocator(9, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    for axes in figure.axes:
        axes.margins(x=0.015, y=0.08)
    _finish(figure, "\n".join(map(style.plain_text, textwrap.wrap(shortened(label, 70), 38))))


def _finish(figure: Figure, label: str) -> None:
    """Fit the margins to the tick labels and the legend, once: a layout engine would for every format."""
    first = figure.axes[0]
    first.set_ylabel(label, size=8.5)
    first.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    for axes in figure.axes:
        axes.xaxis.set_major_formatter(SpokenNumbers())
        axes.yaxis.set_major_formatter(SpokenNumbers())
    legend = figure.legend(
        *first.get_legend_handles_labels(),
        loc="lower center",
        bbox_to_anchor=(0.5, figure.subplotpars.bottom),
        ncols=3,
        fontsize=8,
        columnspacing=1.2,
        handlelength=1.8,
        borderaxespad=0.1,
    )
    figure.align_ylabels()
    overhang = -min(box.x0 for axes in figure.axes if (box := axes.yaxis.get_tightbbox())) / figure.dpi
    figure.subplots_adjust(
        left=figure.subplotpars.left + (0.08 + overhang) / WIDTH,
        right=1 - 0.2 / WIDTH,
        bottom=(legend.get_window_extent().y1 / figure.dpi + 0.48) / figure.get_figheight(),
    )


def _draw_bars(axes: Axes, values: pd.Series, label: str, colours: list[str]) -> None:
    """As one collection, which is many times as fast as `bar`."""
    bars = [
        [(year - 0.35, 0), (year - 0.35, value), (year + 0.35, value), (year + 0.35, 0)]
        for year, value in values.items()
    ]
    axes.add_collection(PolyCollection(bars, facecolors=colours, lw=0))
    axes.set_ylabel(label, size=8.5)
    axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], integer=True))


def _draw_cautions(axes: Axes, series: pd.DataFrame, warnings: pd.DataFrame) -> None:
    if len(filled := series[series["interpolated"]]):
        axes.plot(
            filled["year"],
            filled["level"],
            "o",
            ms=4.5,
            mfc="white",
            mec=style.INK,
            zorder=4,
            label=_("interpolated"),
        )
    if len(dry := series[series["dry_readings"] > 0]):
        axes.plot(dry["year"], dry["level"], "x", ms=5.5, color=LOWER, zorder=4, label=_("ran dry"))
    banded = bands(warnings)
    label = ", ".join(_(BADGES[kind]) for kind in banded["kind"].unique())
    for first, last in zip(banded["first_year"], banded["last_year"], strict=True):
        axes.axvspan(first - 0.5, last + 0.5, color=style.WARNING, lw=0, zorder=0, label=label)
        label = UNLISTED


def _draw_path(axes: Axes, path: pd.DataFrame, symbol: str) -> None:
    start = 1.15 * path["knot"].max() or 1.0  # some way before the first knot, where all are zero
    lag_label = _("lagged differences")
    for term, steps in path.groupby("term", sort=False):
        knots, coefficients = [start, *steps["knot"]], [0, *steps["coefficient"]]
        if term == "level":
            axes.plot(knots, coefficients, color=style.WATER, lw=2.2, zorder=3, label=_("lagged level"))
        else:
            axes.plot(knots, coefficients, color="#98a2ab", lw=1, label=lag_label)
            lag_label = UNLISTED
    title = _("{test}: the level never enters").format(test=symbol)
    if len(entry := path.loc[path["level_enters"], "knot"]):
        title = f"{symbol} = {format_number(entry.iloc[0])}"
        axes.axvline(entry.iloc[0], color=style.INK, lw=0.8, ls=":")
        axes.plot(
            entry.iloc[0], 0, "D", ms=6, mfc="white", mec=style.INK, mew=1.3, zorder=4, label=_("its knot")
        )
    axes.set_title(title, size=10, pad=3)
    axes.set_xlim(start, -0.04 * start)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_xlabel(_("Penalty {symbol}").format(symbol=r"$\lambda/\hat{\sigma}^2$"))
