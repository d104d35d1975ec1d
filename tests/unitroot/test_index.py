"""Every function respects what a pandas index says about time."""

import re

import numpy as np
import pandas as pd
import pytest
from unitroot.plain import random_series

import gwurt
from gwurt.unitroot.timeline import by_year

VALUES = random_series(0, 40) - 0.3 * np.arange(40)
YEARS = pd.Index(range(1981, 2021))
DATES = pd.date_range("1981-11-01", periods=40, freq="YS-NOV")
INDEXES = {
    "years": YEARS,
    "float years": YEARS.astype(float),
    "nullable years": YEARS.astype("Int64"),
    "years as text": YEARS.astype(str),
    "years as categories": pd.CategoricalIndex(YEARS),
    "split years": pd.Index([f"{year - 1}/{year % 100:02}" for year in YEARS]),
    "named steps": pd.RangeIndex(40, name="step"),
    "dates": DATES,
    "date objects": pd.Index(DATES.date),
    "ISO dates": DATES.strftime("%Y-%m-%d"),
    "German dates": DATES.strftime("%d.%m.%Y"),
    "about the same day each year": DATES + pd.to_timedelta(np.arange(40) * 7 % 20, "D"),
    "yearly periods": DATES.to_period("Y-OCT"),
    "months": pd.date_range("2001-01-31", periods=40, freq="ME"),
    "monthly periods": pd.period_range("2001-01", periods=40, freq="M"),
    "months as decimals": pd.Index((2001 + np.arange(40) / 12).round(2)),
    "days across a change of the clocks": pd.date_range("2020-03-10", periods=40, tz="Europe/Berlin"),
    "durations": pd.to_timedelta(np.arange(40), "h"),
    "one well's years": pd.MultiIndex.from_product([["a"], YEARS]),
}
FUNCTIONS = ["unit_root_tests", "trend_test", "robust_test", "lasso_path"]
each_index = pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
each_function = pytest.mark.parametrize("function", FUNCTIONS)


def same(function, y, values=VALUES):
    return getattr(gwurt, function)(y).to_frame().equals(getattr(gwurt, function)(values).to_frame())


@each_function
@each_index
def test_any_order_gives_the_result_of_the_values_in_time(function, index):
    y = pd.Series(VALUES, index)
    for given in (y, y.iloc[::-1], y.sample(frac=1, random_state=0).to_frame()):
        assert same(function, given)


@each_function
@each_index
def test_gaps_and_repeats_are_refused(function, index):
    y = pd.Series(VALUES, index)
    for flawed, cause in (
        (y.iloc[np.r_[:12, 14:40]], "has a gap between"),
        (y.mask(np.arange(40) == 12), r"has a gap \(NaN\) between"),
        (y.iloc[np.r_[:40, 12]], "repeats"),
    ):
        with pytest.raises(gwurt.InfeasibleTestError, match=cause):
            getattr(gwurt, function)(flawed)


@pytest.mark.parametrize("kind", ["years", "dates", "yearly periods"])
def test_the_ways_out_of_a_gap_work_as_printed(kind):
    y = pd.Series(VALUES, INDEXES[kind]).mask(np.arange(40) == 12)
    for given in (y, y.iloc[::-1]):
        with pytest.raises(ValueError) as refusal:
            gwurt.trend_test(given)
        cut, fill = re.search(r"stretch, (.*), or fill it with (.*)", str(refusal.value)).groups()
        assert same("trend_test", eval(cut, {"y": given}), VALUES[13:])
        assert len(gwurt.trend_test(eval(fill, {"y": given})).series) == 40


def test_years_without_a_value_at_either_end_are_left_out():
    assert same("trend_test", pd.Series(VALUES, YEARS).reindex(range(1978, 2023)))


@pytest.mark.parametrize(
    "index",
    [
        pd.Timestamp("2000") + pd.to_timedelta(np.random.default_rng(0).integers(5, 40, 40).cumsum(), "D"),
        pd.date_range("2000", periods=20, freq="MS").append(pd.date_range("2002", periods=20, freq="W")),
        pd.Index(1900 + np.tile([2, 3], 20).cumsum()),
    ],
)
def test_uneven_steps_are_refused(index):
    with pytest.raises(ValueError, match=r"unevenly spaced.*annual_means"):
        gwurt.trend_test(pd.Series(VALUES, index))


def test_a_table_of_readings_is_sent_to_annual_means():
    with pytest.raises(ValueError, match="annual_means"):
        gwurt.trend_test(pd.DataFrame({"station_id": "a", "date": DATES, "level": VALUES}))


def test_several_wells_and_missing_labels_are_refused():
    with pytest.raises(ValueError, match="select one well"):
        gwurt.trend_test(pd.concat({well: pd.Series(VALUES, YEARS) for well in "ab"}))
    with pytest.raises(ValueError, match="missing labels"):
        gwurt.trend_test(pd.Series(VALUES, DATES.where(DATES.year != 1990)))


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(7, 47),
        pd.RangeIndex(1, 121, 3),
        pd.RangeIndex(1820, 2020, 5),
        pd.bdate_range("2020-01-01", periods=40),
        pd.Index([f"reading {n}" for n in range(40)]),
        pd.MultiIndex.from_product([range(2001, 2011), range(1, 5)]),
    ],
)
def test_other_tidy_indexes_change_nothing(index):
    assert same("trend_test", pd.Series(VALUES, index))


def test_row_numbers_are_not_time():
    table = pd.DataFrame({"year": YEARS, "level": VALUES})
    with pytest.warns(UserWarning, match="taken as they stand"):
        assert same("trend_test", table[::-1].reset_index(drop=True).sort_values("year")["level"])
    with pytest.raises(ValueError, match=r"gap after row 8.*to_numpy"):
        gwurt.trend_test(table[table["year"] != 1990]["level"])


@pytest.mark.parametrize("kind", ["years", "dates", "yearly periods", "ISO dates"])
def test_a_frame_with_dates_down_its_rows_is_tested_by_column(kind):
    wells = pd.DataFrame({f"well {n}": random_series(n, 40) for n in range(25)}, INDEXES[kind])
    expected = gwurt.batch_statistics(wells.to_numpy().T).set_axis(wells.columns)
    for frame in (wells, wells.iloc[::-1], wells.T, wells.iloc[::-1].T):
        assert gwurt.batch_statistics(frame).equals(expected)
    with pytest.raises(ValueError, match="has a gap"):
        gwurt.batch_statistics(wells.drop(wells.index[9]))
    wells.iloc[:3, 2] = np.nan
    with pytest.raises(ValueError, match=r"'well 2' holds NaN"):
        gwurt.batch_statistics(wells)


def test_a_frame_without_dates_is_tested_by_row():
    rows = np.array([random_series(n, 40) for n in range(25)])
    assert gwurt.batch_statistics(pd.DataFrame(rows)).equals(gwurt.batch_statistics(rows))


@pytest.mark.parametrize(
    "index", [YEARS, YEARS.astype(float), YEARS.astype(str), DATES, DATES.to_period("Y")]
)
def test_by_year_sorts_and_allows_gaps(index):
    y = pd.Series(VALUES, index).mask(np.arange(40) == 3).iloc[::-1]
    assert by_year(y).to_dict() == pd.Series(VALUES, YEARS).drop(1984).to_dict()


@pytest.mark.parametrize(("kind", "cause"), [("months", "repeats 2001"), ("named steps", "needs years")])
def test_by_year_refuses_what_is_not_one_value_a_year(kind, cause):
    with pytest.raises(ValueError, match=cause):
        by_year(pd.Series(VALUES, INDEXES[kind]))
