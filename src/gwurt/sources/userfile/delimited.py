"""CSV and its relatives: find the separator and split the lines."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from gwurt.errors import InputError
from gwurt.sources.userfile.date_shapes import looks_like_time
from gwurt.sources.userfile.decoding import find_encoding
from gwurt.sources.userfile.grid import Grid, cells_from_rows

# Commas and spaces also occur inside numbers and dates, so they come last.
SEPARATORS = (";", "\t", "|", ",", " ")
SAMPLE_LINES = 400
EXCEL_HINT = re.compile(r'\ufeff?"?sep=(.)"?\W*', re.IGNORECASE)


def read_delimited(content: bytes, declared_encoding: str | None) -> Grid:
    encoding = find_encoding(content, declared_encoding)
    separator = _find_separator(list(islice(_lines(content, encoding), SAMPLE_LINES)))
    cells = cells_from_rows(_rows(_lines(content, encoding), separator), "line")
    return Grid(cells, separator, "" if encoding.startswith("utf") else f"Text read as {encoding}.")


def _lines(content: bytes, encoding: str) -> Iterator[str]:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding)
    yield lines.readline().lstrip("\ufeff")
    yield from lines


def _find_separator(lines: list[str]) -> str:
    """The first separator that sets about as many dates free as any other does."""
    if (hint := EXCEL_HINT.fullmatch(lines[0])) and hint[1] in SEPARATORS:
        return hint[1]
    scores = {mark: sum(_dates_set_free(line, mark) for line in lines) for mark in SEPARATORS}
    if not any(scores.values()):
        scores = {mark: sum(mark in line for line in lines) for mark in SEPARATORS}
    return next(mark for mark, score in scores.items() if score >= 0.6 * max(scores.values()))


def _dates_set_free(line: str, separator: str) -> int:
    cells = line.strip("\n").split(separator)
    return sum(looks_like_time(cell.strip().strip('"')) for cell in cells) if len(cells) > 1 else 0


def _rows(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        lines = (line.lstrip(" ") for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallowed_readings(row, separator):
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line} opens a quotation mark that it does not close.") from None


def _swallowed_readings(row: list[str], separator: str) -> bool:
    """A cell may span lines, as a wrapped heading does, but not lines of data."""
    return any(_dates_set_free(line, separator) for cell in row for line in cell.split("\n")[1:])
