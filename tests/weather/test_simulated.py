"""The simulated portal's weather and wells, and the calibration."""

import numpy as np
import pandas as pd
import pytest
from support.commands import ROOT

import gwurt
from gwurt.analysis.comparison import weather_claims
from gwurt.errors import InputError
from gwurt.simulation.calibration.cases import Case
from gwurt.simulation.calibration.weather import rates
from gwurt.simulation.portal.archives import WEATHER_FOLDER, write_portal
from gwurt.simulation.portal.weather import simulate_responses, simulate_weather
from gwurt.simulation.portal.wells import simulate_well
from gwurt.sources.dwd.files import FILES, read_averages
from gwurt.sources.lanuv.settings import Portal, SimulatedPortal

TINY = SimulatedPortal(scale=0.0003, seed=3)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portal")
    write_portal(Portal(url=str(folder)), TINY)
    return folder / WEATHER_FOLDER


def test_the_files_hold_the_weather_and_say_that_it_is_simulated(served):
    assert all(read_averages(served / name, name).simulated for name in FILES)
    read = gwurt.read_weather("NRW", url=served)
    for quantity, values in simulate_weather(TINY.seed).items():
        np.testing.assert_array_equal(read[quantity], values)


def test_real_weather_is_not_overwritten(tmp_path):
    real = tmp_path / WEATHER_FOLDER / "regional_averages_tm_07.txt"
    real.parent.mkdir()
    real.write_text("Zeitreihen fuer Gebietsmittel")
    with pytest.raises(InputError, match=r"tm_07\.txt is not simulated"):
        write_portal(Portal(url=str(tmp_path)), TINY)
    assert list(tmp_path.rglob("*.*")) == [real]


def test_the_wells_do_what_their_truth_says(served):
    weather, responses = gwurt.read_weather("NRW", url=served), simulate_responses(TINY.seed)
    rng, rows, calendars = np.random.default_rng(0), [], set()
    for number in range(250):
        well = simulate_well(rng, True, 5000, responses)
        levels = pd.Series(well.level_cm, pd.to_datetime(well.day, unit="D"), float)
        calendars.add(months := tuple(sorted(set(levels.index.month))))
        y = levels.groupby(levels.index.year + (levels.index.month >= 11)).mean()[:-1]
        if well.truth.true_step_year:
            y = y.loc[: well.truth.true_step_year]
        found = gwurt.weather_response(y, weather, months=months)
        rows.append(
            {
                **well.truth._asdict(),
                "station_id": number,
                "weather_linked": found.linked,
                "weather_last_year": y.index[-1],
                "half_life_low": found.half_life_interval[0],
                "half_life_high": found.half_life_interval[1],
                "rest": found.fitted_slope - found.weather_slope,
                "departure": found.latest_departure,
            }
        )
    wells = pd.DataFrame(rows)
    link, half_life, step = weather_claims(wells, wells.loc[wells["departure"] < -100, "station_id"], 0.05)
    assert link.made[link.cases].mean() > 0.85
    assert link.made[~link.cases].mean() <= 0.03
    assert half_life.right[half_life.made].mean() > 0.88  # 95%, less three standard errors
    assert step.right[step.made].mean() > 0.5
    assert (wells["departure"] / wells["true_step_cm"])[step.cases].median() == pytest.approx(1, abs=0.25)
    recovering = wells[wells["true_stationary"] & wells["weather_linked"]]
    assert (recovering["rest"] - recovering["true_slope_cm_per_year"]).abs().median() < 0.4
    assert not wells["true_stationary"][step.cases].any()
    assert {(4, 10), (1, 4, 7, 10)} < calendars
    assert weather_claims(wells.drop(columns="true_half_life_months"), pd.Series([]), 0.05) == []


def test_the_calibration_sees_a_step_come_and_go(monkeypatch):
    monkeypatch.chdir(ROOT)
    measured = rates(Case(False, ar=0.5), 40, count=60)
    assert measured["linked"] < 0.1
    assert min(measured["half-life"], measured["slope"]) > 0.85
    assert measured["latest 1"] > 0.5 > measured["latest 2"]
    assert measured["recent 5"] > 0.5 > measured["recent 0"]
