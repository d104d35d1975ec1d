"""The page in Chromium. `open_report` also fails a test on any console message or network request."""

import json
import re

import numpy as np
import pytest
from report import examples

from gwurt.report.formatting import format_number
from gwurt.report.map_layout import POINTS

NAMES = "#station-table tbody a"
PHONE_WIDTH = 360


def names(page):
    return page.locator(NAMES).all_text_contents()


def choose(page, station_id):
    page.fill("#search", station_id)
    page.click(NAMES)
    card = page.locator(".station:focus", has_text=station_id)
    card.wait_for()
    return card


def drawn_levels(chart, line):
    """Years and values as a reader takes them: from where the line runs between the axes' labels."""
    points, *axes = chart.evaluate(
        """(chart, line) => {
            const path = chart.querySelector(`path.${line}`), plot = path.closest(".plot");
            const points = [...path.getAttribute("d").matchAll(/(\\d+) (?:0v)?(-?\\d+)/g)]
                .map(([, x, y]) => new DOMPoint(x, y).matrixTransform(path.getScreenCTM()));
            const ticks = (list, side) => [...list.children]
                .map((tick) => [tick.getBoundingClientRect()[side], +tick.textContent.replace("−", "-")]);
            return [points.map(({ x, y }) => [x, y]),
                ticks(chart.querySelector(".x"), "x"), ticks(plot.querySelector(".y"), "y")];
        }""",
        line,
    )
    scales = [np.polyfit(*np.transpose(ticks), 1) for ticks in axes]
    return np.column_stack(list(map(np.polyval, scales, np.transpose(points))))


def assert_drawn(chart, line, expected):
    """To a fifth of a year, and to 1% of the values' range, which is a pixel or two."""
    years, values = drawn_levels(chart, line).T
    np.testing.assert_allclose(years, expected.index, atol=0.2)
    np.testing.assert_allclose(values, expected, atol=0.01 * np.ptp([*expected]), rtol=0)


def test_one_station(open_report, one_station):
    page, series = open_report(one_station), one_station.findings.series.set_index("year")
    opening = page.inner_text("header")
    phrases = [
        "a description, not a test",
        "The weather alone",
        "Hessen",
        "Half of a dry spell",
        "Deutscher Wetterdienst",
    ]
    phrases += [examples.texts(one_station.findings).at[0, "verdict"], "jumps by +80 cm", "only 35 years"]
    assert [phrase for phrase in phrases if phrase not in opening] == []
    assert "[" not in page.inner_text("#tests")
    chart = page.locator("header .chart")
    assert_drawn(chart, "level", series["level"])
    assert_drawn(chart, "weather", series["weather_level"])
    gap = 100 * (series["level"] - series["weather_level"])[~series["interpolated"]]
    assert_drawn(chart, "below", gap[gap < 0])
    box = chart.locator("path.level").evaluate("path => path.getBoundingClientRect().toJSON()")
    page.mouse.move(box["right"] - 1, box["y"] + 20)
    assert chart.locator("output").inner_text() == f"2021: {series.at[2021, 'level']:.2f} m"
    assert page.locator(".lasso path.ring[d]").count() == 2


def test_no_station_tested(open_report, none_tested):
    page = open_report(none_tested)
    assert "fell by 24 cm from 2009 to 2021" in page.inner_text("h1")
    assert "12 of the 30 observed years" in page.inner_text("header")
    assert_drawn(
        page.locator("header .chart"), "level", none_tested.findings.series.set_index("year")["level"]
    )
    assert page.locator("header path.level").get_attribute("d").count("M") == 2  # 2015 is missing
    assert page.locator("#map, #tests, #inference").count() == 0


@pytest.mark.parametrize("width", [PHONE_WIDTH, 1200])
def test_the_first_screen_has_the_overview(open_report, large_study, width):
    chart = open_report(large_study, width=width).locator("#overview")
    box = chart.locator(".plot").first.bounding_box()
    assert box["y"] + box["height"] < 740
    overview = large_study.findings.overview.set_index("year")
    if width > PHONE_WIDTH:
        assert_drawn(chart, "level", overview["median"])
        assert_drawn(chart, "weather", overview["weather"])


def test_a_small_study_is_whole_without_scripts_and_in_print(open_report, small_study):
    page = open_report(small_study, scripts=False, media="print")
    assert page.locator("th button").count() == 0  # which the script would have added
    expected = small_study.findings.summary["station_name"].tolist()
    assert names(page) == page.locator(".station h3:visible").all_text_contents() == expected
    plotted = small_study.findings.series["station_id"].nunique()
    assert page.locator(".story .chart:visible").count() == plotted + 1
    assert page.locator(".sparkline:visible").count() == plotted
    sections = " ".join(section.get_attribute("id") for section in page.locator("section").all())
    assert (
        sections
        == "attention map inference verdicts stations changes tests comparison reading method provenance"
    )
    assert page.locator("#tests .shaded").count() == page.locator("#tests td", has_text="■").count() > 0
    assert page.locator("#tests td", has_text="†").count() == 10


def test_without_weather_and_positions(open_report, medium_study):
    page = open_report(medium_study, scripts=False)
    assert "No weather was given" in page.inner_text("header")
    assert page.locator("#map, path.weather[d]").count() == 0
    assert [
        word for word in ("Half-life", "Wetterdienst", "datamaps") if word in page.inner_text("body")
    ] == []
    assert page.locator("#tests tbody th[scope=row]").count() == 2 * 30
    page.locator(NAMES).nth(7).click()
    assert page.locator(".station h3:visible").all_text_contents() == [names(page)[7]]


def test_badges_name_their_cause_and_notes_are_plain(open_report, small_study):
    page = open_report(small_study)
    rows = page.locator("#station-table tbody th").all()
    badges = [row.locator(".badges li").all_inner_texts() for row in rows]
    assert badges == [["unusually low", "jump"], ["may be depths"], [], [], [], [], [], ["jump"], [], []]
    for row, tag in {0: "short record", 3: "read twice a year", 4: "years left out"}.items():
        assert tag in rows[row].inner_text()
    assert "April and October" in page.inner_text("#station-3")
    assert "1949 to 1950" in page.inner_text("#station-4")
    assert "90 cm lower" in page.inner_text("#watch")
    page.select_option("#filter", "warned")
    assert len(names(page)) == 3


def test_pvalues_and_the_map_switch_by_keyboard(open_report, small_study):
    page, texts = open_report(small_study), examples.texts(small_study.findings)
    cells = page.locator("#station-table tbody tr").first.locator("td:visible")
    assert [cell.split("\n")[0] for cell in cells.all_inner_texts()[1:4]] == texts.loc[
        0, ["change", "weather_part", "half_life"]
    ].tolist()
    assert cells.count() == 5
    page.press("#inferred", "Space")
    assert cells.all_inner_texts()[-1].split() == texts.loc[0, ["recovery_p", "recovery_q"]].tolist()
    page.focus("[name=view]:checked")
    for view in ("change", "weather", "rest", "half_life", "verdict"):
        assert [part.get_attribute("data-view") for part in page.locator("[data-view]:visible").all()] == [
            view
        ] * 2
        page.keyboard.press("ArrowRight")


def test_the_german_page(open_report, in_german):
    page = open_report(in_german)
    text = page.inner_text("header") + page.inner_text("#verdicts") + page.inner_text("#stations")
    assert [term for term in ("Messstelle", "Grundwasserstand", "Ganglinie") if term not in text] == []
    assert re.findall(r"(?<![\d.])\d+\.\d+(?![\d.])", text) == []
    page.fill("#search", "Bahndamm")
    assert page.inner_text("#shown") == "1 von 10 Messstellen"
    assert page.get_attribute("html", "lang") == "de"


def test_comparison_changes_and_provenance(open_report, small_study):
    page = open_report(small_study)
    expected = {
        "#comparison": ["The years differ", "one of 8 wells", "shades both of Hamminkeln’s", "6.9e−4"],
        "#changes": ["0003_2026-10-01", "New years: 10 stations", "2020 to 2021"],
        "#provenance": [
            "ab" * 32,
            "cd" * 32,
            "Quelle: Deutscher Wetterdienst",
            "2026-11-01",
            "seed 0",
            "2.4.6",
            "dl-de/zero-2-0",
            "datamaps",
            "2404.06205",
        ],
    }
    for section, phrases in expected.items():
        text = page.inner_text(section)
        assert [phrase for phrase in phrases if phrase not in text] == []
    assert json.loads(page.text_content("pre")) == small_study.findings.about.config
    assert page.locator(".simulated").count() == 0


def test_simulated_study(open_report, large_study):
    page = open_report(large_study)
    assert "Simulated data" in page.inner_text(".simulated")
    assert "4.5%" in page.inner_text("#truth")
    assert "LANUV" not in page.content()
    assert "SIMULATED DATA" in choose(page, "000000700").locator(".chart").text_content()
    counts = large_study.findings.summary.groupby(["direction", "recovery"]).size()
    order = [
        (way, back) for way in ("falling", "none", "rising") for back in ("yes", "probably", "no_evidence")
    ]
    assert list(map(int, page.locator(".counts tbody td").all_inner_texts())) == counts[order].tolist()


@pytest.mark.parametrize("study", ["small_study", "large_study"])
def test_names_stay_text_and_can_be_found(open_report, study, request):
    page = open_report(request.getfixturevalue(study))
    for name in examples.AWKWARD_NAMES:
        page.fill("#search", name)
        assert names(page) == [name]
    assert choose(page, "000000002").locator("h3").inner_text() == "</script>"
    assert page.locator("th b, h3 b, a b").count() == 0


def test_search_filter_and_paging(open_report, large_study):
    page = open_report(large_study)
    summary = large_study.findings.summary.query("status == 'tested'").sort_values("fitted_cm_per_year")
    page.click("#next")
    assert names(page) == summary["station_name"][25:50].tolist()
    found = (large_study.findings.summary["municipality"] == "Düren").sum()
    in_dueren = summary["municipality"] == "Düren"
    for spelling in ("Düren", "duren", "DUEREN"):
        page.fill("#search", spelling)
        assert page.inner_text("#shown").startswith(f"{found} of 1,500 stations, rows 1 to")
    page.select_option("#filter", "rising")
    assert (
        names(page)
        == summary.loc[in_dueren & (summary["direction"] == "rising"), "station_name"][:25].tolist()
    )
    page.fill("#search", "Atlantis")
    assert (names(page), page.inner_text("#shown")) == ([], "No station matches.")


def test_sorting_and_choosing_by_keyboard(open_report, large_study):
    page, summary = open_report(large_study), large_study.findings.summary
    page.focus("th[data-sort=weather_cm_per_year] button")
    for ascending in (True, False):
        page.keyboard.press("Enter")
        expected = summary.sort_values("weather_cm_per_year", ascending=ascending)["station_name"]
        assert names(page) == expected[:25].tolist()
    for key in ["Tab"] * 3 + ["Enter"]:
        page.keyboard.press(key)
    assert page.inner_text(".station:focus h3") == expected.iloc[0]


def test_a_card_is_made_on_demand(open_report, large_study):
    page, findings, station_id = open_report(large_study), large_study.findings, "000000995"
    card = choose(page, station_id)
    assert page.locator(".station:visible").count() == 1
    series = findings.series[findings.series["station_id"] == station_id].set_index("year")
    assert_drawn(card.locator(".chart"), "level", series["level"])
    assert card.locator(".legend li:visible").count() == 6
    results = findings.results[findings.results["station_id"] == station_id].dropna(subset="statistic")
    assert card.locator("[data-part=statistic]").all_text_contents() == list(
        map(format_number, results["statistic"])
    )
    assert "is gone after 24 months (4.0 to 35)" in card.inner_text()
    assert "Past values revised: 1999" in card.inner_text()


def test_untested_stations_give_their_reason_and_any_series(open_report, large_study):
    page = open_report(large_study)
    for station_id, has_series in (("000001499", True), ("000001500", False)):
        card = choose(page, station_id)
        assert "12 of the 30 observed years needed; min_years" in card.inner_text()
        assert (
            card.locator(".chart").is_visible()
            == ("Fell by 2.0 cm a year" in card.inner_text())
            == has_series
        )
        assert card.locator("details:visible").count() == 0


def test_choosing_on_the_map(open_report, large_study):
    page = open_report(large_study)
    paths = page.locator("g[data-view=change] > path").evaluate_all(
        "paths => paths.map((path) => path.getAttribute('d'))"
    )
    points = np.array(" ".join(paths).replace("M", "").split(), float).reshape(-1, 2)
    assert len(points) == large_study.findings.summary["fitted_cm_per_year"].count()
    x, y = (
        points[points[:, 1].argmax()] / POINTS * page.locator(".map").bounding_box()["width"]
    )  # the southernmost
    page.click(".map", position={"x": x, "y": y})
    assert "000000901" in page.inner_text(".station:focus")


@pytest.mark.parametrize("study", ["in_german", "large_study"])
def test_nothing_sticks_out_on_a_phone(open_report, study, request):
    page = open_report(request.getfixturevalue(study), width=PHONE_WIDTH)
    choose(page, "000000008")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE_WIDTH
