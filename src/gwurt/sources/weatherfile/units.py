"""To millimetres and degrees Celsius, and noticing values that cannot be in the unit that they claim."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gwurt.errors import InputError
from gwurt.sources.userfile.messages import setting


class Unit(NamedTuple):
    words: str
    factor: float
    zero: float = 0

    def converted(self, values: np.ndarray) -> np.ndarray:
        # The rounding takes back what 0.1 or 273.15 add in floating point.
        return np.round((values - self.zero) * self.factor, 10)


DEPTHS = {
    "mm": Unit("mm", 1),
    "0.1mm": Unit("tenths of a mm", 0.1),
    "cm": Unit("cm", 10),
    "in": Unit("inches", 25.4),
    "m": Unit("metres", 1000),
    "mm/d": Unit("mm a day", 1),  # in a table of months, times the month's days
}
TEMPERATURES = {
    "C": Unit("°C", 1),
    "F": Unit("°F", 5 / 9, 32),
    "K": Unit("kelvin", 1, 273.15),
    "0.1C": Unit("tenths of a °C", 0.1),
}
# What one value can be, in a day and in a month. Dew makes evaporation slightly negative.
POSSIBLE = {
    "precipitation": {"day": (0, 700), "month": (0, 3000)},
    "evaporation": {"day": (-5, 40), "month": (-50, 600)},
    "temperature": {"day": (-65, 48), "month": (-55, 42)},
}
# What a year's sum or mean can be: in a climate that has groundwater, and anywhere if the user insists.
USUAL = {"precipitation": (150, 3800), "evaporation": (200, 2600), "temperature": (-12, 31)}
ANYWHERE = {"precipitation": (1, 13_000), "evaporation": (50, 5000), "temperature": (-50, 35)}


def units_of(quantity: str) -> tuple[dict[str, Unit], str]:
    """The units, the default first, and the key of `weather` that declares one."""
    return (TEMPERATURES, "temperature_unit") if quantity == "temperature" else (DEPTHS, "unit")


def check_climate(
    months: pd.Series, quantity: str, label: str, unit: Unit, step: str, declared: bool
) -> None:
    """`months` has been converted from `unit`. Less than a year shows no climate."""
    # A median is not moved by a stray value, which is named on its own.
    seasons = months.groupby(months.index.month).median().dropna()
    if len(seasons) < 12:
        return
    is_sum = quantity != "temperature"
    year = seasons.sum() if is_sum else seasons.mean()
    low, high = (ANYWHERE if declared else USUAL)[quantity]
    if low <= year <= high and (is_sum or seasons.max() <= POSSIBLE[quantity]["month"][1]):
        return
    if is_sum and year < 0:
        raise InputError(f"{label} is negative, but {quantity} must be counted as positive.")
    units, key = units_of(quantity)
    written, (low, high) = np.array(year / unit.factor + unit.zero), USUAL[quantity]
    others = {name: other.converted(written) for name, other in units.items() if other != unit}
    if "mm/d" in others and step == "month":
        others["mm/d"] *= 365 / 12
    likely = [name for name, value in others.items() if low <= value <= high]
    raise InputError(
        f"the unit of {label} seems wrong: in {unit.words}, its {quantity} would be about {year:,.4g} "
        f"{'mm a year' if is_sum else '°C on average'}. "
        + (f"Is it in {' or '.join(units[name].words for name in likely)}? " if likely else "")
        + f"Write the unit in its heading, or give {setting(key, ' or '.join(likely or units))}."
    )
