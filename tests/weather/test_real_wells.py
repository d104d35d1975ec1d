"""Wells that may not be redistributed, against a prototype's results."""

import numpy as np
import pandas as pd
import pytest

import gwurt
from gwurt.weather.model import fit
from gwurt.weather.surplus import forcing, monthly_weather

GRID_STEP = 240 ** (1 / 24)


@pytest.fixture(scope="module")
def wells(reference_data, record):
    """Each well's row of the reference, its annual levels in cm, its weather and its monthly levels."""
    reference = pd.read_csv(reference_data / "reference/weather.csv")
    table = pd.read_csv(
        reference_data / "data/german_wells_monthly.csv", parse_dates=["date"], index_col="date"
    )
    monthly = dict(list(table.groupby("well")["level_m"]))
    weathers = {
        region: gwurt.read_weather(region, url=reference_data / "data/dwd")
        for region in set(reference["region"])
    }
    annual = {well: gwurt.annual_means(levels) for well, levels in monthly.items()} | {"Hamminkeln": record}
    return [
        (
            row,
            100 * annual[row.well].loc[row.first_year : row.last_year],
            weathers[row.region],
            monthly.get(row.well),
        )
        for row in reference.itertuples()
    ]


def test_the_reference_is_matched(wells):
    for row, y, weather, _ in wells:
        result = gwurt.weather_response(y, weather)
        assert result.linked
        ours = (result.score, result.fitted_slope, result.weather_slope, *result.weather_slope_interval)
        theirs = (row.score, row.fitted_slope, row.weather_slope, row.weather_low, row.weather_high)
        assert (*ours, result.half_life) == pytest.approx((*theirs, row.half_life), abs=0.006), row.well
        # The reference's intervals end on the grid.
        steps = np.log(np.divide(result.half_life_interval, (row.half_life_low, row.half_life_high)))
        assert np.abs(steps / np.log(GRID_STEP)).max() < 0.52, row.well


def test_the_weather_of_other_years_links_hardly_any(wells):
    """Neighbours err together, so one shift alone says little: that of 37 years links two in Lower Saxony."""
    linked = []
    for _, y, weather, _ in wells:
        years, driver = y.index.to_numpy(), forcing(monthly_weather(weather))
        linked += [fit(years - shift, y.to_numpy(), driver).linked for shift in range(21, 62, 2)]
    assert np.mean(linked) <= 0.03


def test_latest_years_lie_inside_their_intervals(wells):
    """Over each record's last five years, since the share in one year varies from 43 to 47 of 48 wells."""
    pvalues = [
        gwurt.weather_response(y[: len(y) - back], weather).latest_pvalue
        for _, y, weather, _ in wells
        for back in range(5)
    ]
    assert np.mean(np.array(pvalues) > 0.05) >= 0.9


def test_april_and_october_give_the_half_life_of_the_whole_record(wells):
    ratios = []
    for row, y, weather, monthly in wells:
        if monthly is not None:
            twice = monthly[monthly.index.month.isin([4, 10])]
            means = twice.groupby(twice.index.year).mean().loc[y.index]
            ratios.append(gwurt.weather_response(means, weather, months=[4, 10]).half_life / row.half_life)
    assert np.isnan(ratios).mean() < 0.05
    assert np.nanmedian(ratios) == pytest.approx(1, abs=0.01)
