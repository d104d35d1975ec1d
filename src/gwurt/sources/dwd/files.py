"""The 24 files of regional averages: one for each quantity and calendar month, with a row for each year."""

import math
from pathlib import Path
from typing import NamedTuple

from gwurt.errors import PortalError
from gwurt.sources.dwd.regions import find_region

SIMULATED_MARK = "SIMULATED"  # in the title line
MISSING = -999.0


class Quantity(NamedTuple):
    code: str
    subfolder: str
    lowest: float
    highest: float


QUANTITIES = {
    "precipitation": Quantity("rr", "precipitation", 0, 1000),
    "temperature": Quantity("tm", "air_temperature_mean", -40, 40),
}
FILES = {
    f"regional_averages_{kind.code}_{month:02}.txt": (quantity, month)
    for quantity, kind in QUANTITIES.items()
    for month in range(1, 13)
}


class Averages(NamedTuple):
    years: list[int]
    regions: dict[str, list[float | None]]  # a value for each year
    simulated: bool


def subfolder_of(name: str) -> str:
    return QUANTITIES[FILES[name][0]].subfolder


def read_averages(path: Path, name: str) -> Averages:
    content = path.read_bytes()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if text.lstrip().startswith("<"):
        raise PortalError(f"{name} is an HTML page, not a table of DWD's regional averages")
    lines = text.rstrip("\x1a").splitlines()
    start = next((i for i, line in enumerate(lines) if _fields(line.lower())[:2] == ["jahr", "monat"]), None)
    if start is None:
        raise PortalError(f"{name} has an unknown layout: no line begins with Jahr;Monat")
    header = lines[start]
    rows: dict[int, list[float | None]] = {}
    for number, line in enumerate(lines[start + 1 :], start + 2):
        if line.strip():
            try:
                year, values = _row(line, header, name)
                if rows.setdefault(year, values) != values:
                    raise ValueError(f"repeats the year {year} with other values")
            except ValueError as error:
                raise PortalError(f"{name} cannot be read: line {number} {error}") from None
    years = sorted(rows)
    regions = {
        find_region(region) or region: [rows[year][column] for year in years]
        for column, region in enumerate(_fields(header)[2:])
    }
    return Averages(years, regions, any(SIMULATED_MARK in line.upper() for line in lines[:start]))


def _fields(line: str) -> list[str]:
    return [field.strip() for field in line.strip().removesuffix(";").split(";")]


def _row(line: str, header: str, name: str) -> tuple[int, list[float | None]]:
    # Without the last semicolon, a file cut inside its last number would pass.
    if line.count(";") != header.count(";"):
        raise ValueError("is cut short, or has other fields than the header")
    quantity, month = FILES[name]
    fields = _fields(line)
    try:
        year, row_month = int(fields[0]), int(fields[1])
        values = [float(field) if field else MISSING for field in fields[2:]]
    except ValueError:
        raise ValueError("holds text where numbers should be") from None
    if row_month != month or not 1700 <= year <= 2200:
        raise ValueError(f"is for month {row_month} of {year}, in the file of month {month}")
    kind = QUANTITIES[quantity]
    for value in values:
        if value != MISSING and (math.isnan(value) or not kind.lowest <= value <= kind.highest):
            raise ValueError(f"holds {value:g}, which cannot be a month's {quantity}")
    return year, [None if value == MISSING else value for value in values]
