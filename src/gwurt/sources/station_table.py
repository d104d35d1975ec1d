"""A table of stations: a row for each well, with a station entry's keys as columns."""

import csv
import difflib
import io
import logging
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from gwurt.errors import InputError
from gwurt.sources.userfile.opening import Text, open_file
from gwurt.sources.userfile.options import FileOptions

log = logging.getLogger(__name__)

SEPARATORS = ",;\t|"
IDENTIFYING = {"id", "file", "well", "municipality", "name_contains"}
SYNONYMS = {"station_id": "id", "station_name": "name", "latitude": "lat", "longitude": "lon"}
YEAR_ENDS = ("first_year", "last_year")
END = r"\s*(?:(\d{4})|null|~)?\s*"
YEAR_SPAN = rf"\[?{END}(?:[-–,;: ]|\.\.|to|bis){END}\]?"
Rows = list[tuple[str, list[str]]]  # each row's place, such as "line 3", and its cells


def station_entries(path: Path, keys: Collection[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each row's place and its entry. An empty cell leaves its key out, and `#` starts a row of comment."""
    try:
        (_, header), *rows = _table(path)
        columns = _keys_of(header, {*keys, *YEAR_ENDS}, path)
        if not rows:
            raise InputError("it has a header, but no row")
        for place, cells in rows:
            yield f"{path}, {place}", _entry(columns, cells, place)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _table(path: Path) -> Rows:
    """From the header on: the first row that has a column to identify a station by."""
    opened = open_file(path, FileOptions())
    if isinstance(opened, Text):
        readings = [_split(opened.content.decode(), separator) for separator in SEPARATORS]
    else:
        readings = [[(f"row {n}", row) for n, row in enumerate(sheet.rows, 1)] for sheet in opened]
    tables = []
    for rows in readings:
        rows = [(place, [cell.strip() for cell in row]) for place, row in rows]
        rows = [(place, row) for place, row in rows if any(row) and not re.match(r"#(\s|#|$)", row[0])]
        headers = (n for n, (_, row) in enumerate(rows) if not IDENTIFYING.isdisjoint(map(_key, row)))
        if (start := next(headers, None)) is not None:
            tables.append(rows[start:])
    if not tables:
        raise InputError("a table of stations needs a header with the column `id` or `file`")
    return max(tables, key=lambda rows: len(rows[0][1])) if isinstance(opened, Text) else tables[0]


def _split(text: str, separator: str) -> Rows:
    reader = csv.reader(io.StringIO(text.removeprefix("\ufeff")), delimiter=separator, skipinitialspace=True)
    try:
        return [(f"line {reader.line_num}", row) for row in reader]
    except csv.Error:
        return []


def _key(heading: str) -> str:
    key = re.sub(r"[\s-]+", "_", heading.lower())
    return SYNONYMS.get(key, key)


def _keys_of(header: list[str], known: set[str], path: Path) -> list[str | None]:
    """None for a column of the user's own, and "" for one without a heading. A misspelt key is an error."""
    keys = list(map(_key, header))
    for heading, key in zip(header, keys, strict=True):
        if key in known and keys.count(key) > 1:
            raise InputError(f"two columns give `{key}`")
        if key and key not in known and (near := difflib.get_close_matches(key, [*known, *SYNONYMS], 1, 0.7)):
            raise InputError(f"unknown column `{heading}`; did you mean `{SYNONYMS.get(near[0], near[0])}`?")
    if unused := [heading for heading, key in zip(header, keys, strict=True) if key and key not in known]:
        log.warning(
            "%s: these columns are no keys of a station, and are not used: %s", path, ", ".join(unused)
        )
    return [key if key in known or not key else None for key in keys]


def _entry(columns: list[str | None], cells: list[str], place: str) -> dict[str, Any]:
    if any(cells[len(columns) :]):
        raise InputError(f"{place} has more cells than the header; put a text with commas in quotes")
    entry = {key: _value(key, cell, place) for key, cell in zip(columns, cells, strict=False) if key and cell}
    if not entry.keys().isdisjoint(YEAR_ENDS):
        if "years" in entry:
            raise InputError(f"{place} gives both years and first_year or last_year")
        entry["years"] = [entry.pop(end, None) for end in YEAR_ENDS]
    return entry


def _value(key: str, cell: str, place: str) -> Any:
    if key in ("lat", "lon"):
        return cell.replace(",", ".").replace("−", "-")
    if key == "missing":
        return [mark.strip(" \"'") for mark in (cell[1:-1].split(",") if cell[0] == "[" else cell.split())]
    if key not in ("years", "covers"):
        return cell
    if not (span := re.fullmatch(YEAR_SPAN, cell)):
        raise InputError(f"{place}: write {key} as 1953-2021, or 1953- for up to the present, not {cell!r}")
    return list(span.groups())
