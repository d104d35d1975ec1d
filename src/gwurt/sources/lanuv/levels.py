"""Streaming the readings out of a level archive."""

import logging
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from gwurt.errors import PortalError
from gwurt.progress import progress_bar
from gwurt.sources.lanuv.layout import LEVEL_COLUMNS, Table, check_broken_rows, open_tables

BLOCK_BYTES = 16 << 20
# Ids, dates and remarks repeat, so each distinct one is converted once a block.
REPEATED = pa.dictionary(pa.int32(), pa.binary())
NUMBER = r"^[+-]?[0-9]*\.?[0-9]+$"
MISSING_MARK = 999.0  # no level in the state comes near ±999 m

log = logging.getLogger(__name__)


def scan_levels(path: Path, name: str) -> Iterator[pa.Table]:
    """Blocks of `station_id` (dictionary), `date`, `level` and `dry`, without the rows that hold neither."""
    rows = broken = 0
    with open_tables(path, name, LEVEL_COLUMNS) as tables:
        for table in tables:
            for block, ragged in _blocks(table, name):
                readings, unreadable = _convert(block)
                rows, broken = rows + len(block) + ragged, broken + unreadable + ragged
                yield readings
    check_broken_rows(name, broken, rows)
    if broken:
        log.warning(f"{name}: left out {broken:,} of {rows:,} rows that cannot be read")


def _blocks(table: Table, name: str) -> Iterator[tuple[pa.Table, int]]:
    """Each block, and how many of its rows had the wrong number of fields.

    pyarrow's own streaming reader buffers dozens of blocks ahead, so the blocks are cut here.
    """
    ragged = 0

    def skip(row: csv.InvalidRow) -> str:
        nonlocal ragged
        ragged += 1
        return "skip"

    types = dict.fromkeys((*LEVEL_COLUMNS, "hinweis"), REPEATED)
    options = {
        "read_options": csv.ReadOptions(
            column_names=table.columns, use_threads=False, block_size=2 * BLOCK_BYTES
        ),
        "parse_options": csv.ParseOptions(
            delimiter=";", quote_char=table.quoted and '"', invalid_row_handler=skip
        ),
        "convert_options": csv.ConvertOptions(
            include_columns=list(types), include_missing_columns=True, column_types=types
        ),
    }
    with table.body() as body, progress_bar(name, table.size, unit="B") as bar:
        while text := body.read(BLOCK_BYTES) + body.readline():
            ragged = 0
            try:
                block = csv.read_csv(pa.py_buffer(text), **options)
            except pa.ArrowInvalid as error:
                raise PortalError(f"{name} has an unknown layout: {str(error).splitlines()[0]}") from error
            bar.update(len(text))
            yield block, ragged


def _convert(block: pa.Table) -> tuple[pa.Table, int]:
    ids, dates, levels, remarks = (block[name].combine_chunks() for name in (*LEVEL_COLUMNS, "hinweis"))
    station = _distinct(ids)
    has_id = pc.not_equal(station, "").take(ids.indices)
    date = _parse_dates(_distinct(dates)).take(dates.indices)
    number, is_text = (part.take(levels.indices) for part in _parse_levels(_distinct(levels)))
    dry = pc.match_substring(_distinct(remarks), "trocken", ignore_case=True).take(remarks.indices)
    dry = dry.fill_null(False)

    placed = pc.and_(has_id, date.is_valid())
    usable = pc.and_(placed, pc.or_(dry, number.is_valid()))
    unreadable = pc.or_(pc.invert(placed), pc.and_not(is_text, dry))
    readings = {
        "station_id": pa.DictionaryArray.from_arrays(ids.indices, pc.utf8_lpad(station, 9, "0")),
        "date": date,
        # A level noted for a dry well is the bottom of the pipe, not water.
        "level": pc.if_else(dry, None, number),
        "dry": dry,
    }
    return pa.table(readings).filter(usable), unreadable.true_count


def _distinct(column: pa.DictionaryArray) -> pa.Array:
    """The column's distinct values. Only ASCII matters here, which spares knowing the encoding."""
    ascii_only = pc.replace_substring_regex(column.dictionary, r"[^\x20-\x7e]", "")
    return pc.ascii_trim(ascii_only.cast(pa.string()), ' "')


def _parse_dates(text: pa.Array) -> pa.Array:
    """`2026-02-25` or `20260225`, perhaps with a time. Null for anything else."""
    digits = pc.utf8_slice_codeunits(pc.replace_substring(text, "-", ""), 0, 8)
    parsed = pc.strptime(digits, "%Y%m%d", "s", error_is_null=True)
    # strptime rolls 31 February over into March, and takes `25-02-2011` for the year 2502.
    # strftime would show that, but needs time zone data.
    day = pc.utf8_lpad(pc.day(parsed).cast(pa.string()), 2, "0")
    same = pc.equal(day, pc.utf8_slice_codeunits(digits, 6, 8))
    plausible = pc.and_(same, pc.match_substring_regex(text, r"^(1[89]|20)[0-9]{2}-?[0-9]{2}-?[0-9]{2}"))
    return pc.if_else(plausible, parsed, None).cast(pa.date32())


def _parse_levels(text: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The numbers, with either decimal mark, and where there is text instead."""
    pointed = pc.replace_substring(text, ",", ".")
    is_number = pc.match_substring_regex(pointed, NUMBER)
    number = pc.if_else(is_number, pointed, None).cast(pa.float64())
    is_blank = pc.is_in(text, pa.array(["", "-"]))
    return pc.if_else(pc.less(pc.abs(number), MISSING_MARK), number, None), pc.invert(
        pc.or_(is_number, is_blank)
    )
