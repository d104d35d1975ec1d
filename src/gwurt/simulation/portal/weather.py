"""Simulated weather in DWD's layout, and what it does to wells."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from gwurt.simulation.processes import stream
from gwurt.sources.dwd.files import FILES, SIMULATED_MARK
from gwurt.sources.dwd.regions import REGIONS
from gwurt.weather.surplus import LATITUDE, oudin_evaporation

FIRST_YEAR, LAST_YEAR = 1881, 2025
MONTHS = np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-01", dtype="datetime64[M]")
STATE = "Nordrhein-Westfalen"  # where the simulated wells lie
DECIMALS = {"precipitation": 1, "temperature": 2}
KINDS = 200  # of response

Weather = dict[str, np.ndarray]  # for each quantity, a value for each of MONTHS


class Responses(NamedTuple):
    """Kinds of response, between the points of the model's grids."""

    half_life: np.ndarray  # months
    effect: np.ndarray  # by kind and month; its annual means have a standard deviation of 1


def simulate_weather(seed: int, region: str = STATE) -> Weather:
    """It does not warm, so that a well's true trend owes nothing to it."""
    rng, season = stream(seed, "weather", region), 2 * np.pi * (MONTHS.astype(int) % 12) / 12
    drawn = {
        "precipitation": rng.gamma(4.5, (70 + 8 * np.cos(2 * season)) / 4.5),
        "temperature": 9
        - 8.5 * np.cos(season)
        + lfilter([1.6], [1, -0.25], rng.standard_normal(len(MONTHS))),
    }
    return {quantity: values.round(DECIMALS[quantity]) for quantity, values in drawn.items()}


def simulate_responses(seed: int) -> Responses:
    rng, weather = stream(seed, "responses"), simulate_weather(seed)
    evaporation = oudin_evaporation(MONTHS, weather["temperature"], LATITUDE)
    half_lives = np.exp(rng.uniform(np.log(2), np.log(30), KINDS)).round(2)
    effects = []
    for half_life, factor in zip(half_lives, rng.uniform(0.5, 1.5, KINDS), strict=True):
        # Each well has seasons of its own, so only departures from the usual month count.
        surplus = (weather["precipitation"] - factor * evaporation).reshape(-1, 12)
        effect = lfilter([1], [1, -(0.5 ** (1 / half_life))], (surplus - surplus.mean(axis=0)).ravel())
        effects.append(effect / effect.reshape(-1, 12).mean(axis=1).std())
    return Responses(half_lives, np.array(effects))


def weather_files(seed: int) -> Iterator[tuple[str, str]]:
    """The name and text of each of DWD's files. Every region has weather of its own."""
    weathers = [simulate_weather(seed, region) for region in REGIONS]
    title = f"{SIMULATED_MARK} by gwurt, not from DWD: Gebietsmittel, erstellt am: {LAST_YEAR + 1}0102"
    header = "".join(f"{name};" for name in ("Jahr", "Monat", *REGIONS)).replace("ü", "ue")
    for name, (quantity, month) in FILES.items():
        values = np.transpose([weather[quantity][month - 1 :: 12] for weather in weathers]).tolist()
        layout = f"%d;{month:02};" + f"%9.{DECIMALS[quantity]}f;" * len(REGIONS)
        rows = (layout % (year, *row) for year, row in enumerate(values, FIRST_YEAR))
        yield name, "".join(f"{line}\r\n" for line in (title, header, *rows))
