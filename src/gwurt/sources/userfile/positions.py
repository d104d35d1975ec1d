"""Where the wells are: latitude and longitude, or easting and northing in a system that the file names."""

import re
from functools import cache
from typing import Any

import numpy as np

from gwurt.sources.userfile import vocabulary as known
from gwurt.sources.userfile.table import Table
from gwurt.sources.userfile.vocabulary import words

WGS_84 = 4326
MARGIN_DEGREES = 4


def find_positions(table: Table, wells: np.ndarray) -> dict[int, tuple[float, float]]:
    """`wells` gives each row's well, or is negative. A well's last row with a position counts."""
    lines = [(" " if table.separator == " " else "|").join(cells) for cells in table.notes]
    pairs = [
        pair
        for line in lines
        for pair in re.findall(
            r"([^\W\d][^:=|;]*)[:=|][ :=|]*([-+\d][^|;:=]*?)(?=[|;]|,? +[^\W\d]{2}|,? +[xXyY]\b|$)", line
        )
    ]
    noted = [(key, table.dates.cells.holding([value])) for key, value in pairs]
    fields = [*((column.text, column.cells) for column in table.columns), *noted]
    easts, norths, systems = (
        [field for field in fields if re.search(pattern, words(field[0]))]
        for pattern in (known.EAST, known.NORTH, known.SYSTEM)
    )
    positions: dict[int, tuple[float, float]] = {}
    for (east_name, east), (north_name, north) in zip(easts, norths, strict=False):
        rows = np.flatnonzero(east.filled() & north.filled() & (wells >= 0))[::-1]
        rows = rows[np.unique(wells[rows], return_index=True)[1]]
        named = [[f"{name} {text}" for text in cells[rows].tolist()] for name, cells in systems]
        for well, x, y, *system in zip(
            wells[rows], east[rows].tolist(), north[rows].tolist(), *named, strict=True
        ):
            said = [words(f"{east_name} {north_name}"), words(" ".join(system)), words(" ".join(lines))]
            if well not in positions and (position := _in_degrees(_number(x), _number(y), said)):
                positions[int(well)] = position
    return positions


def _number(text: str) -> float:
    """Also of degrees, minutes and seconds, and with the last digits masked as 2935xx."""
    parts = re.findall(r"\d+(?:[.,]\d+)?", re.sub(r"(?i)(?<=\d)xx$", "50", text))
    size = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
    return size * (-1 if re.search(r"^-|[SW]$", text) else 1) if 0 < len(parts) <= 3 else np.nan


def _in_degrees(x: float, y: float, said: list[str]) -> tuple[float, float] | None:
    """`said` holds the texts that may name the system, the nearest first."""
    small = abs(x) <= 180 and abs(y) <= 90
    code = next(filter(None, (_system(text, x, small) for text in said)), None)
    if not code or not x * y or not (system := _transformer(code)):
        return None
    if code // 100 in (258, 326):
        x %= 1e6  # the zone may stand before the easting
    lon, lat = system.transform(x, y)
    west, south, east, north = system.source_crs.area_of_use.bounds
    near = west - MARGIN_DEGREES < lon < east + MARGIN_DEGREES and south - 1 < lat < north + 1
    return (round(lat, 6), round(lon, 6)) if near else None


def _system(text: str, x: float, small: bool) -> int | None:
    if code := re.search(r"(?:epsg|srid|crs) (\d{4,5})\b", text):
        return int(code[1])
    if small:
        return WGS_84 if re.search(known.DEGREES, text) else None
    if zone := re.search(r"utm (?:zone )?(\d\d?)(?:[nu]|\b)|zone (\d\d?)[nu]?\b.*utm", text):
        return 32600 + int(zone[1] or zone[2])
    if "utm" in text and x > 1e7:
        return 32600 + int(x // 1e6)
    if re.search(known.GAUSS_KRUEGER, text) and 2e6 < x < 6e6:
        return 31464 + int(x // 1e6)
    return next((code for pattern, code in known.SYSTEMS.items() if re.search(pattern, text)), None)


@cache
def _transformer(code: int) -> Any:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(code, WGS_84, always_xy=True)
    except ProjError:
        return None
