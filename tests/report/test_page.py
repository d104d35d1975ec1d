"""The page in Chromium. `open_report` also fails a test on any console message or network request."""

import json

import numpy as np
import pytest
from report import examples

from gwurt.report.formatting import format_number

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


def test_one_station(open_report, one_station):
    page = open_report(one_station)
    verdict = one_station.findings.summary.at[0, "verdict"]
    assert verdict in page.inner_text("header")
    assert "table p-values" in page.inner_text("header")
    assert "[" not in page.inner_text("#tests")
    page.click("th[data-sort=name] button")
    card = choose(page, "000000001")
    assert [image.evaluate("image => image.naturalWidth > 0") for image in card.locator("img").all()] == [
        True
    ] * 2
    assert "A description, not a test" in card.inner_text()
    assert "jumps from 2003 to 2004" in card.inner_text()


def test_no_station_tested(open_report, none_tested):
    page = open_report(none_tested)
    assert page.inner_text("h1") == "No station could be tested"
    assert "only 12 observed years" in page.inner_text("#station-table")
    assert page.locator("#map, #tests").count() == 0


def test_a_small_study_is_whole_without_scripts_and_in_print(open_report, small_study):
    page = open_report(small_study, scripts=False, media="print")
    assert page.locator("th button").count() == 0  # which the script would have added
    expected = small_study.findings.summary["station_name"].tolist()
    assert names(page) == page.locator(".station h3:visible").all_text_contents() == expected
    assert (
        page.locator(".station img:visible").count()
        == small_study.findings.series["station_id"].nunique() + 1
    )
    sections = [section.get_attribute("id") for section in page.locator("section").all()]
    assert " ".join(sections) == "map verdicts stations changes tests comparison reading method provenance"
    assert page.locator("b").count() == 0
    assert page.locator("#tests .shaded").count() == page.locator("#tests td", has_text="■").count() > 0
    assert page.locator("#tests td", has_text="†").count() == 10


def test_comparison_changes_and_provenance(open_report, small_study):
    page = open_report(small_study)
    expected = {
        "#comparison": ["The years differ", "one of 8 wells", "shades both of Hamminkeln’s", "6.9e-4"],
        "#changes": ["0003_2026-10-01", "New years: 10 stations", "2020 to 2021"],
        "#provenance": [
            "ab" * 32,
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
    assert page.locator("b").count() == 0


def test_search_filter_and_paging(open_report, large_study):
    page, summary = open_report(large_study), large_study.findings.summary
    page.click("#next")
    assert names(page) == summary["station_name"][20:40].tolist()
    in_dueren = summary["municipality"] == "Düren"
    for spelling in ("Düren", "duren", "DUEREN"):
        page.fill("#search", spelling)
        assert page.inner_text("#shown").startswith(f"{in_dueren.sum()} of 3,000 stations, rows 1 to")
    page.select_option("#filter", "rising")
    assert (
        names(page)
        == summary.loc[in_dueren & (summary["direction"] == "rising"), "station_name"][:20].tolist()
    )
    page.fill("#search", "Atlantis")
    assert (names(page), page.inner_text("#shown")) == ([], "No station matches.")


def test_sorting_and_choosing_by_keyboard(open_report, large_study):
    page, summary = open_report(large_study), large_study.findings.summary
    page.focus("th[data-sort=slope_cm_per_year] button")
    for ascending in (True, False):
        page.keyboard.press("Enter")
        expected = summary.sort_values("slope_cm_per_year", ascending=ascending)["station_name"]
        assert names(page) == expected[:20].tolist()
    for key in ["Tab"] * 5 + ["Enter"]:
        page.keyboard.press(key)
    assert page.inner_text(".station:focus h3") == expected.iloc[0]


def test_a_series_is_drawn_on_demand(open_report, large_study):
    page, findings, station_id = open_report(large_study), large_study.findings, "000001996"
    series = findings.series[findings.series["station_id"] == station_id]
    card = choose(page, station_id)
    dots = [
        title.removesuffix(" m").split(": ") for title in card.locator("circle title").all_text_contents()
    ]
    # Centimetres, and the packing's step of 1/65535 of the range.
    np.testing.assert_allclose(np.array(dots, float), series[["year", "level"]], rtol=0, atol=0.0051)
    assert [card.locator(mark).count() for mark in (".fit", ".interpolated", ".dry", ".band")] == [1] * 4
    results = findings.results[findings.results["station_id"] == station_id].dropna(subset="statistic")
    assert card.locator("[data-part=statistic]").all_inner_texts() == list(
        map(format_number, results["statistic"])
    )
    assert findings.summary.at[1995, "verdict"] in card.inner_text()
    assert "Past values revised: 1999" in card.inner_text()


def test_untested_stations_give_their_reason_and_any_series(open_report, large_study):
    page = open_report(large_study)
    for station_id, years in (("000002999", 12), ("000003000", 0)):
        card = choose(page, station_id)
        assert "only 12 observed years" in card.inner_text()
        assert card.locator("circle").count() == years
        assert card.locator(".fit, .facts:visible, table:visible").count() == 0


def test_choosing_on_the_map(open_report, large_study):
    page = open_report(large_study)
    numbers, box = (
        json.loads(page.text_content("#table-data"))["numbers"],
        page.locator(".map img").bounding_box(),
    )
    assert numbers["y"][1500] == min(numbers["y"])  # the southernmost
    page.click(
        ".map img",
        position={"x": numbers["x"][1500] * box["width"], "y": (1 - numbers["y"][1500]) * box["height"]},
    )
    assert "000001501" in page.inner_text(".station:focus")


@pytest.mark.parametrize("study", ["small_study", "large_study"])
def test_nothing_sticks_out_on_a_phone(open_report, study, request):
    page = open_report(request.getfixturevalue(study), width=PHONE_WIDTH)
    choose(page, "000000008")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE_WIDTH
