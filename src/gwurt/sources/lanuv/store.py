"""The readings as Parquet, grouped into buckets of stations so that a job reads a little at a time."""

import zlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gwurt.storage import replacing

BUCKETS = 64
BLOCKS_AT_ONCE = 4
SCHEMA = pa.schema(
    {
        "bucket": pa.int32(),
        "station_id": pa.string(),
        "date": pa.date32(),
        "level": pa.float64(),
        "dry": pa.bool_(),
    }
)


@cache
def bucket_of(station_id: str) -> int:
    return zlib.crc32(station_id.encode()) % BUCKETS


def write_store(blocks: Iterable[pa.Table], path: Path) -> int:
    """Write row groups that hold one bucket each. Returns the number of readings."""
    rows, split = 0, map(_split_by_bucket, blocks)
    options = {"use_dictionary": ["bucket", "station_id"], "write_statistics": ["bucket"]}
    with replacing(path) as scratch, pq.ParquetWriter(scratch, SCHEMA, **options) as writer:
        while group := list(islice(split, BLOCKS_AT_ONCE)):
            for pieces in zip(*group, strict=True):
                if len(table := pa.concat_tables(pieces)):
                    writer.write_table(table)
                    rows += len(table)
    return rows


def read_store(
    paths: Sequence[Path], buckets: Iterable[int], station_ids: Collection[str] | None = None
) -> Iterator[pd.DataFrame]:
    """The readings of one bucket after another, from stores in the order of their periods."""
    files = [pq.ParquetFile(path, read_dictionary=["station_id"]) for path in paths]
    group_buckets = [_bucket_of_each_row_group(file) for file in files]
    for bucket in buckets:
        tables = [
            file.read_row_groups(
                np.flatnonzero(found == bucket).tolist(), SCHEMA.names[1:], use_threads=False
            )
            for file, found in zip(files, group_buckets, strict=True)
        ]
        if station_ids is not None:
            wanted = pa.array(list(station_ids), pa.string())
            tables = [table.filter(pc.is_in(table["station_id"], wanted)) for table in tables]
        if sum(map(len, tables)):
            yield _as_readings(tables)


def _split_by_bucket(block: pa.Table) -> list[pa.Table]:
    ids = block["station_id"].combine_chunks()
    of_id = np.array([bucket_of(station_id) for station_id in ids.dictionary.to_pylist()], np.uint8)
    buckets = of_id[ids.indices.to_numpy()]
    ordered = block.add_column(0, "bucket", pa.array(buckets)).take(np.argsort(buckets, kind="stable"))
    table, counts = ordered.cast(SCHEMA), np.bincount(buckets, minlength=BUCKETS)
    return [table.slice(end - count, count) for count, end in zip(counts, counts.cumsum(), strict=True)]


def _bucket_of_each_row_group(file: pq.ParquetFile) -> np.ndarray:
    return np.array([file.metadata.row_group(i).column(0).statistics.min for i in range(file.num_row_groups)])


def _as_readings(tables: list[pa.Table]) -> pd.DataFrame:
    table = pa.concat_tables(tables)
    table = table.set_column(1, "date", table["date"].cast(pa.timestamp("s")))
    readings = table.to_pandas(use_threads=False).assign(annual=False)
    archive = np.repeat(np.arange(len(tables)), [len(part) for part in tables])
    repeats = _repeats(readings, archive)
    return readings.drop(index=repeats) if len(repeats) else readings


def _repeats(readings: pd.DataFrame, archive: np.ndarray) -> pd.Index:
    """Rows that stand twice. Where two archives hold the same day of a well, the later one is right."""
    day = (readings["station_id"].cat.codes.astype(np.int64) * 2**40) + readings["date"].astype(np.int64)
    if np.diff(np.sort(day)).all():  # the usual case, and much quicker to see by sorting
        return readings.index[:0]
    shared = pd.DataFrame({"day": day, "archive": archive, "level": readings["level"]})[
        day.duplicated(keep=False)
    ]
    outdated = shared["archive"] < shared.groupby("day")["archive"].transform("max")
    return shared.index[outdated | shared.duplicated()]
