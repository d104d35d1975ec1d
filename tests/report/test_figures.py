import itertools

import numpy as np
import pytest
from matplotlib.text import Text
from report import examples

from gwurt.report import style
from gwurt.report.map_layout import lay_out_map
from gwurt.report.station_figures import lasso_figure, trend_figure
from gwurt.report.station_map import map_figure
from gwurt.report.station_texts import station_texts

pytestmark = pytest.mark.filterwarnings("error:Glyph .* missing")


@pytest.fixture(autouse=True)
def _styled():
    with style.figure_style():
        yield


def first_station_figures(findings):
    station, simulated = station_texts(findings).iloc[0], findings.about.simulated
    trend = trend_figure(station, findings.series, findings.warnings, simulated)
    return trend, lasso_figure(station, findings.lasso_paths, simulated)


def layout_at(positions, **options):
    findings = examples.findings(len(positions), **options)
    findings.summary[["lat", "lon"]] = positions
    return lay_out_map(station_texts(findings))


def test_the_figures_draw_the_findings():
    findings = examples.findings(1, figures=1)
    trend, lasso = first_station_figures(findings)
    lines = {line.get_label(): line for line in trend.axes[0].lines}
    np.testing.assert_array_equal(lines["annual mean"].get_xydata(), findings.series[["year", "level"]])
    np.testing.assert_array_equal(lines["linear trend"].get_ydata(), findings.series["fitted"])
    assert lines["linear trend"].is_dashed()
    assert list(lines["interpolated"].get_xdata()) == [1990]
    assert [(band.get_x(), band.get_width()) for band in trend.axes[0].patches] == [(2002.5, 2)]
    assert "m NHN" in trend.axes[0].get_ylabel()
    knots = [
        line.get_xdata()[0] for axes in lasso.axes for line in axes.lines if line.get_label() == "its knot"
    ]
    assert knots == pytest.approx([16.95, 61.02])


@pytest.mark.parametrize("simulated", [True, False])
def test_every_figure_says_whether_it_is_simulated(simulated):
    findings = examples.findings(1, figures=1, simulated=simulated)
    figures = [
        *first_station_figures(findings),
        map_figure(lay_out_map(station_texts(findings)), simulated)[0],
    ]
    for figure in figures:
        assert ("SIMULATED DATA" in [text.get_text() for text in figure.findobj(Text)]) == simulated


def test_long_names_and_high_datums_stay_inside_the_figure():
    findings = examples.findings(1, names=["W" * 200], figures=1)
    findings.series[["level", "fitted"]] += 1e5
    for figure in first_station_figures(findings):
        drawn = figure.get_tightbbox()
        assert drawn.x0 >= 0
        assert drawn.x1 <= figure.get_figwidth()


def test_names_are_not_read_as_formulas():
    assert style.plain_text("$x_1$ $\\nonsense$") == r"\$x_1\$ \$\nonsense\$"
    assert style.plain_text("Скважина Ψ 井") == "Скважина Ψ Jing"


@pytest.mark.parametrize("spread", [0, 0.03, 0.5])
def test_map_labels_do_not_overlap(spread):
    positions = np.random.default_rng(0).uniform(-spread, spread, (24, 2)) + np.array([51.3, 6.85])
    figure, symbols = map_figure(layout_at(positions, names=examples.AWKWARD_NAMES), simulated=False)
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(boxes) == 24 + 1  # and the scale bar's
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert not symbols.duplicated().any()
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_the_map_widens_for_neighbours_and_names_what_it_leaves_out():
    hamminkeln, de_bilt, kansas = (51.7, 6.5), (52.1, 5.18), (39.0, -98.0)
    assert layout_at([hamminkeln, kansas]).only_nrw
    layout = layout_at([hamminkeln, kansas, (np.nan, np.nan), de_bilt, hamminkeln])
    assert not layout.only_nrw
    assert layout.stations.index.tolist() == [0, 3, 4]
    assert layout.stations[["x", "y"]].stack().between(0, 1).all()
    assert layout.notes == [
        "Not on the map: 1 station without coordinates; 1 station far outside Germany.",
        "The position of 1 station is approximate (≈).",
    ]
