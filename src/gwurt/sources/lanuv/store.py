"""The readings as Parquet, grouped into buckets of stations so that a job reads a little at a time."""

import logging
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

from gwurt.remarks import Remark, remark
from gwurt.sources.lanuv.archives import TRUTH_FILE
from gwurt.sources.lanuv.levels import scan_levels
from gwurt.sources.lanuv.search import contain_all, in_municipality
from gwurt.sources.lanuv.settings import Portal
from gwurt.sources.lanuv.stations import read_stations
from gwurt.sources.network import ListedWell
from gwurt.sources.simulated import is_simulated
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
SIMULATED = b"simulated"

log = logging.getLogger(__name__)


@cache
def bucket_of(station_id: str) -> int:
    return zlib.crc32(station_id.encode()) % BUCKETS


def parse_archive(portal: Portal, name: str, store: Path) -> None:
    """Store the stations or the readings of an archive that has been fetched."""
    path = portal.path(name)
    if name == portal.stations_file:
        stations = read_stations(path, name)
        with replacing(store) as scratch:
            stations.to_parquet(scratch, index=False)
        log.info(f"Parsed {name}: {len(stations):,} stations")
    else:
        readings = write_store(scan_levels(path, name), store, simulated=is_simulated(path))
        log.info(f"Parsed {name}: {readings:,} readings")


def read_truth(portal: Portal) -> pd.DataFrame | None:
    """What a simulated portal knows about its wells."""
    path = portal.path(TRUTH_FILE)
    return pd.read_csv(path, dtype={"station_id": str}) if path.is_file() else None


class StoredPortal:
    """The parsed archives, as a `Network` of wells. `levels` are in the order of their periods."""

    def __init__(self, stations: Path, levels: Sequence[Path]) -> None:
        self._catalogue, self._levels = pd.read_parquet(stations), levels
        self.simulated = any(SIMULATED in (pq.read_schema(path).metadata or {}) for path in levels)
        self.level_label = remark("level_axis", datum="NHN")

    def find(self, municipality: str | None, name_contains: str | None) -> set[str] | Remark:
        found = self._catalogue
        if municipality:
            if not found["municipality"].any():
                return remark("no_municipalities")
            found = found[in_municipality(found, municipality)]
        if name_contains:
            found = found[contain_all(found["station_name"], [name_contains])]
        return set(found["station_id"])

    def listed(self, station_ids: Collection[str]) -> dict[str, ListedWell]:
        found = self._catalogue[self._catalogue["station_id"].isin(list(station_ids))]
        wells = map(ListedWell, *(found[column].tolist() for column in ListedWell._fields))
        return dict(zip(found["station_id"].tolist(), wells, strict=True))

    def readings(self, station_ids: Collection[str] | None, part: int, parts: int) -> Iterator[pd.DataFrame]:
        if station_ids is None:
            return read_store(self._levels, range(part, BUCKETS, parts))
        return read_store(self._levels, sorted(set(map(bucket_of, station_ids))), station_ids)


def write_store(blocks: Iterable[pa.Table], path: Path, simulated: bool = False) -> int:
    """Write row groups that hold one bucket each. Returns the number of readings."""
    rows, split = 0, map(_split_by_bucket, blocks)
    options = {"use_dictionary": ["bucket", "station_id"], "write_statistics": ["bucket"]}
    schema = SCHEMA.with_metadata({SIMULATED: b""} if simulated else {})
    with replacing(path) as scratch, pq.ParquetWriter(scratch, schema, **options) as writer:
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
