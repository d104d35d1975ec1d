"""The curve of many simulated wells, whose true course is known."""

import numpy as np
import pandas as pd
import pytest

from gwurt.analysis.overview import overview

YEARS = np.arange(1960, 2021)


def series_of(levels, first=1960, last=2020, weather=np.nan):
    """`levels` are wells by years, in cm. Each well gets a datum of its own."""
    well, year = np.meshgrid(np.arange(len(levels)), YEARS, indexing="ij")
    table = pd.DataFrame(
        {
            "station_id": well.ravel().astype(str),
            "year": year.ravel(),
            "level": (levels / 100 + 7 * well).ravel(),
            "weather_level": (weather / 100 + 7 * well).ravel(),
            "interpolated": False,
        }
    )
    return table[((first <= year.T) & (last >= year.T)).T.ravel()]


def slope(table, column="median"):
    return np.polyfit(table["year"], table[column], 1)[0]


def test_wells_with_the_same_years_give_the_quartiles_about_their_means():
    levels = np.random.default_rng(0).normal(0, 20, (9, len(YEARS))).cumsum(axis=1)
    expected = np.quantile(levels.T - levels.mean(axis=1), [0.25, 0.5, 0.75], axis=1).T
    table = overview(series_of(levels))
    np.testing.assert_allclose(table[["low", "median", "high"]], expected - expected[:, 1].mean(), atol=1e-8)
    assert table["weather"].isna().all()


@pytest.mark.parametrize("true_slope", [0, -2])
def test_staggered_wells_neither_hide_nor_fake_a_trend(true_slope):
    rng = np.random.default_rng(1)
    first = rng.integers(1945, 2015, 400)
    course = true_slope * (YEARS - 1990) + 30 * np.sin(YEARS)
    series = series_of(course + rng.normal(0, 5, (400, len(YEARS))), first, first + 20)
    centred = series["level"] - series.groupby("station_id")["level"].transform("mean")
    naive = (100 * centred).groupby(series["year"]).median().reset_index(name="median")
    assert abs(slope(naive)) < 0.5  # whatever the true slope
    assert slope(overview(series)) == pytest.approx(np.polyfit(YEARS, course, 1)[0], abs=0.1)


def test_rising_wells_that_join_hardly_dent_the_curve():
    """Centred on their own means, they would come in 75 cm below the others. A tenth of that may be left."""
    levels = np.repeat([[0.0], [5.0]], [5, 20], axis=0) * YEARS
    table = overview(series_of(levels, np.repeat([1960, 1990], [5, 20]))).set_index("year")
    assert (table["median"].cummax() - table["median"]).max() < 75 / 10
    assert table["wells"][[1989, 1990]].tolist() == [5, 25]


def test_periods_that_share_no_well_are_not_joined():
    first = np.repeat([1960, 1981], 4)
    table = overview(series_of(np.tile(-1.0 * YEARS, (8, 1)), first, np.repeat([1980, 2020], 4)))
    assert table["year"].tolist() == list(range(1981, 2021))
    assert set(table["all_wells"]) == {4}


def test_both_curves_are_of_the_wells_that_follow_the_weather():
    levels = np.repeat([[-1.0], [9.0]], [4, 3], axis=0) * YEARS
    weather = np.repeat([[-0.5], [np.nan]], [4, 3], axis=0) * YEARS
    table = overview(series_of(levels, weather=weather))
    assert (slope(table), slope(table, "weather"), table["wells"].max()) == pytest.approx((-1, -0.5, 4))
    weather[2:] = np.nan
    table = overview(series_of(levels, weather=weather))
    assert table["weather"].isna().all()
    assert table["wells"].max() == 7


def test_one_well_has_no_overview():
    assert overview(series_of(np.ones((1, len(YEARS))))).empty
