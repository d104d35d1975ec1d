"""Stage 2: a text or a sheet as trimmed cells, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from gwurt.errors import InputError
from gwurt.remarks import Remark, remark
from gwurt.sources.userfile.cells import DATE, SERIAL, YEAR_CELL, Cells, fits
from gwurt.sources.userfile.opening import Sheet, Text

# Commas and spaces also occur inside numbers and dates, so they come last.
SEPARATORS = (";", "\t", "|", ",", " ")
EXCEL_HINT = r'"?sep=([;\t|, ])"?\W*'
ANY_TIME = f"{DATE}|{YEAR_CELL}|{SERIAL}"
HEAD_BYTES, HEAD_ROWS, HEAD_CELLS = 1 << 16, 1_000, 30_000
BLOCK_BYTES, BLOCK_ROWS = 1 << 20, 5_000
REPLACEMENTS = {"[\ufeff\u200b\x00\x1a]": "", "[\xa0\u2009\u202f\r\n\t]+": " ", "−": "-"}

Block = tuple[np.ndarray, list[pa.Array]]  # the places of some rows, and their columns


@dataclass(frozen=True)
class Grid:
    columns: list[Cells]
    """Without the empty rows."""
    separator: str | None = None
    """None for a worksheet."""
    remarks: tuple[Remark, ...] = ()
    from_1904: bool = False

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def rows(self, which: np.ndarray | slice) -> list[list[str]]:
        return [list(row) for row in zip(*(cells[which].tolist() for cells in self.columns), strict=True)]

    def lines(self, which: np.ndarray | slice) -> list[str]:
        """Rows as text again, with a semicolon for any separator but the space."""
        return [(" " if self.separator == " " else ";").join(row).strip("; ") for row in self.rows(which)]

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows, on which the layout is settled."""
        return self.rows(slice(np.clip(HEAD_CELLS // max(1, len(self.columns)), 200, HEAD_ROWS)))

    def without_empty_rows(self) -> Self:
        filled = np.zeros(len(self), bool)
        for cells in self.columns:
            filled |= cells.filled()
        return replace(self, columns=take(self.columns, filled))


def take(columns: list[Cells], rows: np.ndarray | slice) -> list[Cells]:
    """These rows of each column. A mask of one unbroken run costs no copy."""
    if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.any():
        run = slice(rows.argmax(), rows.argmax() + np.count_nonzero(rows))
        rows = run if rows[run].all() else rows
    places = columns[0].places[rows] if columns else None
    return [replace(cells, codes=cells.codes[rows], places=places) for cells in columns]


def sheet_grid(sheet: Sheet) -> Grid:
    rows = enumerate(sheet.rows, 1)
    blocks = map(_block_of_rows, iter(lambda: list(islice(rows, BLOCK_ROWS)), []))
    grid = Grid(_columns(blocks, "row"), None, (remark("sheet_read", name=sheet.name),), sheet.from_1904)
    return grid.without_empty_rows()


def text_grid(text: Text) -> Grid:
    separator = _find_separator(
        text.content[: 4 * HEAD_BYTES].decode(errors="ignore").split("\n")[:HEAD_ROWS]
    )
    remarks = () if text.encoding.startswith("utf") else (remark("text_encoding", name=text.encoding),)
    return Grid(_columns(_blocks(text.content, separator), "line"), separator, remarks).without_empty_rows()


def _find_separator(lines: list[str]) -> str:
    """The first separator that sets about as many dates free as any other does."""
    if hint := re.fullmatch(EXCEL_HINT, lines[0], re.IGNORECASE):
        return hint[1]
    lines = lines[:: 1 + len(lines) // 200]
    scores = {mark: sum(_frees_a_date(line, mark) for line in lines) for mark in SEPARATORS}
    if not any(scores.values()):
        scores = {mark: sum(mark in line for line in lines) for mark in SEPARATORS}
    return next(mark for mark, score in scores.items() if score >= 0.6 * max(scores.values()))


def _frees_a_date(line: str, separator: str) -> bool:
    return separator in line and any(
        fits(ANY_TIME, cell.strip().strip('"')) for cell in line.split(separator)
    )


def _blocks(content: bytes, separator: str) -> Iterator[Block]:
    """Arrow splits the blocks whose lines are all alike. Python splits the head, and any block that is odd."""
    stream, line, size = io.BytesIO(content), 1, HEAD_BYTES
    while block := stream.read(size) + stream.readline():
        if b'"' in block and block.count(b'"') % 2:
            block += _rest_of_quoted_cell(stream)
        if separator == " ":
            block = re.sub(rb"(?m)^ +| +$|(?<= ) +", b"", block)
        count = block.count(b"\n") + (not block.endswith(b"\n"))
        if line > 1 and (columns := _even_columns(block, separator, count)):
            yield np.arange(line, line + count, dtype=np.int32), columns
        else:
            yield _block_of_rows(list(_rows(block.decode(), separator, line)))
        line, size = line + count, max(BLOCK_BYTES, BLOCK_ROWS * len(block) // count)


def _rest_of_quoted_cell(stream: io.BytesIO) -> bytes:
    rest = b""
    for line in islice(stream, 100):
        rest += line
        if line.count(b'"') % 2:
            break
    return rest


def _even_columns(block: bytes, separator: str, count: int) -> list[pa.Array]:
    if b'"' in block and (f'{separator} "'.encode() in block or block.count(b'"') % 2):
        return []
    names = [f"f{number}" for number in range(block.count(separator.encode(), 0, block.find(b"\n")) + 1)]
    with suppress(pa.ArrowInvalid):
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block),
            pyarrow.csv.ReadOptions(
                use_threads=False, block_size=len(block) + 1, autogenerate_column_names=True
            ),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
        )
        if len(table) == count and table.num_columns <= len(names):
            return [column.combine_chunks() for column in table.columns]
    return []


def _rows(text: str, separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            # A cell may span lines, as a wrapped heading does, but not lines of data.
            wrapped = (line for cell in row for line in cell.split("\n")[1:])
            if reader.line_num > done + 1 and any(_frees_a_date(line, separator) for line in wrapped):
                raise csv.Error
            yield first + done, row
            done = reader.line_num
    except csv.Error:
        raise InputError(f"line {first + done} opens a quotation mark that it does not close.") from None


def _block_of_rows(rows: list[tuple[int, list[str]]]) -> Block:
    columns = zip_longest(*(row for _, row in rows), fillvalue="")
    return np.array([place for place, _ in rows], np.int32), [
        pa.array(cells, pa.string()) for cells in columns
    ]


def _columns(blocks: Iterable[Block], place: str) -> list[Cells]:
    parts = [(places, [_encoded(texts, places, place) for texts in block]) for places, block in blocks]
    if not parts:
        return []
    all_places = np.concatenate([places for places, _ in parts])
    blanks = [Cells(pa.array([""]), np.zeros(len(places), np.int8), places, place) for places, _ in parts]
    return [
        Cells.concat([part or blank for part, blank in zip(column, blanks, strict=True)], all_places)
        for column in zip_longest(*(block for _, block in parts))
    ]


def _encoded(texts: pa.Array, places: np.ndarray, place: str) -> Cells:
    # Times of day make every date differ, and searching them for repeats would be in vain.
    if len(texts) > HEAD_ROWS == len(texts[:HEAD_ROWS].unique()):
        return Cells(_tidy(texts), np.arange(len(texts), dtype=np.int32), places, place)
    encoded = texts.dictionary_encode()
    codes = encoded.indices.to_numpy().astype(np.min_scalar_type(-len(encoded.dictionary)))
    return Cells(_tidy(encoded.dictionary), codes, places, place)


def _tidy(texts: pa.Array) -> pa.Array:
    letters = np.frombuffer(texts.buffers()[2] or b"", np.int8)
    if letters.min(initial=ord(" ")) >= ord(" "):  # all beyond ASCII is negative
        return pc.ascii_trim(texts, " ")
    for pattern, replacement in REPLACEMENTS.items():
        texts = pc.replace_substring_regex(texts, pattern, replacement)
    return pc.utf8_trim_whitespace(pc.utf8_normalize(texts, "NFC"))
