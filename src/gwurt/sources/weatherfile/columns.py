"""Finding the precipitation, and the temperature or evaporation, in a table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gwurt.errors import InputError
from gwurt.sources.dwd.station_files import LEGEND
from gwurt.sources.userfile.cells import NUMBER
from gwurt.sources.userfile.headings import Role
from gwurt.sources.userfile.messages import listing, setting
from gwurt.sources.userfile.table import Column, Table
from gwurt.sources.weather_settings import WeatherSource
from gwurt.sources.weatherfile.headings import Meaning, meaning_as, meaning_of

MOST_PARAMETERS = 50


class Measured(NamedTuple):
    column: Column
    rows: np.ndarray  # a mask: in a long table, each quantity has rows of its own
    text: str  # the heading, with what a legend says of it
    meaning: Meaning


def find_weather(table: Table, time: list[Column], source: WeatherSource) -> dict[str, list[Measured]]:
    """For each quantity at hand, its column; or two, if the temperature has only its lows and highs."""
    others = [column for column in table.columns if column.number not in {part.number for part in time}]
    all_rows = np.ones(len(table.dates.cells), bool)
    offered = [*((column, all_rows, _explained(column, table)) for column in others), *_in_long_form(others)]
    known = [Measured(*offer, meaning) for offer in offered if (meaning := meaning_of(offer[2]))]
    found = {}
    asked = [quantity for quantity in ("evaporation", "temperature") if getattr(source, f"{quantity}_column")]
    for quantity in ("precipitation", *(asked or ("evaporation", "temperature"))):
        if name := getattr(source, key := f"{quantity}_column"):
            in_rows = [offer for offer in offered[len(others) :] if offer[0].name == name]
            column, rows, text = in_rows[0] if in_rows else (table.named(name, key), all_rows, "")
            text = text or _explained(column, table)
            found[quantity] = [Measured(column, rows, text, meaning_as(quantity, text))]
        elif best := _best([each for each in known if each.meaning.quantity == quantity], key):
            found[quantity] = best
    if "precipitation" not in found or len(found) == 1:
        lacking = "temperature or evaporation" if "precipitation" in found else "precipitation"
        raise InputError(
            f"found no values of {lacking} under {listing((column.key for column in others), most=20)}. "
            "It needs precipitation, with temperature or evaporation. Name them so in the header, or give "
            f"{setting(f'{lacking.split()[0]}_column', 'NAME')}."
        )
    return found


def _explained(column: Column, table: Table) -> str:
    """With its line of a legend above the table, such as `RH = precipitation (in 0.1 mm)`."""
    if column.name.upper() in LEGEND and any(
        other.name.upper().startswith("MESS_DATUM") for other in table.columns
    ):
        return LEGEND[column.name.upper()]
    lines = (re.fullmatch(rf"\W*{re.escape(column.name)} *[=:] *(.+)", " ".join(row)) for row in table.notes)
    said = next((line[1] for line in lines if line and column.name), "")
    return f"{column.text} {said}".strip() if said else LEGEND.get(column.name.upper(), column.text)


def _in_long_form(columns: list[Column]) -> Iterator[tuple[Column, np.ndarray, str]]:
    """One column of values, and others that say in each row what the value is, and in which unit."""
    values = [column for column in columns if column.role == Role.VALUE]
    texts = [
        column
        for column in columns
        if not column.cells.mostly(NUMBER) and 1 < len(column.cells.unique()) <= MOST_PARAMETERS
    ]
    naming = next((column for column in texts if any(map(meaning_of, column.cells.unique()))), None)
    if len(values) == 1 and naming:
        for name in naming.cells.unique():
            rows = naming.cells.map(name.__eq__, bool)
            units = [column.cells[rows].unique() for column in texts if column.role == Role.PARAMETER]
            said = [f"({unit})" for found in units for unit in found if unit != name]
            yield replace(values[0], name=name), rows, " ".join([name, *said])


def _best(candidates: list[Measured], key: str) -> list[Measured]:
    filled = [each for each in candidates if each.column.cells[each.rows].match(rf"{NUMBER}.*").any()]
    plain = [each for each in filled if not each.meaning.extreme]
    if not plain:
        is_pair = sorted(each.meaning.extreme for each in filled) == ["highest", "lowest"]
        return filled if is_pair and key == "temperature_column" else []
    best = [each for each in plain if each.meaning.rank == max(other.meaning.rank for other in plain)]
    if len(best) > 1:
        raise InputError(
            f"the columns {listing(each.column.key for each in best)} all hold {best[0].meaning.quantity}. "
            f"Keep one, or choose it with {setting(key, 'NAME')}."
        )
    return best
