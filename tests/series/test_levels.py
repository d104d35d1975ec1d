"""From a file to a test, in a notebook."""

import doctest

import numpy as np
import pandas as pd
import pytest
from support.commands import EXAMPLE, ROOT

import gwurt
from gwurt import levels

DAYS = pd.date_range("1979-11-01", "2020-01-15", freq="7D")
WEEKLY = pd.Series(np.arange(len(DAYS)) / 100, DAYS)


@pytest.mark.parametrize("module", [gwurt, levels])
def test_the_examples_run(module, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize("first_month", [1, 2, 3, 10, 11, 12])
def test_annual_values_come_back_as_they_were(first_month, hamminkeln):
    readings = gwurt.read_levels(EXAMPLE, first_month=first_month)
    assert (readings["date"] + pd.Timedelta(days=1)).dt.month.eq(first_month).all()
    for given in (readings, readings.set_index("date")["level"]):
        assert gwurt.annual_means(given, first_month=first_month).loc[:2021].to_dict() == hamminkeln.to_dict()


def test_depths_become_levels_in_metres_and_dry_readings_are_left_out(tmp_path):
    (tmp_path / "a.csv").write_text("Datum;Wert\n13.01.2000;150\n13.02.2000;trocken\n13.03.2000;175\n")
    readings = gwurt.read_levels(tmp_path / "a.csv", quantity="depth", unit="cm")
    assert readings["level"].tolist() == [-1.5, -1.75]
    assert "dry" in readings.attrs["understood"]


def test_years_that_were_not_observed_are_nan():
    means = gwurt.annual_means(WEEKLY.drop(WEEKLY["1990-01":"1990-06"].index))
    assert (list(means.index), list(means.index[means.isna()])) == (list(range(1980, 2020)), [1990])
    assert means[2000] == pytest.approx(WEEKLY["1999-11":"2000-10"].resample("MS").mean().mean())


@pytest.mark.parametrize(
    "given",
    [
        WEEKLY[::-1],
        WEEKLY.tz_localize("Europe/Berlin"),
        WEEKLY.set_axis(DAYS.date),
        WEEKLY.resample("MS").mean().to_period(),
    ],
    ids=["descending", "zoned", "dates", "periods"],
)
def test_any_kind_of_dates_will_do(given):
    pd.testing.assert_series_equal(gwurt.annual_means(given), gwurt.annual_means(WEEKLY))


def test_two_readings_a_year_are_said():
    with pytest.warns(UserWarning, match="April and October"):
        assert len(gwurt.annual_means(WEEKLY[DAYS.month.isin([4, 10])])) == 40


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gwurt.annual_means(pd.Series([1.0, 2.0])), "needs a date"),
        (lambda: gwurt.annual_means(WEEKLY[:20]), "no year is observed"),
        (lambda: gwurt.annual_means(WEEKLY, first_month=13), "first_month"),
        (lambda: gwurt.annual_means(pd.DataFrame({"station_id": ["a", "b"], "level": 1})), "2 wells"),
        (lambda: gwurt.read_levels("nothing.csv"), "no such file"),
        (lambda: gwurt.read_levels(EXAMPLE, unit="yards"), "unit"),
    ],
)
def test_a_mistake_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_file_without_values_is_an_error_and_not_an_empty_table(tmp_path):
    (path := tmp_path / "well.csv").write_text("date,level\n2020-01-15,\n2020-02-15,\n")
    with pytest.raises(ValueError, match=r"well\.csv holds no usable reading"):
        gwurt.read_levels(path)
