"""The weather's part in each station's levels. Nothing here depends on another station."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gwurt.errors import InfeasibleTestError, InputError
from gwurt.remarks import Remark, encoded, remark
from gwurt.series.stations import StationSeries
from gwurt.series.weather import StationWeather
from gwurt.tables import typed_table
from gwurt.weather.model import MIN_YEARS, Fit, fit
from gwurt.weather.surplus import Forcing, MonthlyWeather, forcing, monthly_weather

CM_PER_M = 100
RESPONSE_COLUMNS = {
    "key": "str",
    "weather": "str",
    "weather_linked": "boolean",  # NA if the model could not be fitted
    "half_life_months": "float64",
    "half_life_low": "float64",  # 0 if the interval is open below
    "half_life_high": "float64",  # infinity if it is open above
    "weather_cm_per_year": "float64",
    "weather_low": "float64",
    "weather_high": "float64",
    "weather_explained": "float64",
    "latest_departure_cm": "float64",
    "latest_pvalue": "float64",
    "recent_departure_cm": "float64",
    "recent_pvalue": "float64",
    "weather_score": "float64",
    "weather_first_year": "Int64",  # these four are about the observed years that the weather covers
    "weather_last_year": "Int64",
    "weather_years": "Int64",
    "weather_fitted_cm_per_year": "float64",
    "rest_cm_per_year": "float64",
    "weather_note": "str",  # encoded remarks
}
LEVEL_COLUMNS = {"key": "str", "year": "int64", "weather_level": "float64"}


class Explanation(NamedTuple):
    responses: pd.DataFrame  # a row for each station for which weather was asked
    levels: pd.DataFrame  # the linked stations' years


class Claim(NamedTuple):
    claim: Remark
    rule: Remark
    made: pd.Series  # for which wells
    right: pd.Series  # for which it would be right
    cases: pd.Series  # for which it should be made


def explain(data: StationSeries, weather: StationWeather, alpha: float, first_month: int) -> Explanation:
    """Also for stations that are too short to test. One that cannot be modelled gets its reason as a note."""
    tables = {name: table.set_index("date") for name, table in weather.months.groupby("weather")}

    @lru_cache(maxsize=256)
    def monthly_of(name: str, latitude: float) -> MonthlyWeather:
        try:
            return monthly_weather(tables[name], latitude)
        except ValueError as error:
            raise InputError(f"{name}: {error}") from None

    @lru_cache(maxsize=256)
    def forcing_of(name: str, latitude: float, months: str) -> Forcing:
        return forcing(monthly_of(name, latitude), first_month, list(map(int, months.split())) or None)

    year, level, interpolated = (data.series[name].to_numpy() for name in ("year", "level", "interpolated"))
    rows_of, months_of = (
        data.series.groupby("key").indices,
        data.stations.set_index("key")["months"].to_dict(),
    )
    weather_level, responses = np.full(len(year), np.nan), []
    for station in weather.assigned.itertuples():
        row: dict[str, Any] = {}
        remarks: list[Remark] = []
        if station.weather and station.key in rows_of:
            rows = rows_of[station.key]
            observed = rows[~interpolated[rows]]
            driver = forcing_of(station.weather, station.latitude, months_of[station.key])
            used = observed[driver.covers(year[observed])]
            found, remarks = _modelled(year[observed], level[used], driver, station.weather, alpha)
            if found:
                row = _row(found, year[used])
                shown = rows[driver.covers(year[rows])]
                weather_level[shown] = found.weather_level[year[shown] - driver.first_year]
        if station.weather or station.reason:
            note = station.reason + encoded(remarks) + station.note
            responses.append({"key": station.key, "weather": station.weather, **row, "weather_note": note})
    levels = data.series.assign(weather_level=weather_level)[~np.isnan(weather_level)]
    return Explanation(
        typed_table(responses, RESPONSE_COLUMNS), typed_table(levels.reset_index(drop=True), LEVEL_COLUMNS)
    )


def _modelled(
    observed: np.ndarray, levels: np.ndarray, driver: Forcing, name: str, alpha: float
) -> tuple[Fit | None, list[Remark]]:
    """`levels` are those of the `observed` years that the weather covers."""
    if len(observed) < MIN_YEARS:
        return None, [remark("weather_needs_years", observed=len(observed), needed=MIN_YEARS)]
    remarks = list(_left_out(observed, driver))
    if len(levels) < MIN_YEARS:
        too_few = remark("weather_covers_too_few", weather=name, covered=len(levels), needed=MIN_YEARS)
        return None, [too_few, *remarks]
    try:
        found = fit(observed[driver.covers(observed)], levels, driver, alpha)
    except InfeasibleTestError:
        return None, [remark("weather_needs_movement"), *remarks]
    if not found.linked:
        code = "weather_link_broken" if found.link_broken else "weather_not_linked"
        remarks.insert(0, remark("weather_upside_down" if found.upside_down else code, weather=name))
    return found, remarks


def _left_out(observed: np.ndarray, driver: Forcing) -> Iterator[Remark]:
    early = observed < driver.first_year
    for code, years in (
        ("weather_starts_late", observed[early]),
        ("weather_ends_early", observed[~early & (observed > driver.last_year)]),
    ):
        if len(years):
            yield remark(code, first=years[0], last=years[-1])


def _row(found: Fit, years: np.ndarray) -> dict[str, Any]:
    response, fitted_slope = found.response, found.fitted_slope if found.linked else np.nan
    return {
        "weather_linked": found.linked,
        "half_life_months": response.half_life,
        "half_life_low": response.half_life_interval[0],
        "half_life_high": response.half_life_interval[1],
        "weather_cm_per_year": CM_PER_M * response.weather_slope,
        "weather_low": CM_PER_M * response.weather_slope_interval[0],
        "weather_high": CM_PER_M * response.weather_slope_interval[1],
        "weather_explained": response.explained,
        "latest_departure_cm": CM_PER_M * response.latest_departure,
        "latest_pvalue": response.latest_pvalue,
        "recent_departure_cm": CM_PER_M * response.recent_departure,
        "recent_pvalue": response.recent_pvalue,
        "weather_score": found.score,
        "weather_first_year": years[0],
        "weather_last_year": years[-1],
        "weather_years": len(years),
        "weather_fitted_cm_per_year": CM_PER_M * fitted_slope,
        "rest_cm_per_year": CM_PER_M * (fitted_slope - response.weather_slope),
    }


def weather_claims(wells: pd.DataFrame, listed: pd.Series, alpha: float) -> list[Claim]:
    """For rows of the summary beside a simulated portal's truth. `listed` holds the ids on the watch."""
    if "weather_linked" not in wells or "true_half_life_months" not in wells:
        return []
    half_life = wells["true_half_life_months"]
    linked, responds = wells["weather_linked"].fillna(False).astype(bool), half_life.notna()
    inside = half_life.between(wells["half_life_low"], wells["half_life_high"])
    stepped = (wells["true_step_year"] <= wells["weather_last_year"]).fillna(False).astype(bool)
    return [
        Claim(remark("weather_claim", about=about), remark("weather_rule", about=about, alpha=alpha), *masks)
        for about, *masks in (
            ("link", linked, responds, responds),
            ("half_life", linked, inside, responds),
            ("step", wells["station_id"].isin(listed), stepped, stepped),
        )
    ]
